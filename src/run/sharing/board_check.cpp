#include "idisp/run/sharing/board_check.hpp"

#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::run {
namespace {

/// A check waits until the log is heard, which shows that the ports are the right way round. It waits only this long,
/// because a board that is stuck in a command prints nothing until the check has ended that command.
constexpr Duration time_to_hear_log = 5s;
/// How long a holder without a deployer leaves the board unchecked, so that a command with one can take over.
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

void BoardCheck::ask_for_check() {
    if (deployer_ != nullptr)
        needs_check_ = true;
}

void BoardCheck::follow(const Deployed& deployed) {
    if (deployer_ == nullptr)
        return;
    deployer_->follow(deployed);
    watch_.expect(screens_of(deployed));
}

void BoardCheck::note_opening(Side side) {
    if (side == log_side_)
        has_heard_log_ = false;
    if (side == Side::log)
        ask_for_check();
}

void BoardCheck::hear(Side side, ByteView bytes, Time now) {
    if (deployer_ == nullptr)
        return;
    if (side != log_side_) {
        is_crossed_ = has_log_line(main_lines_, bytes) && !has_heard_log_;
        return;
    }
    if (has_log_line(log_lines_, bytes))
        has_heard_log_ = true;
    watch_.hear(bytes, now);
}

void BoardCheck::step(bool ports_are_open, Time now) {
    if (watch_.take_need_for_check(now))
        ask_for_check();
    if (!needs_check_ || !ports_are_open) {
        check_at_ = never;
        return;
    }
    const Duration longest_wait = deployer_ != nullptr ? time_to_hear_log : time_to_take_over;
    check_at_ = std::min(check_at_, now + longest_wait);
    if (now < check_at_ && !has_heard_log_)
        return;
    needs_check_ = false;
    check_at_ = never;
    awaits_verdict_ = deployer_ != nullptr;
    if (deployer_ != nullptr)
        deployer_->check();
}

bool BoardCheck::take_wrong_screens() {
    return !is_unchecked() && std::exchange(awaits_verdict_, false) && deployer_->has_found_other_screens();
}

void BoardCheck::watch(os::Waiter& waiter, Time now) const {
    waiter.wake_at(check_at_);
    waiter.wake_at(watch_.comparing_until());
    if (deployer_ != nullptr && deployer_->is_busy())
        waiter.wake_at(now + LayoutDeployer::look_interval);
}

} // namespace idisp::run
