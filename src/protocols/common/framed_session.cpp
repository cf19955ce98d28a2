#include "idisp/protocols/common/framed_session.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// How long an incomplete frame may hold up the frames behind it. That is far longer than any frame from a display
/// takes at 115200 baud, and short enough for a touch to feel answered.
constexpr Duration longest_hold = 100ms;
constexpr Duration probe_interval = 500ms;
constexpr Duration longest_start = 3s;

} // namespace

void FramedSession::receive(ByteView bytes, Time now) {
    if (bytes.empty())
        return;
    bytes_heard_ += bytes.size();
    const std::vector<Bytes> frames = scanner_.feed(bytes);
    if (!scanner_.holding())
        flush_due_ = never;
    else if (!frames.empty() || flush_due_ == never) // more bytes of the same frame do not extend the wait
        flush_due_ = now + longest_hold;
    hear(frames);
}

void FramedSession::hear(const std::vector<Bytes>& frames) {
    if (scanner_.take_noise())
        tell(panel::Gap());
    frames_heard_ += frames.size();
    for (const Bytes& frame : frames)
        on_frame(frame);
}

void FramedSession::flush() {
    flush_due_ = never;
    hear(scanner_.flush());
}

void FramedSession::send(const panel::Message& message, Time now) {
    free_at_ = now + interval();
    perform(message.bytes, now);
    advance(now);
}

/// A display that has missed a probe is probably starting. More probes find the end of that sooner than writes would.
panel::Pace FramedSession::pace(Time /*now*/) const {
    const Time next_at = silent_since_ ? std::max(free_at_, *silent_since_ + reply_timeout()) : free_at_;
    return {.next_at = next_at, .answer_at = next_at};
}

/// It waits for only half as long as one try of a write, so that values are not held up.
void FramedSession::probe(bool follows_page, Time now) {
    const Duration patience = reply_timeout() / attempts / 2;
    question_ =
        Attempts{.frame = probe_frame(follows_page), .time_for_each_try = patience, .due = now, .is_probe = true};
    advance(now);
}

bool FramedSession::is_silent(Time now) const {
    return now - longest_start >= unanswered_since_;
}

void FramedSession::ask(Bytes frame, int tries, Time start) {
    question_ =
        Attempts{.frame = std::move(frame), .tries = tries, .time_for_each_try = reply_timeout() / tries, .due = start};
}

void FramedSession::stop_repeating() {
    if (question_)
        question_->tries = std::max(1, question_->times_sent);
}

void FramedSession::write_ahead(const Bytes& frame) {
    write(frame);
    bytes_ahead_ = frame.size();
}

ByteView FramedSession::question() const {
    return question_ && question_->times_sent > 0 ? ByteView(question_->frame) : ByteView();
}

void FramedSession::note_reply(Bytes reply) {
    if (question_ && count_of(question_->replies) < question_->times_sent)
        question_->replies.push_back(std::move(reply));
}

void FramedSession::note_refusal() {
    if (question_)
        question_->is_refused = true;
}

Time FramedSession::due() const {
    if (!question_)
        return flush_due_;
    const bool has_new_answer = question_->is_answered() && !question_->awaits_late_replies;
    const bool has_all_replies = question_->is_answered() && count_of(question_->replies) == question_->times_sent;
    if (has_new_answer || has_all_replies)
        return {}; // at once
    return std::min(question_->due, flush_due_);
}

void FramedSession::advance(Time now) {
    if (now >= flush_due_)
        flush();
    while (question_ && now >= due())
        pursue(*question_, now);
}

void FramedSession::pursue(Attempts& question, Time now) {
    if (!question.is_answered() && question.times_sent > 0)
        tell(panel::Gap());
    if (!question.is_answered() && question.times_sent < question.tries) {
        write(question.frame); // a repeat also ends half a frame that the display may be waiting in
        ++question.times_sent;
        const Duration time_for_bytes_ahead = times(settings_.byte_time, bytes_ahead_);
        bytes_ahead_ = 0;
        question.due = now + time_for_bytes_ahead + question.time_for_each_try;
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
    probe_due_ = asked.is_answered() ? now + probe_interval : now;
    unanswered_since_ = asked.is_answered() ? never : std::min(unanswered_since_, now);
    if (asked.is_answered())
        silent_since_.reset();
    else if (asked.is_probe && !silent_since_)
        silent_since_ = now;
    if (asked.is_probe)
        tell(panel::Outcome());
    else if (!asked.is_answered())
        on_silence(timeout_error(asked.tries), now);
    else if (asked.is_refused)
        on_answer(std::nullopt, now);
    else
        on_answer(asked.replies.front(), now);
}

Error FramedSession::timeout_error(int tries) const {
    const std::string cause = format_text("no reply on {} within {:g} s", settings_.port, to_seconds(reply_timeout()));
    if (bytes_heard_ > 0 && frames_heard_ == 0)
        return {Status::timeout,
                format_text("{}, only {} that did not form a reply", cause, counted(bytes_heard_, "byte")),
                "check --baud and --protocol"};
    return {Status::timeout,
            cause + (tries == 1 ? "; the command is not safe to repeat, and may have been carried out" : ""),
            "check the power, that RX and TX are crossed, --baud and --protocol"};
}

Bytes perform_on(Port& port, const Clock& clock, FramedSession& session, ByteView frames,
                 const panel::EventSink& on_event) {
    session.perform(frames, clock.now());
    std::optional<panel::Outcome> outcome;
    for (;;) {
        session.advance(clock.now());
        for (const panel::News& news : session.take_news()) {
            if (const auto* ended = std::get_if<panel::Outcome>(&news))
                outcome = *ended;
            else if (const auto* event = std::get_if<panel::Event>(&news); event != nullptr && on_event)
                on_event(*event);
        }
        if (outcome)
            break;
        if (const Bytes output = session.take_output(); !output.empty())
            port.write(output);
        const Bytes input = port.read(session.due());
        session.receive(input, clock.now());
    }
    if (outcome->error)
        throw Error(*outcome->error);
    return outcome->reply;
}

} // namespace idisp::protocols
