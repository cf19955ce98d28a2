#include "idisp/protocols/dwin/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::dwin {
namespace {

constexpr std::size_t most_points_at_once = 0x6E;

/// Where a text's first end mark is, or else its size.
std::size_t end_of_text(ByteView bytes, const Charset& charset) {
    const std::size_t unit = charset.is_wide() ? 2 : 1;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += unit)
        if (bytes[at] == bytes[at + 1] && (bytes[at] == 0xFF || bytes[at] == 0))
            return at;
    return bytes.size();
}

struct Encoder {
    Framing framing;
    const Charset& charset;

    /// A text ends with FF FF or with its field. One byte is too little for the mark, and so gets a space.
    std::vector<Bytes> operator()(const protocols::SetText& request) const {
        const std::size_t room = request.room.value_or(longest_text);
        Bytes text = charset.encode(request.text);
        if (text.size() > room)
            throw bad_input(format_text("the text has {} bytes, and {} holds {}", text.size(), request.target, room),
                            "shorten it");
        if (contains(request.text, std::string(1, '\0')) || end_of_text(text, charset) < text.size())
            throw bad_input("the text has bytes that would end it on the display", "remove them");
        const bool would_join_mark = !charset.is_wide() && !text.empty() && text.back() == 0xFF;
        if (would_join_mark && text.size() < room)
            text.push_back(' ');
        if (text.size() + 1 == room)
            text.push_back(charset.is_wide() ? 0xFF : ' ');
        text.resize(std::min(room, text.size() + 2), 0xFF);
        return {framing.write(parse_address(request.target, text.size()), text)};
    }

    std::vector<Bytes> operator()(const protocols::SetValue& request) const {
        const Number number = Number::parse(request.target);
        const std::int64_t count = std::int64_t{1} << (8 * number.bytes);
        if (request.value < -count / 2 || request.value >= count)
            throw bad_input(
                format_text("{} does not fit in the {} bits at {}", request.value, 8 * number.bytes, request.target),
                format_text("give a number from {} to {}{}", -count / 2, count - 1,
                            number.bytes == 2 ? ", or write :32 behind the address" : ""));
        Bytes data;
        append_number(data, static_cast<std::uint64_t>(request.value), number.bytes, ByteOrder::big);
        return {framing.write(number.address, data)};
    }

    std::vector<Bytes> operator()(const protocols::SetGraph& request) const {
        const int channel = parse_int(request.target, 0, curve_channels - 1, "the curve's channel");
        std::vector<Bytes> frames{framing.write(Address::clear_curves + 2 * channel, Bytes{0, 0})};
        for (std::span rest(request.points); !rest.empty();) {
            const std::span block = rest.first(std::min(rest.size(), most_points_at_once));
            Bytes data{0x5A, 0xA5, 1, 0, low_byte(channel), low_byte(block.size())};
            for (const std::int16_t point : block)
                append_number(data, static_cast<std::uint16_t>(point), 2, ByteOrder::big);
            frames.push_back(framing.write(Address::add_points, data));
            rest = rest.subspan(block.size());
        }
        return frames;
    }

    std::vector<Bytes> operator()(const protocols::ShowPage& request) const {
        protocols::check_page(request, highest_page, "a DWIN");
        return {
            framing.write(Address::set_page, Bytes{0x5A, 0x01, low_byte(request.page >> 8), low_byte(request.page)})};
    }

    /// A second byte would set the brightness in standby.
    std::vector<Bytes> operator()(const protocols::SetBrightness& request) const {
        return {framing.write(Address::set_brightness, Bytes{low_byte(request.percent)})};
    }

    std::vector<Bytes> operator()(const protocols::Buzz& request) const {
        const std::int64_t steps = divide_up<std::int64_t>(request.on.count(), 8);
        if (request.count > 1 || request.hertz || steps > UINT8_MAX)
            throw bad_input("a DWIN gives one beep at its own pitch", "give only --on, with at most 2040");
        return {framing.write(Address::buzzer, Bytes{0, low_byte(steps)})};
    }

    std::vector<Bytes> operator()(const protocols::SetClock& /*request*/) const {
        throw bad_input("idisp sets no clock in a DWIN", R"(give a text a "clock" in the file of names)");
    }

    std::vector<Bytes> operator()(protocols::DeviceState /*state*/) const {
        throw bad_input("a DWIN has no such state", "it is always ready for `idisp send page`");
    }
};

} // namespace

Address parse_address(std::string_view spelt, std::size_t bytes) {
    constexpr std::int64_t end_of_memory = 0x10000;
    // The vendor's tool shows addresses in hexadecimal, without saying so.
    if (spelt.size() == 4 && from_hex(spelt))
        throw bad_input(format_text("the address {} could be decimal or hexadecimal", quote(spelt)),
                        format_text("did you mean 0x{}?", spelt));
    const std::int64_t address = to_integer(spelt).value_or(-1);
    if (address < 0 || address >= end_of_memory)
        throw bad_input(format_text("{} is not the address of a DWIN's variable", quote(spelt)),
                        "variables are at 0x1000 to 0xFFFF");
    if (address < number_of(Address::first_variable))
        throw bad_input(
            format_text("{} belongs to the display's system, where a write can erase its flash", quote(spelt)),
            "variables are at 0x1000 to 0xFFFF; the page, the brightness and the buzzer have commands");
    if (2 * address + static_cast<std::int64_t>(bytes) > 2 * end_of_memory)
        throw bad_input(format_text("{} bytes at {} would run past the end of the memory", bytes, quote(spelt)),
                        "choose a lower address");
    return static_cast<Address>(address);
}

Number Number::parse(std::string_view spelt) {
    const std::size_t colon = spelt.find(':');
    const bool is_long =
        colon != std::string_view::npos && choose(spelt.substr(colon + 1), {"16", "32"}, "number of bits") == 1;
    const std::size_t bytes = is_long ? 4 : 2;
    return {parse_address(spelt.substr(0, colon), bytes), bytes};
}

std::vector<Bytes> encode(const protocols::Request& request, Framing framing, const Charset& charset) {
    return std::visit(Encoder{framing, charset}, request);
}

std::string decode_text(ByteView field, const Charset& charset) {
    ByteView text = field.first(end_of_text(field, charset));
    const bool is_padded = text.size() == field.size() && !text.empty() && (text.back() == ' ' || text.back() == 0xFF);
    if (is_padded && (!charset.is_wide() || text.size() % 2 == 1))
        text = text.first(text.size() - 1);
    return charset.decode(text);
}

} // namespace idisp::dwin
