#include "idisp/protocols/winstar/dialect.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"

#include <limits>

namespace idisp::winstar {
namespace {

Charset utf16(ByteOrder order) {
    return Charset(order == ByteOrder::little ? "UTF-16LE" : "UTF-16BE");
}

std::uint8_t tens_of(std::chrono::milliseconds time) {
    if (time > 2550ms)
        throw bad_input(format_text("a WINSTAR buzzer's times go up to 2550 ms, not {}", time.count()),
                        "shorten it, and raise --count");
    return low_byte(divide_up<std::int64_t>(time.count(), 10));
}

Bytes state_command(protocols::DeviceState state) {
    return command(Code::state, Bytes{low_byte(state)});
}

struct Encoder {
    using Frames = std::vector<Bytes>;
    ByteOrder order;

    [[nodiscard]] Bytes addressed(Code code, std::string_view target_text, ByteView data) const {
        const Address target = Address::parse(target_text);
        Bytes parameters;
        append_number(parameters, target.page, 2, order);
        append_number(parameters, target.object, 2, order);
        append(parameters, data);
        return command(code, parameters);
    }

    Frames operator()(const protocols::SetText& request) const {
        const Bytes text = utf16(order).encode(request.text);
        if (text.size() > 2 * longest_text)
            throw bad_input(format_text("the text has {} UTF-16 units, and a WINSTAR display takes {}", text.size() / 2,
                                        longest_text),
                            "shorten it");
        return {addressed(Code::buffer, request.target, text)};
    }

    Frames operator()(const protocols::SetValue& request) const {
        using Limits = std::numeric_limits<std::int32_t>;
        if (request.value < Limits::min() || request.value > Limits::max())
            throw bad_input(format_text("{} does not fit in a WINSTAR value", request.value),
                            format_text("give a number from {} to {}", Limits::min(), Limits::max()));
        Bytes value;
        append_number(value, static_cast<std::uint64_t>(request.value), 4, order);
        return {addressed(Code::value, request.target, value)};
    }

    Frames operator()(const protocols::ShowPage& request) const {
        protocols::check_page(request, highest_page, "a WINSTAR display");
        return {state_command(protocols::DeviceState::config), command(Code::page, Bytes{low_byte(request.page)}),
                state_command(protocols::DeviceState::display)};
    }

    Frames operator()(const protocols::SetBrightness& request) const {
        return {command(Code::brightness, Bytes{low_byte(request.percent)})};
    }

    Frames operator()(const protocols::Buzz& request) const {
        if (request.hertz)
            throw bad_input("a WINSTAR buzzer has only one tone", "leave out --tone");
        return {command(Code::buzzer, Bytes{low_byte(request.count), tens_of(request.on), tens_of(request.off)})};
    }

    Frames operator()(const protocols::SetClock& request) const {
        if (!request.target)
            throw bad_input("a WINSTAR clock is an object on a page", "name it: idisp send clock PAGE:OBJECT");
        const DateTime& t = request.time;
        return {addressed(Code::buffer, *request.target,
                          Bytes{low_byte(t.year - 2000), low_byte(t.month), low_byte(t.day), low_byte(t.weekday()),
                                low_byte(t.hour), low_byte(t.minute), low_byte(t.second), 0})};
    }

    Frames operator()(const protocols::SetGraph& /*request*/) const { throw no_graphs(); }

    Frames operator()(protocols::DeviceState state) const { return {state_command(state)}; }
};

} // namespace

Error no_graphs() {
    return bad_input("a WINSTAR display has no graphs", R"(use a "value")");
}

std::vector<Bytes> encode(const protocols::Request& request, ByteOrder order) {
    return std::visit(Encoder{order}, request);
}

std::variant<Reply, panel::Event> decode(ByteView frame, ByteOrder order) {
    using panel::EventKind;
    const ByteView data = data_of(frame);
    if (frame[0] == 'R')
        return Reply{static_cast<Code>(frame[2]), data[0]};
    const int number = read_u16(data, 0, order);
    if (static_cast<EventCode>(frame[2]) == EventCode::page)
        return panel::Event{.kind = EventKind::page, .page = number};
    if (static_cast<EventCode>(frame[2]) == EventCode::value)
        return panel::Event{.kind = EventKind::value, .id = number, .value = read_signed(data, 2, 4, order)};
    const std::size_t whole_units = (data.size() - 2) / 2;
    const std::string text = utf16(order).decode(data.subspan(2, 2 * whole_units));
    return panel::Event{.kind = EventKind::text, .id = number, .text = text.substr(0, text.find('\0'))};
}

} // namespace idisp::winstar
