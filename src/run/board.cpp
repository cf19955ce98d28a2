#include "idisp/run/board.hpp"

#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::run {
namespace {

/// A check waits until the log is heard, which shows that the ports are the right way round. It waits only this long,
/// because a board that is stuck in a command prints nothing until the check has ended that command.
constexpr Duration time_to_hear_log = 5s;
/// How long a holder without a keeper leaves the board in doubt, so that a command with one can take over.
constexpr Duration time_to_take_over = 2s;

bool has_log_line(LineSplitter& lines, ByteView bytes) {
    bool is_found = false;
    for (const LineSplitter::Line& line : lines.feed(as_text(bytes)))
        if (intelligent::is_from_pc_port(line.text))
            is_found = true;
    return is_found;
}

} // namespace

intelligent::Config screens_of(const Deployed& deployed) {
    try {
        Source source("the last deploy", as_bytes(deployed.screens));
        const intelligent::Stream stream = intelligent::parse_stream(source);
        return stream.empty() ? intelligent::Config() : stream.front().config;
    } catch (const Error&) {
        return {};
    }
}

void Board::doubt() {
    if (keeper_ != nullptr)
        is_doubted_ = true;
}

void Board::follow(const Deployed& deployed) {
    if (keeper_ == nullptr)
        return;
    keeper_->follow(deployed);
    watch_.expect(screens_of(deployed));
}

void Board::note_opening(Side side) {
    if (side == log_side_)
        has_heard_log_ = false;
    if (side == Side::log)
        doubt();
}

void Board::hear(Side side, ByteView bytes, Time now) {
    if (keeper_ == nullptr)
        return;
    if (side != log_side_) {
        is_crossed_ = has_log_line(main_lines_, bytes) && !has_heard_log_;
        return;
    }
    if (has_log_line(log_lines_, bytes))
        has_heard_log_ = true;
    watch_.hear(bytes, now);
}

void Board::step(bool ports_are_open, Time now) {
    if (watch_.take_doubt(now))
        doubt();
    if (!is_doubted_ || !ports_are_open) {
        check_at_ = never;
        return;
    }
    const Duration longest_wait = keeper_ != nullptr ? time_to_hear_log : time_to_take_over;
    check_at_ = std::min(check_at_, now + longest_wait);
    if (now < check_at_ && !has_heard_log_)
        return;
    is_doubted_ = false;
    check_at_ = never;
    awaits_verdict_ = keeper_ != nullptr;
    if (keeper_ != nullptr)
        keeper_->check();
}

bool Board::take_wrong_screens() {
    return !is_in_doubt() && std::exchange(awaits_verdict_, false) && keeper_->has_found_other_screens();
}

void Board::watch(os::Waiter& waiter, Time now) const {
    waiter.wake_at(check_at_);
    waiter.wake_at(watch_.comparing_until());
    if (keeper_ != nullptr && keeper_->is_busy())
        waiter.wake_at(now + Keeper::look_interval);
}

} // namespace idisp::run
