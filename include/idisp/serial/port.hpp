#pragma once

#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"
#include "idisp/os/descriptor.hpp"
#include "idisp/os/handle.hpp"

#include <memory>

namespace idisp {

enum class Baud : int { standard = 115200 };
constexpr int lowest_baud = 300;
constexpr int highest_baud = 12'000'000;

/// The time of one byte at 8N1.
constexpr Duration byte_time(Baud baud) {
    return Duration(10s) / number_of(baud);
}

class Clock {
public:
    virtual ~Clock() = default;
    [[nodiscard]] virtual Time now() const = 0;
};

class SystemClock final : public Clock {
public:
    [[nodiscard]] Time now() const override { return os::now(); }
};

/// One end of a serial line. Every call throws `Status::port` once the line is lost. All waiting is done in
/// `read`, which is how a test's port moves a virtual clock.
class Port {
public:
    virtual ~Port() = default;

    /// Hands the bytes to the driver. They may still be on their way when this returns.
    virtual void write(ByteView bytes) = 0;

    /// Hands over as many as the driver takes without waiting, and returns their number.
    virtual std::size_t write_some(ByteView bytes) {
        write(bytes);
        return bytes.size();
    }

    /// What has arrived, waiting for something until the deadline. May return early with nothing.
    virtual Bytes read(Time deadline) = 0;

    /// Forgets what has arrived and has not been read.
    virtual void discard_input() = 0;

    /// Bytes that have not left yet go at the new rate too. False if this port cannot be set to it.
    virtual bool set_baud(Baud /*baud*/) { return false; }

    [[nodiscard]] virtual std::string name() const = 0;

    /// For waiting on the port together with other things.
    [[nodiscard]] virtual os::Handle handle() const { return os::Handle::none; }
};

/// A port that passes everything on to another, as a base for those that add to one.
class PortWrapper : public Port {
public:
    explicit PortWrapper(std::unique_ptr<Port> inner) : inner_(std::move(inner)) {}

    void write(ByteView bytes) override { inner_->write(bytes); }
    std::size_t write_some(ByteView bytes) override { return inner_->write_some(bytes); }
    Bytes read(Time deadline) override { return inner_->read(deadline); }
    void discard_input() override { inner_->discard_input(); }
    bool set_baud(Baud baud) override { return inner_->set_baud(baud); }
    [[nodiscard]] std::string name() const override { return inner_->name(); }
    [[nodiscard]] os::Handle handle() const override { return inner_->handle(); }

private:
    std::unique_ptr<Port> inner_;
};

/// Writes to a port and works out from the baud rate when the bytes will have left. Asking the driver does not
/// do: a pty or a USB adapter reports itself drained too early.
class PacedWriter {
public:
    PacedWriter(Port& port, const Clock& clock, Duration byte_time)
        : port_(port), clock_(clock), byte_time_(byte_time) {}

    void write(ByteView bytes) {
        drained_ = std::max(drained_, clock_.now()) + times(byte_time_, bytes.size());
        port_.write(bytes);
        drained_ = std::max(drained_, clock_.now());
    }

    /// When at most `queued` bytes will still be waiting to leave.
    [[nodiscard]] Time drained(std::size_t queued = 0) const { return drained_ - times(byte_time_, queued); }

private:
    Port& port_;
    const Clock& clock_;
    Duration byte_time_;
    Time drained_;
};

} // namespace idisp
