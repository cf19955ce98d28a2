#include "idisp/panels/topway.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::panels::topway {
namespace {

constexpr std::uint8_t header = 0xAA;
constexpr std::array<std::uint8_t, 4> tail{0xCC, 0x33, 0xC3, 0x3C};
constexpr std::size_t longest_string = 127;
constexpr std::size_t address_size = 4;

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

Bytes address_bytes(const Variable& variable) {
    Bytes bytes;
    append_number(bytes, static_cast<std::uint64_t>(variable.address), address_size, ByteOrder::big);
    return bytes;
}

std::uint8_t tenths_of(std::chrono::milliseconds time) {
    return low_byte(divide_up<std::int64_t>(time.count(), 100));
}

struct Encoder {
    const Charset& charset;

    Bytes operator()(const live::SetText& request) const {
        const Variable variable = Variable::text(request.target);
        const Bytes text = charset.encode(request.text);
        if (text.size() > longest_string)
            throw bad_input(
                format_text("the text has {} bytes, and a TOPWAY string holds {}", text.size(), longest_string),
                "shorten it");
        if (std::find(text.begin(), text.end(), 0) != text.end())
            throw bad_input("the text has a NUL in it, which would end the string", "remove it");
        Bytes parameters = address_bytes(variable);
        append(parameters, text);
        parameters.push_back(0);
        return frame(Code::write_string, parameters);
    }

    Bytes operator()(const live::SetValue& request) const {
        const Variable variable = Variable::number(request.target);
        const std::size_t bits = 8 * variable.region.width;
        const auto max = static_cast<std::int64_t>((std::uint64_t{1} << (bits - 1)) - 1);
        if (request.value > max || request.value < -max - 1)
            throw bad_input(
                format_text("{} does not fit in the {}-bit variable at {}", request.value, bits, request.target),
                format_text("give a number from {} to {}", -max - 1, max));
        Bytes parameters = address_bytes(variable);
        append_number(parameters, static_cast<std::uint64_t>(request.value), variable.region.width, ByteOrder::big);
        return frame(variable.region.write, parameters);
    }

    Bytes operator()(const live::ShowPage& request) const {
        if (request.page < 0 || request.page > 999)
            throw bad_input(format_text("a TOPWAY display has no page {}", request.page), "give a page from 0 to 999");
        return frame(Code::show_page, Bytes{low_byte(request.page >> 8), low_byte(request.page)});
    }

    Bytes operator()(const live::SetBrightness& request) const {
        return frame(Code::backlight, Bytes{low_byte((request.percent * 0x3F + 50) / 100)});
    }

    Bytes operator()(const live::Buzz& request) const {
        const int hertz = request.hertz.value_or(2000);
        if (request.count > 254)
            throw bad_input("with a count of 255 a TOPWAY buzzer never stops", "give a --count from 1 to 254");
        if (hertz < 500 || hertz > 5000)
            throw bad_input(format_text("a TOPWAY buzzer cannot sound {} Hz", hertz), "give a --tone from 500 to 5000");
        return frame(Code::buzzer, Bytes{low_byte(request.count), tenths_of(request.on), tenths_of(request.off),
                                         low_byte((hertz + 50) / 100), 0});
    }

    Bytes operator()(const live::SetClock& request) const {
        if (request.target)
            throw bad_input(format_text("a TOPWAY display has one clock, so {} is not needed", quote(*request.target)),
                            "give only the time, as 2024-09-01T04:05:06");
        const DateTime& t = request.time;
        return frame(Code::set_clock, Bytes{low_byte(t.year - 2000), low_byte(t.month), low_byte(t.day),
                                            low_byte(t.hour), low_byte(t.minute), low_byte(t.second)});
    }

    Bytes operator()(live::DeviceState state) const { throw live::unsupported("topway", state); }
};

/// Nothing is escaped, so a frame ends where its code says, whatever its data holds.
Match with_length(ByteView bytes, std::size_t parameters) {
    const std::size_t tail_at = 2 + parameters;
    for (std::size_t i = 0; i < tail.size(); ++i) {
        if (tail_at + i >= bytes.size())
            return Match::incomplete();
        if (bytes[tail_at + i] != tail[i])
            return Match::noise();
    }
    return Match::frame(tail_at + tail.size());
}

Match with_string(ByteView bytes, std::size_t in_front) {
    for (std::size_t length = 0; length <= longest_string; ++length) {
        if (2 + in_front + length >= bytes.size())
            return Match::incomplete();
        if (bytes[2 + in_front + length] == 0)
            return with_length(bytes, in_front + length + 1);
    }
    return Match::noise();
}

Match match_variable(ByteView bytes) {
    if (bytes.size() < 2 + address_size)
        return Match::incomplete();
    const Region* region = region_of(static_cast<Address>(read_u32(bytes, 2, ByteOrder::big)));
    if (region == nullptr)
        return Match::noise();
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

Bytes frame(Code code, ByteView parameters) {
    Bytes bytes{header, low_byte(code)};
    append(bytes, parameters);
    append(bytes, tail);
    return bytes;
}

Bytes read_frame(const Variable& variable) {
    return frame(variable.region.read, address_bytes(variable));
}

Bytes encode(const live::Request& request, const Charset& charset) {
    return std::visit(Encoder{charset}, request);
}

Match match(ByteView bytes) {
    if (bytes[0] != header && bytes[0] != ':' && bytes[0] != '!')
        return Match::noise();
    if (bytes.size() < 2)
        return Match::incomplete();
    if (bytes[0] != header)
        return bytes[1] == '>' ? Match::frame(2) : Match::noise();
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
        return Match::noise();
    }
}

ByteView parameters_of(ByteView frame) {
    return frame.subspan(2, frame.size() - 2 - tail.size());
}

std::optional<live::Event> decode_event(ByteView frame, const Charset& charset) {
    using live::EventKind;
    if (frame[0] != header)
        return std::nullopt;
    const auto code = static_cast<Code>(frame[1]);
    const ByteView data = parameters_of(frame);
    if (code == Code::key_pressed || code == Code::key_released)
        return live::Event{.kind = EventKind::key,
                           .id = data[2],
                           .page = read_u16(data, 0, ByteOrder::big),
                           .pressed = code == Code::key_pressed};
    if (code == Code::position_pressed || code == Code::position_released)
        return live::Event{.kind = EventKind::touch,
                           .pressed = code == Code::position_pressed,
                           .position = Point{read_u16(data, 0, ByteOrder::big), read_u16(data, 2, ByteOrder::big)}};
    if (code != Code::variable_entered)
        return std::nullopt;
    const std::uint32_t address = read_u32(data, 0, ByteOrder::big);
    const ByteView content = data.subspan(address_size);
    if (address <= regions.front().last)
        return live::Event{
            .kind = EventKind::text, .text = charset.decode(content.first(content.size() - 1)), .address = address};
    return live::Event{
        .kind = EventKind::value, .value = read_signed(content, 0, content.size(), ByteOrder::big), .address = address};
}

} // namespace idisp::panels::topway
