#include "idisp/protocols/nextion/upload.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"

#include <array>

namespace idisp::nextion {
namespace {

/// Where things are in the header.
constexpr std::size_t maker_at = 0x03;
constexpr std::size_t width_at = 0x0C;
constexpr std::size_t height_at = 0x0E;
constexpr std::size_t model_at = 0x2E;
constexpr std::size_t size_at = 0x3C;
constexpr std::size_t header_checksum_at = 0xC4;
constexpr std::size_t checksum_size = 4;

/// What 32 steps of CRC-32/MPEG-2 make of each byte of the register.
constexpr auto crc_tables = [] {
    std::array<std::array<std::uint32_t, 256>, 4> tables{};
    for (std::uint32_t place = 0; place < 4; ++place) {
        for (std::uint32_t byte = 0; byte < 256; ++byte) {
            std::uint32_t crc = byte << (8 * place);
            for (int step = 0; step < 32; ++step)
                crc = crc << 1 ^ (crc >> 31 != 0 ? 0x04C11DB7 : 0);
            tables[place][byte] = crc;
        }
    }
    return tables;
}();

/// The display's processor takes 32 bits at a time. Most models give it one byte as each word, and some give it four.
std::uint32_t checksum_of(ByteView bytes, std::size_t bytes_per_word = 1) {
    std::uint32_t crc = 0xFFFFFFFF;
    for (; bytes.size() >= bytes_per_word; bytes = bytes.subspan(bytes_per_word)) {
        crc ^= bytes_per_word == 1 ? bytes[0] : read_u32(bytes, 0, ByteOrder::little);
        crc = crc_tables[0][crc & 0xFF] ^ crc_tables[1][crc >> 8 & 0xFF] ^ crc_tables[2][crc >> 16 & 0xFF] ^
              crc_tables[3][crc >> 24];
    }
    return crc;
}

std::uint32_t number_at(ByteView file, std::size_t offset) {
    return read_u32(file, offset, ByteOrder::little);
}

} // namespace

void check_project_file(ByteView file) {
    const std::string export_again = "take the file from the editor's File > TFT file output";
    const bool has_header = file.size() >= header_checksum_at + 2 * checksum_size;
    const bool header_is_right =
        has_header && checksum_of(file.first(header_checksum_at)) == number_at(file, header_checksum_at);
    // The oldest editors write no checksum for the header.
    if (!header_is_right && (!has_header || number_at(file, size_at) != file.size()))
        throw bad_input("it is no .tft file, or its header is damaged", export_again);
    if (number_at(file, size_at) != file.size())
        throw bad_input(format_text("it has {} bytes, and its header says {}", file.size(), number_at(file, size_at)),
                        "copy or download it again");

    const ByteView content = file.first(file.size() - checksum_size);
    const std::uint32_t wanted = number_at(file, content.size()) ^ file[maker_at] ^ file[model_at] ^ file[size_at];
    if (checksum_of(content) == wanted || (content.size() % 4 == 0 && checksum_of(content, 4) == wanted))
        return;
    throw bad_input("its checksum is wrong, so it is damaged",
                    header_is_right ? export_again : export_again + "; one from before version 0.47 needs --force");
}

/// The last letter of a model is its kind of touch panel, which does not matter to a project.
void check_model(ByteView file, const std::string& model) {
    if (checksum_of(as_bytes(model.substr(0, model.size() - 1))) == number_at(file, model_at))
        return;
    throw bad_input(format_text("the display is model {}, and the file is for another, with {}x{} pixels", model,
                                read_u16(file, width_at, ByteOrder::little),
                                read_u16(file, height_at, ByteOrder::little)),
                    "choose that model under Device in the editor, and make the file again");
}

} // namespace idisp::nextion
