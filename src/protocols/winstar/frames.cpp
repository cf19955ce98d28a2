#include "idisp/protocols/winstar/frames.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::winstar {
namespace {

constexpr std::size_t framing = 4; // header, length and CRC
constexpr std::size_t longest_frame = 254;

/// Refusing a false header early keeps it from holding up the frames behind it.
bool plausible(std::uint8_t header, std::size_t length, std::uint8_t code) {
    if (header == 'R')
        return length >= framing + 2 && (code == 0x03 || (code >= 0x05 && code <= 0x08) || code == 0x20);
    switch (static_cast<EventCode>(code)) {
    case EventCode::page:
        return length == framing + 3;
    case EventCode::text:
        return length >= framing + 3;
    case EventCode::value:
        return length == framing + 7;
    }
    return false;
}

} // namespace

Address Address::parse(std::string_view text) {
    const Words parts = split(text, ':');
    if (parts.size() != 2)
        throw bad_input(format_text("{} is not a WINSTAR target", quote(text)), "write PAGE:OBJECT, such as 0:1");
    return {static_cast<std::uint16_t>(parse_int(parts[0], 0, 65535, "the page")),
            static_cast<std::uint16_t>(parse_int(parts[1], 0, 65535, "the object"))};
}

Bytes command(Code code, ByteView parameters) {
    Bytes frame{'S', low_byte(framing + 1 + parameters.size()), low_byte(code)};
    append(frame, parameters);
    append_number(frame, modbus_crc(frame), 2, ByteOrder::little);
    return frame;
}

ByteView data_of(ByteView frame) {
    return frame.subspan(3, frame.size() - framing - 1);
}

protocols::Match match(ByteView bytes) {
    if (bytes[0] != 'R' && bytes[0] != 'E')
        return protocols::Match::noise();
    if (bytes.size() < 3)
        return protocols::Match::incomplete();
    const std::size_t length = bytes[1];
    if (length > longest_frame || !plausible(bytes[0], length, bytes[2]))
        return protocols::Match::noise();
    if (bytes.size() < length)
        return protocols::Match::incomplete();
    const bool is_intact = modbus_crc(bytes.first(length)) == 0; // the CRC of data followed by its own CRC is 0
    return is_intact ? protocols::Match::frame(length) : protocols::Match::noise();
}

} // namespace idisp::winstar
