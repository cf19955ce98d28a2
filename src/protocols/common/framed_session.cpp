#include "idisp/protocols/common/framed_session.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// How long an incomplete frame may hold up the frames behind it. That is far longer than any frame from a display
/// takes at 115200 baud, and short enough for a touch to feel answered.
constexpr Duration longest_hold = 100ms;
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
        on_noise();
    frames_heard_ += frames.size();
    for (const Bytes& frame : frames)
        on_frame(frame);
}

void FramedSession::flush() {
    give_up_incomplete_frame();
}

void FramedSession::give_up_incomplete_frame() {
    flush_due_ = never;
    hear(scanner_.flush());
}

void FramedSession::send(const panel::Message& message, Time now) {
    free_at_ = now + interval();
    if (probe_due_ == Time()) // the first message does as well as a probe
        probe_due_ = now + probe_interval_;
    perform(message.bytes, now);
    advance(now);
}

/// A display that has missed a probe is probably starting. More probes find the end of that sooner than writes would.
panel::Pace FramedSession::pace(Time /*now*/) const {
    const Time next_at = silent_since_ ? std::max(free_at_, *silent_since_ + reply_timeout()) : free_at_;
    return {.next_at = next_at, .answer_at = next_at};
}

void FramedSession::probe(bool follows_page, Time now) {
    probe_due_ = now + probe_interval_;
    start_probe(follows_page, now);
    advance(now);
}

bool FramedSession::is_silent(Time now) const {
    return now - longest_start >= unanswered_since_;
}

void FramedSession::advance(Time now) {
    if (now >= flush_due_)
        give_up_incomplete_frame();
    while (now >= step_due())
        step(now);
}

void FramedSession::note_answer() {
    unanswered_since_ = never;
    silent_since_.reset();
}

void FramedSession::note_silence(bool was_probe, Time now) {
    probe_due_ = now;
    unanswered_since_ = std::min(unanswered_since_, now);
    if (was_probe && !silent_since_)
        silent_since_ = now;
}

Error FramedSession::timeout_error(bool was_repeated) const {
    const std::string cause = format_text("no reply on {} within {:g} s", settings_.port, to_seconds(reply_timeout()));
    if (bytes_heard_ > 0 && frames_heard_ == 0)
        return {Status::timeout,
                format_text("{}, only {} that did not form a reply", cause, counted(bytes_heard_, "byte")),
                "check --baud and --protocol"};
    return {Status::timeout,
            cause + (was_repeated ? "" : "; the command is not safe to repeat, and may have been carried out"),
            "check the power, that RX and TX are crossed, --baud and --protocol; `idisp doctor --protocol NAME` finds "
            "the rate"};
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
