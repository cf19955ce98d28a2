#include "idisp/protocols/nextion/conversation.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"

namespace idisp::nextion {
namespace {

/// With this, a page's values are back well within a second of its loading.
constexpr Duration probe_interval = 250ms;
/// It does no harm to ask for the marker early, as while a page loads. A display that restarts misses it too.
constexpr Duration time_before_marker = 100ms;
/// It makes half a command invalid, so that a number that was cut off is not taken.
constexpr std::string_view spoiler = "!";

} // namespace

Conversation::Conversation(panel::SessionSettings settings)
    : FramedSession(
          std::move(settings), [this](ByteView bytes) { return match(bytes, round_ || may_get_late_reply_); },
          probe_interval) {}

void Conversation::set_lent(bool is_lent) {
    is_lent_ = is_lent;
    if (is_lent) {
        is_in_step_ = false;
        may_get_late_reply_ = true;
    }
}

void Conversation::ask(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now) {
    if (is_in_step_)
        return open_round(commands, gets, sequel, now);
    const Sequel go_on = [this, commands, gets, sequel](const Replies& replies, Time then) {
        if (replies.is_answered)
            open_round(commands, gets, sequel, then);
        else
            sequel({}, then);
    };
    open_round(command(spoiler), 0, go_on, now);
}

void Conversation::ask_briefly(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now) {
    if (!is_in_step_ || is_asleep_)
        return ask(commands, gets, sequel, now);
    write(commands);
    round_ = Round{.sequel = sequel, .due = now + time_on_wire(2 * commands.size()) + time_before_marker, .gets = gets};
}

void Conversation::open_round(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now) {
    const Bytes bytes = concatenated({commands, command("sendme")});
    write(bytes);
    const Duration both_ways = time_on_wire(2 * bytes.size());
    Round& round = round_.emplace(Round{.sequel = sequel, .due = now + both_ways + time_before_marker, .gets = gets});
    round.asks_for_page = true;
    if (!is_in_step_ || is_asleep_)
        ask_for_marker(round, now + both_ways);
}

void Conversation::await(const Bytes& bytes, Code code, Duration patience, const Sequel& sequel, Time now) {
    write(bytes);
    round_ = Round{.sequel = sequel, .due = now + time_on_wire(bytes.size()) + patience, .awaited = code};
}

void Conversation::ask_for_marker(Round& round, Time now) {
    marker_ = low_byte((marker_ + 1) % 0xFF);
    const std::string print = format_text("printh {:02X} {:02X} FF FF FF", number_of(Code::marker), marker_);
    const Bytes bytes = concatenated(
        {command(spoiler), round.asks_for_page ? Bytes() : command("sendme"), command(print), command("get sleep")});
    write(bytes);
    round.asks_for_page = true;
    round.asks_for_marker = true;
    round.due = now + time_on_wire(2 * bytes.size()) + reply_timeout() / attempts;
}

void Conversation::on_frame(ByteView frame) {
    const Code code = code_of(frame);
    if (tells_of_start(frame) || code == Code::overflow) {
        is_asleep_ = false;
        on_restart();
    } else if (code == Code::asleep || code == Code::awake) {
        note_sleep(code == Code::asleep);
    } else if (code == Code::page && (!round_ || round_->is_over)) {
        note_page(frame[1], !may_get_late_reply_);
    } else if (round_ && !round_->is_over) {
        hear_reply(*round_, frame);
    }
    on_report(frame);
}

void Conversation::hear_reply(Round& round, ByteView frame) {
    const Code code = code_of(frame);
    Replies& replies = round.replies;
    if (code == Code::page) {
        ++round.pages_heard;
        replies.page = frame[1];
        replies.is_answered = replies.is_answered || round.asks_for_page;
    } else if (code == round.awaited) {
        replies.values.push_back(to_bytes(frame));
        replies.is_answered = round.is_over = true;
    } else if (round.has_marker && (code == Code::number || is_error(frame))) { // the reply to `get sleep`
        note_sleep(code == Code::number && frame[1] != 0);
        round.is_over = true;
    } else if (code == Code::marker && round.asks_for_marker && frame[1] == marker_) {
        replies.is_answered = round.has_marker = true;
    } else if ((code == Code::number || code == Code::text) && !round.awaited) {
        replies.values.push_back(to_bytes(frame));
        if (!round.asks_for_page && replies.values.size() == round.gets)
            replies.is_answered = round.is_over = true;
    } else if (is_error(frame) && !replies.error && !round.asks_for_marker) { // the spoiler gives one too
        replies.error = code;
    }
}

Time Conversation::step_due() const {
    if (!round_)
        return has_own_work() && !is_lent_ ? Time() : never;
    const bool has_news = round_->pages_heard > 0 || (round_->replies.error && !round_->asks_for_page);
    const bool can_be_judged = has_news && !round_->asks_for_marker && !round_->awaited;
    return round_->is_over || can_be_judged ? Time() : round_->due;
}

void Conversation::step(Time now) {
    if (!round_)
        return do_own_work(now);
    Round& round = *round_;
    const bool is_as_expected = round.asks_for_page && round.pages_heard == 1 && round.replies.page == page() &&
                                round.replies.values.size() == round.gets;
    if (!round.is_over && !is_as_expected && !round.asks_for_marker && !round.awaited)
        return ask_for_marker(round, now);
    const Round ended = std::move(round);
    round_.reset();
    end_round(ended, now);
}

void Conversation::end_round(const Round& round, Time now) {
    const Replies& replies = round.replies;
    const int pages_asked = round.asks_for_page ? 1 : 0;
    if (replies.page)
        note_page(*replies.page, round.pages_heard > pages_asked && is_in_step_);
    if (replies.is_answered)
        note_answer();
    if (!replies.is_answered && !round.awaited) {
        note_silence(false, now);
        on_restart();
    }
    is_in_step_ = replies.is_answered && (is_in_step_ || !round.awaited);
    may_get_late_reply_ = !is_in_step_;
    round.sequel(replies, now);
}

void Conversation::note_page(int page, bool was_unasked) {
    const bool is_another = set_page(page);
    if (is_another || was_unasked)
        on_page_loaded(page, is_another);
}

void Conversation::note_sleep(bool is_asleep) {
    const bool was_asleep = std::exchange(is_asleep_, is_asleep);
    if (was_asleep && !is_asleep)
        on_waking();
}

} // namespace idisp::nextion
