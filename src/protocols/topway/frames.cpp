#include "idisp/protocols/topway/frames.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::topway {
namespace {

constexpr std::array<std::uint8_t, 4> tail{0xCC, 0x33, 0xC3, 0x3C};
constexpr std::array<Region, 4> regions{{
    {0x000000, 0x01FFFF, 128, Code::write_string, Code::read_string},
    {0x020000, 0x02FFFF, 4, Code::write_32, Code::read_32},
    {0x030000, 0x03FFFF, 8, Code::write_64, Code::read_64},
    {0x080000, 0x08FFFF, 2, Code::write_16, Code::read_16},
}};

Variable parse_variable(std::string_view target, bool for_text) {
    const std::string where = for_text ? "strings are at 0x000000 to 0x01FFFF"
                                       : "16-bit numbers start at 0x080000, 32-bit at 0x020000 and 64-bit at 0x030000";
    const std::int64_t number = to_integer(target).value_or(-1);
    const auto address = static_cast<Address>(number);
    const Region* region = number >= 0 && number <= regions.back().last ? region_of(address) : nullptr;
    if (region == nullptr || region->holds_text() != for_text)
        throw bad_input(
            format_text("{} is not the address of a TOPWAY {}", quote(target), for_text ? "string" : "number"), where);
    if (const auto width = static_cast<std::int64_t>(region->width); number % width != 0)
        throw bad_input(format_text("the address {} is not aligned to {} bytes", quote(target), width),
                        format_text("did you mean 0x{:06X}?", number / width * width));
    return {address, *region};
}

/// Nothing is escaped, so a frame ends where its code says, whatever its data holds.
protocols::Match with_length(ByteView bytes, std::size_t parameters) {
    const std::size_t tail_at = 2 + parameters;
    for (std::size_t i = 0; i < tail.size(); ++i) {
        if (tail_at + i >= bytes.size())
            return protocols::Match::incomplete();
        if (bytes[tail_at + i] != tail[i])
            return protocols::Match::noise();
    }
    return protocols::Match::frame(tail_at + tail.size());
}

/// For a frame whose parameters are `in_front` bytes, and then a string with its NUL.
protocols::Match with_string(ByteView bytes, std::size_t in_front) {
    for (std::size_t length = 0; length <= longest_string; ++length) {
        if (2 + in_front + length >= bytes.size())
            return protocols::Match::incomplete();
        if (bytes[2 + in_front + length] == 0)
            return with_length(bytes, in_front + length + 1);
    }
    return protocols::Match::noise();
}

protocols::Match match_variable(ByteView bytes) {
    if (bytes.size() < 2 + address_size)
        return protocols::Match::incomplete();
    const Region* region = region_of(static_cast<Address>(read_u32(bytes, 2, ByteOrder::big)));
    if (region == nullptr)
        return protocols::Match::noise();
    return region->holds_text() ? with_string(bytes, address_size) : with_length(bytes, address_size + region->width);
}

} // namespace

const Region* region_of(Address address) {
    const auto number = static_cast<std::uint32_t>(address);
    for (const Region& region : regions)
        if (number >= region.first && number <= region.last)
            return &region;
    return nullptr;
}

Variable Variable::text(std::string_view target) {
    return parse_variable(target, true);
}

Variable Variable::number(std::string_view target) {
    return parse_variable(target, false);
}

Address graph_address(std::string_view target, std::size_t points) {
    constexpr std::int64_t first = 0x060000;
    constexpr std::int64_t end = 0x080000;
    const std::int64_t number = to_integer(target).value_or(-1);
    if (number < first || number >= end || number % 2 != 0)
        throw bad_input(format_text("{} is not the address of a TOPWAY graph", quote(target)),
                        "graphs are at the even addresses from 0x060000 to 0x07FFFF");
    const auto room = std::min(most_points, static_cast<std::size_t>(end - number) / 2);
    if (points < 1 || points > room)
        throw bad_input(format_text("the graph at {} cannot have {} points", target, points),
                        format_text("give it 1 to {}", room));
    return static_cast<Address>(number);
}

Bytes frame(Code code, ByteView parameters) {
    Bytes bytes{header, low_byte(code)};
    append(bytes, parameters);
    append(bytes, tail);
    return bytes;
}

Bytes address_bytes(const Variable& variable) {
    Bytes bytes;
    append_number(bytes, static_cast<std::uint64_t>(variable.address), address_size, ByteOrder::big);
    return bytes;
}

Bytes read_frame(const Variable& variable) {
    return frame(variable.region.read, address_bytes(variable));
}

protocols::Match match(ByteView bytes) {
    if (bytes[0] != header && bytes[0] != ':' && bytes[0] != '!')
        return protocols::Match::noise();
    if (bytes.size() < 2)
        return protocols::Match::incomplete();
    if (bytes[0] != header)
        return bytes[1] == '>' ? protocols::Match::frame(2) : protocols::Match::noise();
    switch (static_cast<Code>(bytes[1])) {
    case Code::handshake:
    case Code::version:
    case Code::read_string:
        return with_string(bytes, 0);
    case Code::current_page:
    case Code::read_16:
        return with_length(bytes, 2);
    case Code::key_pressed:
    case Code::key_released:
        return with_length(bytes, 3);
    case Code::read_32:
    case Code::position_pressed:
    case Code::position_released:
        return with_length(bytes, 4);
    case Code::read_clock:
        return with_length(bytes, 6);
    case Code::read_64:
        return with_length(bytes, 8);
    case Code::variable_entered:
        return match_variable(bytes);
    default:
        return protocols::Match::noise();
    }
}

ByteView parameters_of(ByteView frame) {
    return frame.subspan(2, frame.size() - 2 - tail.size());
}

} // namespace idisp::topway
