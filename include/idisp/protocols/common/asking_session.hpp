#pragma once

#include "idisp/protocols/common/framed_session.hpp"

namespace idisp::protocols {

/// A session in which each question has one reply, and is asked until that comes.
class AskingSession : public FramedSession {
protected:
    using FramedSession::FramedSession;

    /// Sends the frame from `start` on, at most `tries` times within the timeout. `on_answer` or `on_silence` follows.
    void ask(Bytes frame, int tries, Time start);
    /// The question is not sent again.
    void stop_repeating();
    /// Sends a frame that has no reply. The next question's timeout grows by the time that this takes on the wire.
    void write_ahead(const Bytes& frame);
    /// The frame that has been sent and awaits its answer. Empty if there is none.
    [[nodiscard]] ByteView question() const;
    [[nodiscard]] bool is_probing() const { return question_ && question_->is_probe; }

    /// Whether the last question was sent more than once.
    [[nodiscard]] bool has_asked_again() const { return has_asked_again_; }

    /// A question that changes nothing.
    virtual Bytes probe_frame(bool follows_page) = 0;
    /// `on_frame` calls one of these for a frame that answers the question.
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

    void start_probe(bool follows_page, Time now) final;
    [[nodiscard]] Time step_due() const final;
    /// Sends the question, starts to wait for late replies, or ends it.
    void step(Time now) final;
    void end_question(const Attempts& asked, Time now);

    std::optional<Attempts> question_;
    bool has_asked_again_ = false;
    std::size_t bytes_ahead_ = 0; ///< From `write_ahead`, until the next question is sent.
};

} // namespace idisp::protocols
