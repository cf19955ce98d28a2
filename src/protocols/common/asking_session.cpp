#include "idisp/protocols/common/asking_session.hpp"

namespace idisp::protocols {

/// It waits for only half as long as one try of a write, so that values are not held up.
void AskingSession::start_probe(bool follows_page, Time now) {
    const Duration patience = reply_timeout() / attempts / 2;
    question_ =
        Attempts{.frame = probe_frame(follows_page), .time_for_each_try = patience, .due = now, .is_probe = true};
}

void AskingSession::ask(Bytes frame, int tries, Time start) {
    question_ =
        Attempts{.frame = std::move(frame), .tries = tries, .time_for_each_try = reply_timeout() / tries, .due = start};
}

void AskingSession::stop_repeating() {
    if (question_)
        question_->tries = std::max(1, question_->times_sent);
}

void AskingSession::write_ahead(const Bytes& frame) {
    write(frame);
    bytes_ahead_ = frame.size();
}

ByteView AskingSession::question() const {
    return question_ && question_->times_sent > 0 ? ByteView(question_->frame) : ByteView();
}

void AskingSession::note_reply(Bytes reply) {
    if (question_ && count_of(question_->replies) < question_->times_sent)
        question_->replies.push_back(std::move(reply));
}

void AskingSession::note_refusal() {
    if (question_)
        question_->is_refused = true;
}

Time AskingSession::step_due() const {
    if (!question_)
        return never;
    const bool has_new_answer = question_->is_answered() && !question_->awaits_late_replies;
    const bool has_all_replies = question_->is_answered() && count_of(question_->replies) == question_->times_sent;
    return has_new_answer || has_all_replies ? Time() : question_->due;
}

void AskingSession::step(Time now) {
    if (!question_)
        return;
    Attempts& question = *question_;
    if (!question.is_answered() && question.times_sent > 0)
        tell(panel::Gap());
    if (!question.is_answered() && question.times_sent < question.tries) {
        write(question.frame); // a repeat also ends half a frame that the display may be waiting in
        ++question.times_sent;
        question.due = now + time_on_wire(std::exchange(bytes_ahead_, 0)) + question.time_for_each_try;
        return;
    }
    if (question.is_answered() && !question.awaits_late_replies) {
        // A question that was sent several times may get several replies. Wait for them now: a reply does not say
        // which question it answers, so a late one would be taken for the answer to the next question.
        question.awaits_late_replies = true;
        question.due = now + reply_timeout() / attempts;
        return;
    }
    const Attempts asked = std::move(question);
    question_.reset();
    end_question(asked, now);
}

void AskingSession::end_question(const Attempts& asked, Time now) {
    has_asked_again_ = asked.times_sent > 1;
    if (asked.is_answered())
        note_answer();
    else
        note_silence(asked.is_probe, now);
    if (asked.is_probe)
        tell(panel::Outcome());
    else if (!asked.is_answered())
        on_silence(timeout_error(asked.tries > 1), now);
    else if (asked.is_refused)
        on_answer(std::nullopt, now);
    else
        on_answer(asked.replies.front(), now);
}

} // namespace idisp::protocols
