#include "idisp/host/cable.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/os/process.hpp"

namespace idisp::host {
namespace {

constexpr std::size_t driver_buffer = 4096;

/// Output waits for a slow reader, but not for ever: there may be none.
constexpr Duration longest_unread = 5s;
constexpr std::size_t most_unsent = std::size_t{32} << 20;

} // namespace

Cable::Cable(sim::Device& device, sim::Channel channel, os::Path link)
    : device_(device), channel_(channel), link_(std::move(link)) {
    plug();
}

void Cable::plug() {
    Pty pty = Pty::create();
    os::make_link(link_, pty.path);
    pty_ = std::move(pty);
}

void Cable::unplug() {
    if (pty_)
        os::remove(link_);
    pty_.reset();
    unsent_.clear();
}

bool Cable::has_room() const {
    return device_.on_wire(channel_) < driver_buffer;
}

void Cable::take_input(bool all) {
    constexpr int most_reads = 64; // more than a pty holds, so that an endless writer cannot keep us here
    for (int reads = 0; pty_ && reads < most_reads && (all || has_room()); ++reads) {
        const Bytes bytes = os::read_some(pty_->near.handle(), driver_buffer).value_or(Bytes());
        if (bytes.empty())
            return;
        device_.receive(channel_, bytes, os::now());
    }
}

std::vector<int> Cable::readers() const {
    return pty_ ? os::processes_reading(pty_->path) : std::vector<int>();
}

Bytes Cable::give_output() {
    const Time now = os::now();
    if (device_.plugged() && !pty_)
        plug();
    if (unsent_.empty())
        last_taken_ = now;
    Bytes output = device_.collect(channel_, now);
    append(unsent_, output);
    if (!device_.plugged() || !pty_) {
        unplug();
        return {};
    }
    if (const std::size_t taken = unsent_.empty() ? 0 : os::write_some(pty_->near.handle(), unsent_).value_or(0);
        taken > 0) {
        unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(taken));
        last_taken_ = now;
    }
    if (now - last_taken_ > longest_unread || unsent_.size() > most_unsent)
        unsent_.clear();
    return output;
}

void Cable::discard_output() {
    device_.collect(channel_, os::now());
    unsent_.clear();
    if (pty_)
        pty_->discard_unread();
}

void Cable::watch(os::Waiter& waiter, bool with_input) const {
    if (pty_ && with_input && has_room())
        waiter.watch(pty_->near.handle());
    if (pty_ && !unsent_.empty())
        waiter.watch(pty_->near.handle(), os::Interest::writable);
}

} // namespace idisp::host
