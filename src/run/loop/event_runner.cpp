#include "idisp/run/loop/event_runner.hpp"

#include "idisp/base/format.hpp"

namespace idisp::run {

void EventRunner::submit(panel::Event event) {
    constexpr std::size_t most_waiting = 10000;
    if (waiting_.size() == most_waiting) {
        waiting_.pop_front();
        if (!std::exchange(has_warned_, true))
            warn_("the --exec command does not keep up, and misses the oldest events");
    }
    waiting_.push_back(std::move(event));
}

void EventRunner::drop_outdated_by(const panel::Event& event) {
    if (event.kind == panel::EventKind::slider || event.kind == panel::EventKind::value)
        std::erase_if(waiting_, [&](const panel::Event& other) {
            const bool has_same_place = other.id == event.id && other.address == event.address;
            return other.kind == event.kind && has_same_place && other.name == event.name;
        });
}

bool EventRunner::reap() {
    const auto status = running_ ? running_->status() : std::nullopt;
    if (!status)
        return false;
    if (*status != 0)
        warn_(format_text("the --exec command exited with status {}", *status));
    running_.reset();
    return true;
}

void EventRunner::start_next() {
    if (waiting_.empty())
        has_warned_ = false;
    if (running_ || waiting_.empty())
        return;
    const os::Launch launch{.command = {"/bin/sh", "-c", command_},
                            .variables = to_variables(waiting_.front()),
                            .hidden_prefix = std::string(panel::event_variable_prefix),
                            .input = os::Handle::none,
                            .output = output_};
    running_ = std::make_unique<os::Process>(launch);
    waiting_.pop_front();
}

} // namespace idisp::run
