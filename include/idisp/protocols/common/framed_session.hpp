#pragma once

#include "idisp/panel/session.hpp"
#include "idisp/protocols/common/framing.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::protocols {

/// The part of a session that binary protocols share: finding frames, and asking until the display answers.
class FramedSession : public panel::Session {
public:
    /// Sends the frames that its dialect has made of a request or a query. Where the protocol allows, it makes sure
    /// that a request was carried out. An `Outcome` follows.
    virtual void perform(ByteView frames, Time now) = 0;

    void receive(ByteView bytes, Time now) final;
    void flush() final;
    void send(const panel::Message& message, Time now) final;
    void probe(bool follows_page, Time now) final;
    [[nodiscard]] Time probe_due() const final { return probe_due_; }
    [[nodiscard]] bool is_silent(Time now) const final;
    void advance(Time now) final;
    [[nodiscard]] Time due() const final;
    [[nodiscard]] Duration interval() const final { return settings_.interval.value_or(0s); }
    [[nodiscard]] panel::Pace pace(Time now) const final;
    [[nodiscard]] Time idle_at() const final { return free_at_; }

protected:
    static constexpr int attempts = 3;

    FramedSession(panel::SessionSettings settings, Matcher match) : settings_(std::move(settings)), scanner_(match) {}

    /// Sends the frame from `start` on, at most `tries` times within the timeout. `on_answer` or `on_silence` follows.
    void ask(Bytes frame, int tries, Time start);
    /// The question is not sent again.
    void stop_repeating();
    /// Sends a frame that has no reply. The next question's timeout grows by the time that this takes on the wire.
    void write_ahead(const Bytes& frame);
    /// The frame that has been sent and awaits its answer. Empty if there is none.
    [[nodiscard]] ByteView question() const;
    [[nodiscard]] bool is_probing() const { return question_ && question_->is_probe; }
    [[nodiscard]] Duration reply_timeout() const { return settings_.reply_timeout; }

    /// A question that changes nothing.
    [[nodiscard]] virtual Bytes probe_frame(bool follows_page) const = 0;
    /// Must pass an event to `tell`, and call `note_reply` or `note_refusal` if the frame answers the question.
    virtual void on_frame(ByteView frame) = 0;
    void note_reply(Bytes reply);
    void note_refusal();

    /// `reply` has no value if the display has refused.
    virtual void on_answer(const std::optional<Bytes>& reply, Time now) = 0;
    virtual void on_silence(const Error& error, Time now) = 0;

private:
    struct Attempts {
        Bytes frame;
        int tries = 1;
        Duration time_for_each_try;
        Time due;
        bool is_probe = false;
        int times_sent = 0;
        std::vector<Bytes> replies = {};
        bool is_refused = false;
        bool awaits_late_replies = false;

        [[nodiscard]] bool is_answered() const { return is_refused || !replies.empty(); }
    };

    void hear(const std::vector<Bytes>& frames);
    /// Takes the next step: sends the question, starts to wait for late replies, or ends it.
    void pursue(Attempts& question, Time now);
    [[nodiscard]] Error timeout_error(int tries) const;

    panel::SessionSettings settings_;
    FrameScanner scanner_;
    std::optional<Attempts> question_;
    std::size_t bytes_ahead_ = 0; ///< From `write_ahead`, until the next question is sent.
    Time flush_due_ = never;      ///< When to look for whole frames behind an incomplete one.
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
