#include "idisp/protocols/topway/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::topway {
namespace {

std::uint8_t tenths_of(std::chrono::milliseconds time) {
    return low_byte(divide_up<std::int64_t>(time.count(), 100));
}

struct Encoder {
    const Charset& charset;

    Bytes operator()(const protocols::SetText& request) const {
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

    Bytes operator()(const protocols::SetValue& request) const {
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

    Bytes operator()(const protocols::SetGraph& request) const {
        const Address address = graph_address(request.target, request.points.size());
        Bytes parameters = address_bytes({.address = address, .region = {}});
        append_number(parameters, request.points.size(), 2, ByteOrder::big);
        for (const std::int16_t point : request.points)
            append_number(parameters, static_cast<std::uint16_t>(point), 2, ByteOrder::big);
        return frame(Code::write_graph, parameters);
    }

    Bytes operator()(const protocols::ShowPage& request) const {
        protocols::check_page(request, highest_page, "a TOPWAY display");
        return frame(Code::show_page, Bytes{low_byte(request.page >> 8), low_byte(request.page)});
    }

    Bytes operator()(const protocols::SetBrightness& request) const {
        constexpr int brightest = 0x3F;
        const int level = (request.percent * brightest + 50) / 100;
        return frame(Code::backlight, Bytes{low_byte(level)});
    }

    Bytes operator()(const protocols::Buzz& request) const {
        const int hertz = request.hertz.value_or(2000);
        if (request.count > 254)
            throw bad_input("with a count of 255 a TOPWAY buzzer never stops", "give a --count from 1 to 254");
        if (hertz < 500 || hertz > 5000)
            throw bad_input(format_text("a TOPWAY buzzer cannot sound {} Hz", hertz), "give a --tone from 500 to 5000");
        return frame(Code::buzzer, Bytes{low_byte(request.count), tenths_of(request.on), tenths_of(request.off),
                                         low_byte((hertz + 50) / 100), 0});
    }

    Bytes operator()(const protocols::SetClock& request) const {
        if (request.target)
            throw bad_input(format_text("a TOPWAY display has one clock, so {} is not needed", quote(*request.target)),
                            "give only the time, as 2024-09-01T04:05:06");
        const DateTime& t = request.time;
        return frame(Code::set_clock, Bytes{low_byte(t.year - 2000), low_byte(t.month), low_byte(t.day),
                                            low_byte(t.hour), low_byte(t.minute), low_byte(t.second)});
    }

    Bytes operator()(protocols::DeviceState /*state*/) const {
        throw bad_input("a TOPWAY display has no such state", "it is always ready for `idisp send page`");
    }
};

} // namespace

Bytes encode(const protocols::Request& request, const Charset& charset) {
    return std::visit(Encoder{charset}, request);
}

std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset) {
    using panel::EventKind;
    if (frame[0] != header)
        return std::nullopt;
    const auto code = static_cast<Code>(frame[1]);
    const ByteView data = parameters_of(frame);
    if (code == Code::key_pressed || code == Code::key_released)
        return panel::Event{.kind = EventKind::key,
                            .id = data[2],
                            .page = read_u16(data, 0, ByteOrder::big),
                            .pressed = code == Code::key_pressed};
    if (code == Code::position_pressed || code == Code::position_released)
        return panel::Event{.kind = EventKind::touch,
                            .pressed = code == Code::position_pressed,
                            .position = Point{read_u16(data, 0, ByteOrder::big), read_u16(data, 2, ByteOrder::big)}};
    if (code != Code::variable_entered)
        return std::nullopt;
    return decode_content(static_cast<Address>(read_u32(data, 0, ByteOrder::big)), data.subspan(address_size), charset);
}

panel::Event decode_content(Address address, ByteView content, const Charset& charset) {
    panel::Event event{.kind = panel::EventKind::value, .address = static_cast<std::uint32_t>(address)};
    if (region_of(address)->holds_text()) {
        event.kind = panel::EventKind::text;
        event.text = charset.decode(content.first(content.size() - 1)); // without its NUL
    } else {
        event.value = read_signed(content, 0, content.size(), ByteOrder::big);
    }
    return event;
}

DateTime decode_time(ByteView parameters) {
    return {2000 + parameters[0], parameters[1], parameters[2], parameters[3], parameters[4], parameters[5]};
}

} // namespace idisp::topway
