#include "idisp/protocols/intelligent/sim/flash.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/image/encode.hpp"

namespace idisp::sim::store {
namespace {

std::vector<int> read_words(const Flash& flash, int sector, std::size_t offset, std::size_t count) {
    const Bytes bytes = flash.read(sector, offset, 2 * count);
    std::vector<int> values(count);
    for (std::size_t i = 0; i < count; ++i)
        values[i] = bytes[2 * i] | bytes[2 * i + 1] << 8;
    return values;
}

} // namespace

Bytes words(const std::vector<int>& values) {
    Bytes bytes;
    for (const int value : values) {
        bytes.push_back(low_byte(value));
        bytes.push_back(low_byte(value >> 8));
    }
    return bytes;
}

BitmapList BitmapList::read(const Flash& flash) {
    const std::vector<int> head = read_words(flash, bitmap_list_sector, 0, 2);
    return {head[0], head[1], read_words(flash, bitmap_list_sector, 4, intelligent::max_bitmaps)};
}

Bytes BitmapList::bytes() const {
    Bytes all = words({count, last_sector});
    append(all, words(sectors));
    return all;
}

BitmapHeader BitmapHeader::read(const Flash& flash, int sector) {
    const std::vector<int> head = read_words(flash, sector, 0, 3);
    return {head[0], {head[1], head[2]}};
}

std::vector<Rgb565> read_pixels(const Flash& flash, int sector, std::size_t count) {
    return decode_raw(flash.read(sector, intelligent::bitmap_header_size, 2 * count));
}

bool screen_list_is_blank(const Flash& flash) {
    return read_words(flash, screen_list_sector, 0, 1)[0] == blank_word;
}

std::vector<int> read_screen_list(const Flash& flash) {
    const int count = read_words(flash, screen_list_sector, 0, 1)[0];
    if (count > intelligent::max_config_screens)
        return {};
    return read_words(flash, screen_list_sector, 2, static_cast<std::size_t>(count));
}

Bytes screen_list_bytes(const std::vector<int>& sectors) {
    Bytes all = words({count_of(sectors)});
    append(all, words(sectors));
    all.resize(2 + 2 * intelligent::max_config_screens);
    return all;
}

StoredScreen StoredScreen::read(const Flash& flash, int sector, const intelligent::Firmware& firmware) {
    StoredScreen screen{read_words(flash, sector, 2, 1)[0], {}};
    std::size_t at = intelligent::screen_header_size;
    int data_bytes = 0;
    while (count_of(screen.objects) < std::min(screen.announced, firmware.objects_per_screen)) {
        const std::vector<int> head = read_words(flash, sector, at, intelligent::object_header_size / 2);
        const int type = head[0];
        const int data_size = head[6];
        const auto length = static_cast<std::size_t>(data_size);
        data_bytes += data_size;
        const bool is_damaged =
            type < 1 || type > count_of(intelligent::type_names) || data_size > intelligent::max_object_data;
        if (is_damaged || data_bytes > firmware.data_per_screen)
            break;
        screen.objects.push_back({static_cast<intelligent::ObjectType>(type),
                                  static_cast<intelligent::ObjectId>(head[1]),
                                  {head[2], head[3], head[4] - head[2], head[5] - head[3]},
                                  flash.read(sector, at + intelligent::object_header_size, length)});
        at += intelligent::object_header_size + length;
    }
    return screen;
}

} // namespace idisp::sim::store
