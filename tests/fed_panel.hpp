#pragma once

#include "idisp/panel/event_lines.hpp"
#include "rig.hpp"

namespace idisp::test {

/// A panel, and a broker's connection that gives signs of life while it is open.
class FedPanel {
public:
    explicit FedPanel(const std::string& layout) : panel(panel_for(layout)), symbols_(compile(layout).symbols) {}

    void pass(Duration time) {
        for (const Time end = now + time; now < end;) {
            now += 500ms;
            if (is_open)
                panel.hear(panel::SignOfLife{connection_, now}, now);
            panel.expire(now);
        }
    }

    void reconnect() {
        connection_ = static_cast<panel::ConnectionId>(number_of(connection_) + 1);
        is_open = true;
    }

    void live(const std::string& topic, const std::string& payload, bool is_retained = false) {
        give({.target = topic, .text = payload, .is_retained = is_retained});
    }
    void replay(const std::string& topic, const std::string& payload) {
        give({.target = topic, .text = payload, .is_retained = true, .is_replayed = true});
    }

    /// What each is to show, with "-" for no value.
    [[nodiscard]] std::string shows(const Words& names) const {
        std::map<std::string, std::string> texts;
        for (const panel::Known& known : panel.state().values)
            texts[known.value.target] = known.has_expired ? "" : known.value.text;
        for (const panel::HeldTouch& touch : panel.state().touches)
            texts[touch.shown.value.target] = touch.shown.value.text;
        Words shown;
        for (const std::string& name : names)
            shown.push_back(texts[name].empty() ? "-" : texts[name]);
        return join(shown, " ");
    }

    /// Returns the event's line, and behind it what is published. Empty if there is no event.
    std::string press(const std::string& name) {
        const auto event =
            panel.hear({.id = number_of(symbols_.touchables(name).front()->id)}, now, {.has_publisher = true});
        if (!event)
            return "";
        std::string line = panel::EventLines().line_for(*event).value_or("");
        if (!event->publication)
            return line;
        panel.hear(panel::Published{event->publication->target, is_open}, now);
        return format_text("{}: {} <- {}", line, event->publication->topic, event->publication->payload);
    }

    panel::Panel panel;
    Time now{1000s};
    bool is_open = true;
    Words asked;
    Words warnings;

private:
    void give(panel::Line line) {
        line.kind = panel::Line::Kind::message;
        line.connection = connection_;
        panel.set(line, now,
                  {.warn = [this](const std::string& /*kind*/, const std::string& text) { warnings.push_back(text); },
                   .ask = [this](const panel::Ask& ask) { asked.push_back(ask.topic + " " + ask.payload); }});
        pass(500ms);
    }

    layout::SymbolTable symbols_;
    panel::ConnectionId connection_{100};
};

} // namespace idisp::test
