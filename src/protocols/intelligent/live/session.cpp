#include "idisp/protocols/intelligent/live/live.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/protocols/intelligent/live/pacer.hpp"
#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::intelligent {
namespace {

/// For how long a board that is a quarter slower than counted takes no texts: after a press, and after a redraw with
/// many bitmaps.
constexpr Duration time_to_press = 250ms;
constexpr Duration time_to_redraw = 1500ms;
/// Screen events that are this close come from one touch, which passes over screens on the way to its own.
constexpr Duration time_to_pass_a_screen = 300ms;
/// The PC port is recognised by the line that it prints at every poll.
constexpr Duration time_to_hear_a_poll = 3s;
constexpr Duration time_to_hear_a_simulator = 100ms;

panel::EventKind kind_sent_by(ObjectType touched) {
    if (touched == ObjectType::button)
        return panel::EventKind::button;
    return touched == ObjectType::slider ? panel::EventKind::slider : panel::EventKind::screen;
}

class TextSession final : public panel::Session {
public:
    TextSession(panel::SessionSettings settings, Time now) : settings_(std::move(settings)), started_at_(now) {}

    void receive(ByteView bytes, Time now) override {
        for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
            if (const auto touch = parse_touch(line.text))
                hear_touch(*touch, now);
            if (is_from_pc_port(line.text))
                note_pc_port();
        }
    }

    void receive_log(ByteView bytes, Time now) override {
        for (const LineSplitter::Line& line : log_lines_.feed(as_text(bytes))) {
            const auto touch = parse_touch(line.text);
            if (touch && touch->type == ObjectType::screenbutton)
                touch_leads_to_ = touch->value;
            else if (const auto screen = parse_screen(line.text))
                hear_redraw(*screen);
            else if (classify(line.text).kind == ReplyKind::idle)
                hear_poll(now);
        }
    }

    void send(const panel::Message& message, Time now) override {
        if (is_pc_port_)
            return tell(panel::Outcome{wrong_port()});
        write(message.bytes);
        has_sent_ = true;
        pacer_.note_message(now);
        tell(panel::Outcome{}); // the display never answers
    }

    [[nodiscard]] Duration interval() const override { return interval_; }

    [[nodiscard]] panel::Pace pace(Time now) const override {
        return {.next_at = pacer_.due(false, now),
                .answer_at = pacer_.due(true, now),
                .screen_is_followed_until = screen_is_logged_ ? pacer_.log_ends() : Time()};
    }

    [[nodiscard]] Time idle_at() const override {
        if (settings_.port_is_certain || !has_sent_)
            return pacer_.free_at();
        const Duration listening = settings_.is_instant ? time_to_hear_a_simulator : time_to_hear_a_poll;
        return std::max(pacer_.free_at(), started_at_ + listening);
    }

private:
    void hear_touch(const Touch& touch, Time now) {
        Duration busy = time_to_press;
        if (touch.type == ObjectType::screenbutton) {
            const Duration since_last = now - last_screen_event_;
            last_screen_event_ = now;
            busy = since_last < time_to_pass_a_screen ? since_last : time_to_redraw;
        }
        pacer_.hear_touch(busy, now);
        tell(panel::Event{.kind = kind_sent_by(touch.type), .id = number_of(touch.id), .value = touch.value});
    }

    void hear_redraw(int screen) {
        const bool follows_touch = touch_leads_to_ == screen;
        if (follows_touch)
            touch_leads_to_.reset();
        else
            pacer_.forget_polls();
        screen_is_logged_ = true;
        tell(panel::Redraw{.screen = screen, .follows_touch = follows_touch});
    }

    void hear_poll(Time now) {
        const bool had_stopped = pacer_.log_ends() != Time() && now >= pacer_.log_ends();
        if (had_stopped) // the display may have been reset meanwhile
            screen_is_logged_ = false;
        pacer_.hear_poll(now);
        touch_leads_to_.reset();
    }

    void note_pc_port() {
        if (has_sent_ && !is_pc_port_)
            tell(panel::Outcome{wrong_port()});
        is_pc_port_ = true;
    }

    [[nodiscard]] Error wrong_port() const {
        return bad_input(format_text("{} is the display's PC port, and texts go to its ext port", settings_.port),
                         "name the other port with --ext-port or IDISP_EXT_PORT");
    }

    panel::SessionSettings settings_;
    Time started_at_;
    Duration interval_ = settings_.interval.value_or(settings_.is_instant ? 0s : default_text_interval);
    Pacer pacer_{{.interval = interval_, .follows_log = !settings_.interval_is_fixed}};
    LineSplitter lines_{256};
    LineSplitter log_lines_{256};
    Time last_screen_event_ = started_at_ - time_to_pass_a_screen;
    std::optional<int> touch_leads_to_; ///< The screen that a touch has chosen, until its redraw is logged.
    bool screen_is_logged_ = false;
    bool is_pc_port_ = false;
    bool has_sent_ = false;
};

} // namespace

std::unique_ptr<panel::Session> start_session(panel::SessionSettings settings, Time now) {
    return std::make_unique<TextSession>(std::move(settings), now);
}

} // namespace idisp::intelligent
