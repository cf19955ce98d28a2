#include "idisp/protocols/intelligent/cost.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/protocols/intelligent/index.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::intelligent {
namespace {

/// A poll, and the reset of the LCD after the command before.
constexpr Duration command_time = 2550ms;
constexpr Duration sector_time = 80ms;

Duration wire_time(std::int64_t bytes) {
    return byte_time(Baud::standard) * bytes;
}

Duration report_time(Size bitmap) {
    return wire_time(220 + 6 * std::min<std::int64_t>(bitmap.area(), reported_pixels));
}

/// The display draws its screen again after every command, and logs each object.
Duration redraw_time(const Screen& screen, const BitmapReport& store) {
    constexpr Duration pixel_time = 8us;
    constexpr int log_of_object = 85; // in bytes
    constexpr int log_of_touch_place = 130;
    const int touch_places = std::min(count_of(screen), published_firmware.touchable_objects);
    const int log_size = log_of_object * count_of(screen) + log_of_touch_place * touch_places;
    Duration total = wire_time(log_size);
    for (const Object& object : screen) {
        const std::vector<std::size_t> fields = bitmap_fields(object.type);
        if (fields.empty() || object.data.size() < fields.front() + 2)
            continue;
        const std::size_t number = read_u16(object.data, fields.front(), ByteOrder::big);
        if (number < store.bitmaps.size())
            total += pixel_time * std::min<std::int64_t>(store.bitmaps[number].size.area(), max_drawn_pixels);
    }
    return total;
}

} // namespace

std::int64_t bitmap_cost(Size size) {
    const Duration pixel_time = wire_time(4); // four hex digits
    const auto bitmaps = divide_up<std::int64_t>(size.area(), max_drawn_pixels);
    return bitmaps * (command_time / pixel_time) + size.area();
}

Duration upload_time(Size size) {
    constexpr Duration finishing = 210ms; // its log, its last sector and the list of bitmaps
    const std::int64_t digits_after_poll = 4 * size.area() - std::int64_t{digits_ahead_of_poll};
    return command_time + wire_time(std::max<std::int64_t>(0, digits_after_poll)) + finishing;
}

Duration first_deploy_time(const Content& content) {
    Uploads uploads;
    for (std::size_t slot = 0; slot < content.bitmaps.size(); ++slot)
        uploads.emplace_back(static_cast<Slot>(slot));
    if (content.pin) // with the fillers in front of it
        uploads.resize(std::max(uploads.size(), static_cast<std::size_t>(content.pin->number) + 1));
    return command_time + deploy_time(content, uploads, {}, {});
}

Duration deploy_time(const Content& content, std::span<const std::optional<Slot>> uploads, const Screen& old_screen,
                     const BitmapReport& store) {
    std::vector<Size> sizes;
    for (const std::optional<Slot> slot : uploads)
        sizes.push_back(content.at_or_filler(slot).size());
    const auto fillers = static_cast<std::size_t>(std::count(uploads.begin(), uploads.end(), std::nullopt));
    sizes.insert(sizes.end(), divide_up(uploads.size() - fillers, entries_per_index), index_size(entries_per_index));

    const int other_commands = sizes.empty() ? 2 : 3; // the screens, and the reports after
    Duration total = command_time * other_commands + redraw_time(old_screen, store) * (std::ssize(sizes) + 2);
    for (const Size size : sizes)
        total += upload_time(size) + report_time(size);
    for (const StoredBitmap& stored : store.bitmaps)
        total += report_time(stored.size);
    for (const auto& screen : content.screens) {
        total += sector_time;
        const bool is_first_screen = &screen == content.screens.data();
        const int log_of_redraw = is_first_screen ? 100 : 0; // in bytes, for each object
        // A byte of data is two hex digits on its way to the display, and two more in the report.
        for (const LinkableObject& linkable : screen)
            total += wire_time(130 + log_of_redraw + 4 * std::ssize(linkable.object.data));
    }
    return total;
}

} // namespace idisp::intelligent
