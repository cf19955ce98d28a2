#include "idisp/run/state/saver.hpp"

namespace idisp::run {
namespace {

constexpr Duration save_interval = 5min;
/// Long enough for a program to have answered the touch.
constexpr Duration time_after_touch = 600ms;
constexpr Duration clock_check_interval = 1s;

} // namespace

SaveTimes::SaveTimes(Time now) : regular_(now + save_interval) {}

void SaveTimes::note_touch(Time now) {
    after_touch_ = std::min(after_touch_, now + time_after_touch);
    after_answer_ = now + panel::time_to_confirm + time_after_touch;
}

void SaveTimes::note_saved(Time now) {
    regular_ = now + save_interval;
    after_touch_ = never;
    if (after_answer_ <= now)
        after_answer_ = never;
}

Saver::Saver(StateFile& file, Client& client, Time now) : file_(file), client_(client), times_(now) {
    // From now on later values may come, so after a kill the file's must not pass for the last ones.
    file.save(file.first_state(), panel::Saving::while_running);
    file.wait_until_written();
    client.give(file.first_state(), now);
}

void Saver::watch(os::Waiter& waiter, Time now) const {
    file_.watch(waiter);
    waiter.wake_at(std::min(due(), now + clock_check_interval));
}

void Saver::step(Time now) {
    file_.step();
    if (const Duration jump = file_.take_clock_jump(); jump > 0s)
        client_.give(ClockSetForward{.read_at = file_.read_at(), .by = jump});
    if (now >= due())
        ask(now);
}

void Saver::ask_for_the_last_time(Time now) {
    is_ending_ = true;
    ask(now);
}

void Saver::ask(Time now) {
    client_.ask_for_state();
    ++unanswered_;
    times_.note_saved(now);
}

void Saver::hear(const Packet& packet, Time now) {
    if (std::holds_alternative<panel::Event>(packet) || std::holds_alternative<LastingChange>(packet))
        times_.note_touch(now);
    const auto* state = std::get_if<panel::State>(&packet);
    if (state == nullptr)
        return;
    unanswered_ = std::max(0, unanswered_ - 1);
    file_.save(*state, is_ending_ && !awaits_state() ? panel::Saving::at_the_end : panel::Saving::while_running);
}

} // namespace idisp::run
