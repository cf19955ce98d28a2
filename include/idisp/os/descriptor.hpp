#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"
#include "idisp/os/handle.hpp"

#include <algorithm>
#include <utility>

/// The operating system. With src/serial, this is the only code that makes POSIX calls.
namespace idisp::os {

/// Owns a handle and closes it.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : handle_(static_cast<Handle>(number)) {}
    Descriptor(Descriptor&& other) noexcept : handle_(std::exchange(other.handle_, Handle::none)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Descriptor();

    [[nodiscard]] Handle handle() const { return handle_; }
    [[nodiscard]] int number() const { return number_of(handle_); }
    /// Gives up owning it, to a library that will close it.
    int release() { return number_of(std::exchange(handle_, Handle::none)); }
    explicit operator bool() const { return handle_ != Handle::none; }

private:
    Handle handle_ = Handle::none;
};

struct Pipe {
    Descriptor reader;
    Descriptor writer;
};

/// Neither end is inherited by child processes.
Pipe make_pipe();
void make_nonblocking(Handle handle);

/// One read. Empty if a non-blocking handle has nothing yet; no value at the end of the input or on an error.
std::optional<Bytes> read_some(Handle handle, std::size_t most = 65536);

/// One write: how much was taken. No value on an error.
std::optional<std::size_t> write_some(Handle handle, ByteView bytes);

/// Writes everything. False on an error, which `last_error` then describes.
bool write_all(Handle handle, ByteView bytes);

enum class Interest : std::uint8_t { readable, writable, closed };

/// Waits for several handles at once. A handle that was closed at the far end is always ready.
class Waiter {
public:
    /// `Handle::none` is ignored.
    void watch(Handle handle, Interest interest = Interest::readable);
    /// Makes `wait` return by this time at the latest.
    void wake_at(Time time) { wake_at_ = std::min(wake_at_, time); }
    [[nodiscard]] Time wakes_at() const { return wake_at_; }

    /// Returns when a handle is ready, a signal arrives or the deadline has passed, and says whether one is ready.
    bool wait(Time deadline = never);
    [[nodiscard]] bool ready(Handle handle) const;

private:
    std::vector<std::pair<Handle, Interest>> watched_;
    std::vector<Handle> ready_;
    Time wake_at_ = never;
};

/// Waits for one handle. False at the deadline or on a signal.
bool wait_for(Handle handle, Interest interest, Time deadline);

Time now();
/// Zero once it has passed.
Duration time_until(Time deadline);
bool is_terminal(Handle handle);
/// In columns. No value if it is not a terminal, or does not tell.
std::optional<std::size_t> terminal_width(Handle handle);
bool is_regular_file(Handle handle);

/// False for a terminal that this process is in the background of: reading it would stop the process.
bool may_read(Handle handle);

/// The system's words for the last failed call, in lower case.
std::string last_error();

/// Makes writes to a closed pipe fail instead of killing, and puts /dev/null in place of closed standard
/// handles, so that a port never takes their number.
void prepare_process();

/// An environment variable, if it is set and not empty.
std::optional<std::string> variable(const char* name);

} // namespace idisp::os
