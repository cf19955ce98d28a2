#pragma once

#include "idisp/panel/event_lines.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "rig.hpp"

namespace idisp::test {

/// Live objects on a simulated display, whose messages are all sent after every step.
class ObjectBench {
public:
    explicit ObjectBench(const std::string& objects, std::string_view firmware = "2022-05")
        : compiled(compile(format_text(
              R"({{"firmware": "{}", "screens": [{{"background": "white", "objects": [{}]}}]}})", firmware, objects))),
          panel_(intelligent::panel_targets(compiled.symbols)) {
        rig.deploy(compiled.content);
    }

    /// Returns the number of messages.
    int send(const Words& lines, Duration at = 0s) {
        for (const std::string& line : lines)
            panel_.set(panel::parse_text_line(line), Time(at), {warn_, on_refusal});
        panel_.expire(Time(at));
        int messages = 0;
        while (const auto message = panel_.take({}, Time(at))) {
            rig.write(as_text(message->bytes), sim::Channel::ext);
            ++messages;
        }
        return messages;
    }

    void give(const panel::Line& line, Duration at = 0s) {
        panel_.set(line, Time(at), {warn_, on_refusal});
        send({}, at);
    }

    /// Returns the lines of the events, or "TOPIC <- PAYLOAD" for those that are published.
    std::string press(const Words& names, Duration at = 0s) {
        Words lines;
        for (const std::string& name : names) {
            const panel::Event touch{.id = number_of(compiled.symbols.touchables(name).front()->id)};
            if (const auto event = panel_.hear(touch, Time(at)))
                lines.push_back(event->publication ? event->publication->topic + " <- " + event->publication->payload
                                                   : panel::EventLines().line_for(*event).value_or(""));
            send({}, at);
        }
        return join(lines, ", ");
    }

    /// Touches the display, and returns the values of the events.
    std::string touch(Point point) {
        rig.device.touch(point, rig.clock.now());
        const std::unique_ptr<panel::Session> session = intelligent::start_session({}, {});
        session->receive(as_bytes(rig.listen(1s, sim::Channel::ext)), {});
        Words values;
        for (const panel::News& news : session->take_news())
            if (const auto event = panel_.hear(std::get<panel::Event>(news), {}))
                values.push_back(value_of(*event).value_or(""));
        send({});
        return join(values, ", ");
    }

    std::string reads(const std::string& name) {
        rig.frame();
        auto views = rig.device.screen().read_labels();
        const layout::LiveSymbol symbol = compiled.symbols.live_symbols(name).front();
        return symbol.shape->reading(symbol.view([&](intelligent::ObjectId id) { return views[id]; }), symbol.row);
    }

    /// With "|" between them.
    std::string reads_all(const Words& names) {
        Words texts;
        for (const std::string& name : names)
            texts.push_back(reads(name));
        return join(texts, "|");
    }

    std::int64_t pixels_in(std::string_view color) {
        const Bitmap& frame = rig.frame();
        return std::count(frame.pixels().begin(), frame.pixels().end(), to_rgb565(parse_color(color)));
    }

    layout::Compiled compiled;
    Rig rig{instant(*compiled.firmware)};
    Words warnings;
    panel::OnRefusal on_refusal = panel::OnRefusal::throws;

private:
    panel::Panel panel_;
    panel::TextWarning warn_ = panel::once_for_each_kind([this](const std::string& text) { warnings.push_back(text); });
};

} // namespace idisp::test
