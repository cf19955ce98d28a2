#pragma once

#include "idisp/panel/session.hpp"
#include "idisp/protocols/common/framing.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::protocols {

/// The part of a session that all displays with a file of names share: finding frames, and noticing silence.
class FramedSession : public panel::Session {
public:
    /// Sends the frames that its dialect has made of a request or a query. Where the protocol allows, it makes sure
    /// that a request was carried out. An `Outcome` follows.
    virtual void perform(ByteView frames, Time now) = 0;

    void receive(ByteView bytes, Time now) final;
    void flush() override;
    void send(const panel::Message& message, Time now) override;
    void probe(bool follows_page, Time now) final;
    [[nodiscard]] Time probe_due() const final { return probe_due_; }
    [[nodiscard]] bool is_silent(Time now) const final;
    [[nodiscard]] std::optional<int> page() const final { return settings_.page; }
    void advance(Time now) final;
    [[nodiscard]] Time due() const final { return std::min(step_due(), flush_due_); }
    [[nodiscard]] Duration interval() const final { return settings_.interval.value_or(0s); }
    [[nodiscard]] panel::Pace pace(Time now) const final;
    [[nodiscard]] Time idle_at() const final { return free_at_; }

protected:
    static constexpr int attempts = 3;

    FramedSession(panel::SessionSettings settings, Matcher match, Duration probe_interval = 500ms)
        : settings_(std::move(settings)), scanner_(std::move(match)), probe_interval_(probe_interval) {}

    virtual void on_frame(ByteView frame) = 0;
    /// For bytes that are no frame.
    virtual void on_noise() { tell(panel::Gap()); }
    virtual void start_probe(bool follows_page, Time now) = 0;
    /// When `step` next has something to do. `Time()` means at once.
    [[nodiscard]] virtual Time step_due() const = 0;
    virtual void step(Time now) = 0;

    /// True if it is another page than the last one that was known.
    bool set_page(int page) { return std::exchange(settings_.page, page).value_or(page) != page; }

    /// One of these two follows each question.
    void note_answer();
    void note_silence(bool was_probe, Time now);

    [[nodiscard]] Duration reply_timeout() const { return settings_.reply_timeout; }
    [[nodiscard]] Duration time_on_wire(std::size_t bytes) const { return times(settings_.byte_time, bytes); }
    [[nodiscard]] Error timeout_error(bool was_repeated) const;

private:
    void hear(const std::vector<Bytes>& frames);
    void give_up_incomplete_frame();

    panel::SessionSettings settings_;
    FrameScanner scanner_;
    Duration probe_interval_;
    Time flush_due_ = never; ///< When to look for whole frames behind an incomplete one.
    Time free_at_;
    Time probe_due_;
    std::optional<Time> silent_since_; ///< When a probe got no answer, unless something has been answered since.
    Time unanswered_since_ = never;    ///< The same for any question.
    std::size_t bytes_heard_ = 0;
    std::size_t frames_heard_ = 0;
};

/// For a command that has nothing else to do: performs the frames on a port, and returns the reply to a query. Throws
/// if the outcome is an error.
Bytes perform_on(Port& port, const Clock& clock, FramedSession& session, ByteView frames,
                 const panel::EventSink& on_event = {});

} // namespace idisp::protocols
