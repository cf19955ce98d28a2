#include "idisp/simulator/cable.hpp"

#include "idisp/base/bytes.hpp"

namespace idisp::simulator {
namespace {

constexpr std::size_t driver_buffer = 4096;

/// Output waits for a slow reader, but not for ever: there may be none.
constexpr Duration longest_unread = 5s;
constexpr std::size_t most_unsent = std::size_t{32} << 20;

} // namespace

bool Cable::has_room() const {
    return device_.on_wire(channel_) < driver_buffer;
}

void Cable::take_input(bool all) {
    const os::Handle listener = jack_->listener();
    if (listener != os::Handle::none && os::wait_for(listener, os::Interest::readable, {})) {
        read_jack(true);
        jack_->accept();
    }
    read_jack(all);
}

void Cable::read_jack(bool all) {
    constexpr int most_reads = 64; // more than a pty holds, so that an endless writer cannot keep us here
    for (int reads = 0; reads < most_reads && (all || has_room()); ++reads) {
        const Bytes bytes = jack_->read(driver_buffer);
        if (bytes.empty())
            return;
        device_.receive(channel_, bytes, os::now());
    }
}

Bytes Cable::give_output() {
    const Time now = os::now();
    if (unsent_.empty())
        last_taken_ = now;
    Bytes output = device_.collect(channel_, now);
    jack_->set_plugged(device_.plugged());
    if (!device_.plugged()) {
        unsent_.clear();
        return {};
    }
    append(unsent_, output);
    const std::size_t taken = unsent_.empty() ? 0 : jack_->write(unsent_);
    if (taken > 0) {
        unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(taken));
        last_taken_ = now;
    }
    if (now - last_taken_ > longest_unread || unsent_.size() > most_unsent)
        unsent_.clear();
    return output;
}

void Cable::attach() {
    device_.collect(channel_, os::now());
    unsent_.clear();
    jack_->attach();
}

void Cable::watch(os::Waiter& waiter, bool with_input) const {
    if (with_input)
        waiter.watch(jack_->listener());
    if (with_input && has_room())
        waiter.watch(jack_->handle());
    if (!unsent_.empty())
        waiter.watch(jack_->handle(), os::Interest::writable);
}

} // namespace idisp::simulator
