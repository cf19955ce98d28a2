#include "idisp/run/loop/services.hpp"

namespace idisp::run {

Services::Services(const Job& job, Client& client, Console& console) : job_(job), client_(client), console_(console) {
    if (job.broker)
        broker_.emplace(*job.broker, console, client);
}

void Services::start(Time now) {
    is_running_ = true;
    if (job_.state_file != nullptr)
        saver_.emplace(*job_.state_file, client_, now);
    const bool has_deployed = job_.setup.pc_port.has_value(); // and so the display has drawn its screen afresh
    if (is_run(job_.setup.rank))
        client_.start_panel({.has_leftovers = !has_deployed});
    if (job_.follows_saves) {
        const auto read_again = [this](Words& /*inputs*/) { client_.read_names_again(); };
        names_watch_.emplace(job_.setup.names.path, read_again,
                             [this](const Error& error) { console_.complain(error); });
    }
}

void Services::watch(os::Waiter& waiter, Time now) const {
    if (!is_running_)
        return;
    if (broker_)
        broker_->watch(waiter, now);
    if (saver_)
        saver_->watch(waiter, now);
    if (names_watch_)
        waiter.wake_at(names_watch_->due());
}

void Services::step(Time now) {
    if (!is_running_)
        return;
    if (broker_)
        broker_->step(now);
    if (saver_)
        saver_->step(now);
    if (names_watch_)
        names_watch_->step();
}

void Services::hear(const Packet& packet, Time now) {
    if (broker_)
        broker_->hear(packet);
    if (saver_)
        saver_->hear(packet, now);
}

void Services::stop(Time now) {
    broker_.reset();
    if (is_running_ && saver_)
        saver_->ask_for_the_last_time(now);
    is_running_ = false;
}

void Services::finish() {
    saver_.reset();
    if (job_.state_file != nullptr)
        job_.state_file->wait_until_written();
}

} // namespace idisp::run
