#include "idisp/protocols/intelligent/sim/flash.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <zlib.h>

namespace idisp::sim {
namespace {

constexpr std::string_view magic = "IDISPFLASH";
constexpr std::uint16_t version = 1;
constexpr std::size_t sector_bytes = intelligent::sector_size;
constexpr std::size_t header_size = magic.size() + 2;
constexpr std::size_t sector_record_size = 2 + sector_bytes;
constexpr std::size_t checksum_size = 4;

} // namespace

Flash Flash::formatted() {
    Flash flash;
    flash.write(store::screen_list_sector, store::screen_list_bytes({}));
    flash.write(store::bitmap_list_sector, store::BitmapList().bytes());
    return flash;
}

Flash Flash::load(ByteView file) {
    constexpr std::string_view hint = "name another file, or delete this one to start with an empty display";
    if (!as_text(file).starts_with(magic) || file.size() < header_size + checksum_size)
        throw bad_input("not a simulator flash file", std::string(hint));
    if (const std::uint16_t found = read_u16(file, magic.size(), ByteOrder::little); found != version)
        throw bad_input(format_text("the flash file has version {}, and this idisp reads {}", found, version),
                        "update idisp");
    const ByteView body = file.first(file.size() - checksum_size);
    if ((body.size() - header_size) % sector_record_size != 0 ||
        crc32_z(0, body.data(), body.size()) != read_u32(file, body.size(), ByteOrder::little))
        throw bad_input("the flash file is damaged: its checksum is wrong", std::string(hint));
    Flash flash;
    for (std::size_t at = header_size; at < body.size(); at += sector_record_size)
        flash.write(read_u16(body, at, ByteOrder::little), body.subspan(at + 2, sector_bytes));
    return flash;
}

Bytes Flash::save() const {
    Bytes file = to_bytes(magic);
    append_number(file, version, 2, ByteOrder::little);
    for (const auto& [sector, bytes] : sectors_) {
        append(file, store::words({sector}));
        append(file, bytes);
    }
    append_number(file, crc32_z(0, file.data(), file.size()), checksum_size, ByteOrder::little);
    return file;
}

void Flash::erase(int sector) {
    sectors_.erase(sector);
    ++revision_;
}

void Flash::write(int sector, ByteView bytes) {
    if (sector >= sector_count)
        return;
    Bytes& stored = sectors_.try_emplace(sector, sector_bytes, 0xFF).first->second;
    for (std::size_t i = 0; i < std::min(bytes.size(), sector_bytes); ++i)
        stored[i] &= bytes[i];
    ++revision_;
}

Bytes Flash::read(int sector, std::size_t offset, std::size_t length) const {
    Bytes bytes;
    while (bytes.size() < length) {
        const std::size_t at = offset + bytes.size();
        const std::size_t count = std::min(length - bytes.size(), sector_bytes - at % sector_bytes);
        const auto found = sectors_.find(sector + static_cast<int>(at / sector_bytes));
        if (found == sectors_.end())
            bytes.insert(bytes.end(), count, 0xFF);
        else
            append(bytes, ByteView(found->second).subspan(at % sector_bytes, count));
    }
    return bytes;
}

} // namespace idisp::sim
