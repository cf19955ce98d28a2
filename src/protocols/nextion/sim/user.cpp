#include "idisp/protocols/nextion/sim/user.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/sim/framed_double.hpp"

namespace idisp::sim::nextion {
namespace {

constexpr std::string_view known_events = "key PAGE ID [pressed|released], touch X Y [pressed|released], page N, "
                                          "value COMPONENT N [ID], text COMPONENT TEXT [ID], sleep, wake, print HEX";

/// The report of a press and then that of the release, unless the event's fourth word says which.
Bytes press_and_release(const Bytes& start, const Words& event) {
    Bytes reports;
    for (const bool is_pressed : {true, false}) {
        if (event.size() == 4 && (choose(event[3], {"released", "pressed"}, "phase") == 1) != is_pressed)
            continue;
        append(reports, start);
        append(reports, ended({low_byte(is_pressed ? 1 : 0)}));
    }
    return reports;
}

Bytes touch(const Words& event, Interpreter& interpreter) {
    Bytes start{low_byte(interpreter.settings["sleep"] != 0 ? 0x68 : 0x67)};
    append_number(start, static_cast<std::uint64_t>(parse_int(event[1], 0, 319, "x")), 2, ByteOrder::big);
    append_number(start, static_cast<std::uint64_t>(parse_int(event[2], 0, 239, "y")), 2, ByteOrder::big);
    return interpreter.settings["sendxy"] != 0 ? press_and_release(start, event) : Bytes();
}

/// With an id, the component reports its press and release. Without, it prints a frame as ESPHome's projects do.
Bytes enter(const Words& event, Components& components, const Charset& charset) {
    const bool is_text = event[0] == "text";
    const bool has_attribute = split(event[1], '.').size() == 3;
    const std::string path = event[1] + (has_attribute ? "" : is_text ? ".txt" : ".val");
    const Content entered =
        is_text ? Content(charset.encode(event[2])) : Content(parse_int(event[2], INT32_MIN, INT32_MAX, "the value"));
    const int id = event.size() == 4 ? parse_int(event[3], 0, 255, "the id") : 0;
    if (components.set(path, entered) != Result::done)
        throw Error(Status::refused, format_text("page {} has no component {}", components.page(), quote(event[1])),
                    "turn to its page first, with `idisp sim emit page N`");
    if (event.size() == 4)
        return press_and_release({0x65, low_byte(components.page()), low_byte(id)}, {});

    const Content stored = components.get(path).value_or(entered);
    Bytes frame{low_byte(is_text ? 0x92 : 0x91)};
    append(frame, as_bytes(event[1]));
    frame.push_back(0);
    if (is_text) {
        append(frame, std::get<Bytes>(stored));
        frame.push_back(0);
    } else {
        append_number(frame, static_cast<std::uint32_t>(std::get<std::int32_t>(stored)), 4, ByteOrder::little);
    }
    return ended(frame);
}

} // namespace

Bytes act_out(const Words& event, Interpreter& interpreter, const Charset& charset) {
    const std::string kind = event.empty() ? "" : event[0];
    const bool has_two_or_three = event.size() == 3 || event.size() == 4;
    if (kind == "key" && has_two_or_three)
        return press_and_release(
            {0x65, low_byte(parse_int(event[1], 0, 255, "the page")), low_byte(parse_int(event[2], 0, 255, "the id"))},
            event);
    if (kind == "touch" && has_two_or_three)
        return touch(event, interpreter);
    if ((kind == "value" || kind == "text") && has_two_or_three)
        return enter(event, interpreter.components, charset);
    if ((kind == "sleep" || kind == "wake") && event.size() == 1) {
        interpreter.settings["sleep"] = kind == "sleep" ? 1 : 0;
        return ended({low_byte(kind == "sleep" ? 0x86 : 0x87)});
    }
    if (kind == "page" && event.size() == 2) {
        if (interpreter.components.load_page(event[1]) != Result::done)
            throw bad_input(format_text("the project has no page {}", quote(event[1])), R"(see its "pages")");
        return {};
    }
    if (const auto bytes = kind == "print" && event.size() == 2 ? from_hex(event[1]) : std::nullopt)
        return *bytes;
    throw unknown_event(event, known_events);
}

} // namespace idisp::sim::nextion
