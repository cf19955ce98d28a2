#include "idisp/protocols/common/read_back_session.hpp"

namespace idisp::protocols {

void ReadBackSession::perform(ByteView frames, Time now) {
    request_ = {.writes = writes_in(frames)};
    if (request_.writes.empty())
        ask(to_bytes(frames), attempts, now);
    else
        begin_round(now);
}

void ReadBackSession::begin_round(Time now) {
    ++request_.rounds;
    request_.at = 0;
    begin_write(now);
}

void ReadBackSession::begin_write(Time now) {
    const Write& write = request_.writes.at(request_.at);
    request_.is_sent = false;
    const bool follows_own_question = request_.at == 0 && request_.rounds > 1;
    if (write.asks_first_after && !follows_own_question)
        ask(write.read_back, attempts, now + *write.asks_first_after);
    else
        send_write(now);
}

void ReadBackSession::send_write(Time now) {
    const Write& write = request_.writes.at(request_.at);
    request_.is_sent = true;
    request_.pauses_left = write.pauses;
    write_ahead(write.frame);
    ask(write.read_back, attempts, now);
}

void ReadBackSession::on_answer(const std::optional<Bytes>& reply, Time now) {
    constexpr Duration pause = 100ms;
    if (request_.writes.empty()) // it was only a question
        return tell(reply ? panel::Outcome{.reply = *reply} : panel::Outcome{refusal()});
    if (!request_.is_sent)
        return send_write(now);
    const Write& write = request_.writes.at(request_.at);
    const std::optional<Error> failure = reply ? check(write, *reply) : refusal();
    if (!failure && ++request_.at < request_.writes.size())
        return begin_write(now);
    if (!failure || request_.is_typed_over)
        return tell(panel::Outcome{.stray_write = request_.stray_write});
    if (reply && request_.pauses_left > 0) {
        --request_.pauses_left;
        return ask(write.read_back, attempts, now + pause);
    }
    // Without a checksum, a damaged address is as likely as a damaged value.
    if (!write.variable.empty() && reply)
        request_.stray_write = write.variable + " read back wrong, so a write to it may have changed another variable";
    if (request_.rounds < attempts && write.is_repeatable)
        return begin_round(now);
    tell(panel::Outcome{failure, request_.stray_write});
}

void ReadBackSession::note_entry(const std::string& variable) {
    if (!request_.writes.empty() && request_.writes.front().variable == variable)
        request_.is_typed_over = true;
}

void ReadBackSession::note_page(int page) {
    const bool is_another = set_page(page);
    if (is_another && is_probing())
        tell(panel::Event{.kind = panel::EventKind::page, .page = page});
}

Error ReadBackSession::read_back_differs(const std::string& found) {
    return {Status::refused, "the read-back differs: the display has " + found,
            "check the display's wiring, and that its project has that page or variable"};
}

} // namespace idisp::protocols
