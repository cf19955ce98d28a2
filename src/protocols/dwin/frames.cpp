#include "idisp/protocols/dwin/frames.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/crc.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/geometry.hpp"

namespace idisp::dwin {
namespace {

using protocols::Match;

constexpr std::array<std::uint8_t, 2> header{0x5A, 0xA5};
constexpr std::uint8_t write_command = 0x82;
constexpr std::uint8_t read_command = 0x83;

/// Where things are in a frame. The length counts from the command on.
constexpr std::size_t length_at = 2;
constexpr std::size_t command_at = 3;
constexpr std::size_t address_at = 4;
constexpr std::size_t data_at = 6; ///< In a read and its reply, this is the count of words.

Bytes frame(std::uint8_t command, Address address, ByteView data, bool has_crc) {
    Bytes rest{command};
    append_number(rest, number_of(address), 2, ByteOrder::big);
    append(rest, data);
    if (has_crc)
        append_number(rest, modbus_crc(rest), 2, ByteOrder::little);
    return concatenated({{header[0], header[1], low_byte(rest.size())}, rest});
}

Contents contents_from(ByteView frame, std::size_t start, bool has_crc) {
    const std::size_t end = frame.size() - (has_crc ? 2 : 0);
    return {static_cast<Address>(read_u16(frame, address_at, ByteOrder::big)), frame.subspan(start, end - start)};
}

} // namespace

Bytes Framing::write(Address address, ByteView data) const {
    return frame(write_command, address, data, has_crc);
}

Bytes Framing::read(Address address, std::size_t words) const {
    return frame(read_command, address, Bytes{low_byte(words)}, has_crc);
}

Bytes Framing::read_variable(Address address, std::size_t bytes) const {
    return read(address + -1, 1 + divide_up<std::size_t>(bytes, 2));
}

Match Framing::match(ByteView bytes) const {
    if (bytes[0] != header[0] || (bytes.size() > 1 && bytes[1] != header[1]))
        return Match::noise();
    const bool is_ok = bytes.size() > command_at && bytes[command_at] == write_command;
    if (bytes.size() < (is_ok ? data_at : data_at + 1))
        return Match::incomplete();
    const std::size_t length = (is_ok ? data_at : data_at + 1 + 2 * std::size_t{bytes[data_at]}) + (has_crc ? 2 : 0);
    const bool is_known =
        is_ok ? as_text(bytes.subspan(address_at, 2)) == "OK" : bytes[command_at] == read_command && bytes[data_at] > 0;
    if (!is_known || command_at + bytes[length_at] != length)
        return Match::noise();
    if (bytes.size() < length)
        return Match::incomplete();
    if (has_crc)
        return modbus_crc(bytes.subspan(command_at, length - command_at)) == 0 ? Match::frame(length) : Match::noise();
    // A frame that has lost a byte ends with the first of the next one, which would be taken for a part of its value.
    if (bytes[length - 1] != header[0])
        return Match::frame(length);
    if (bytes.size() == length)
        return Match::doubtful(length);
    return bytes[length] == header[1] ? Match::noise() : Match::frame(length);
}

std::optional<Contents> Framing::report_in(ByteView frame) const {
    return frame[command_at] == read_command ? std::optional(contents_from(frame, data_at + 1, has_crc)) : std::nullopt;
}

std::optional<Contents> Framing::write_in(ByteView frame) const {
    return frame[command_at] == write_command ? std::optional(contents_from(frame, data_at, has_crc)) : std::nullopt;
}

std::string spelling_of(Address address) {
    return format_text("0x{:04X}", number_of(address));
}

} // namespace idisp::dwin
