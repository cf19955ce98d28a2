#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/protocols/common/sim/faults.hpp"
#include "idisp/protocols/common/sim/uart.hpp"
#include "idisp/serial/port.hpp"

#include <array>

namespace idisp {
class Json;
}

namespace idisp::panel {
struct Project;
}

namespace idisp::intelligent {
struct Firmware;
}

namespace idisp::sim {

/// Only the Intelligent Display has an ext port.
enum class Channel : std::uint8_t { pc, ext };

enum class Pace : std::uint8_t { instant, real };

struct LineSettings {
    Pace pace = Pace::instant;
    Baud baud = Baud::standard;
    std::vector<Fault> faults;
};

/// What every simulated display has: its ports, and the faults of its cable and its power. Times passed in never go
/// back.
class Device {
public:
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    virtual ~Device() = default;

    void receive(Channel channel, ByteView bytes, Time now);

    /// Lets the device work until `now`.
    void advance(Time now);

    /// What it has sent by `now`, after advancing to it.
    Bytes collect(Channel channel, Time now);

    /// When something will next happen without further input, or `never`.
    [[nodiscard]] Time next_activity() const;
    /// When the computer will next have received something.
    [[nodiscard]] Time next_output() const { return std::min(uarts_[0].next_output(), uarts_[1].next_output()); }

    /// Bytes that the computer has written and that have not arrived.
    [[nodiscard]] std::size_t on_wire(Channel channel) const { return uart(channel).on_wire(); }
    [[nodiscard]] std::size_t dropped() const;
    [[nodiscard]] std::uint64_t received() const { return received_; }
    [[nodiscard]] Pace pace() const { return settings_.pace; }

    /// An unplugged device keeps running and hears nothing.
    [[nodiscard]] bool plugged() const { return plugged_; }
    void set_plugged(bool plugged) { plugged_ = plugged; }

    void reset(Time now);

    /// While the computer's rate is known, and is not the device's, the device hears nothing.
    void set_computer_baud(std::optional<Baud> baud) { computer_baud_ = baud; }
    /// For a device that refuses what its project lacks.
    virtual void set_project(const panel::Project& /*project*/) {}

    /// Whether it has done all that it can with its input.
    [[nodiscard]] virtual bool settled() const = 0;
    [[nodiscard]] virtual bool has_ext_port() const { return false; }

    /// Takes on this firmware, unless it was started with one of its own, and returns the one that it runs. Null if its
    /// kind has no choice of firmware.
    virtual const intelligent::Firmware* offer_firmware(const intelligent::Firmware* /*wanted*/) { return nullptr; }

    /// Called when a computer has connected. A device may send something, so that the computer sees it at once.
    virtual void greet(Time /*now*/) {}

    [[nodiscard]] virtual bool has_picture() const { return false; }
    /// These throw on a device that has no such thing.
    virtual void touch(Point point, Time now);
    virtual void emit(const Words& event, Time now);
    virtual const Bitmap& frame();

    [[nodiscard]] virtual Json state() const = 0;

    /// What would have harmed a real device, since the last call.
    Words take_hazards();

protected:
    Device(LineSettings settings, std::array<std::size_t, 2> ring_sizes, Time start);

    virtual void run_until(Time now) = 0;

    /// When `run_until` next has something to do.
    [[nodiscard]] virtual Time next_step() const = 0;
    virtual void restart(Time now) = 0;

    Uart& uart(Channel channel) { return uarts_.at(static_cast<std::size_t>(channel)); }
    [[nodiscard]] const Uart& uart(Channel channel) const { return uarts_.at(static_cast<std::size_t>(channel)); }
    [[nodiscard]] const LineSettings& settings() const { return settings_; }
    Words& hazards() { return hazards_; }
    [[nodiscard]] Baud baud() const { return baud_; }
    void set_baud(Baud baud);

private:
    /// Counts the byte, and sets off the faults that strike at it. Returns it as it arrives, or no value if it is lost.
    std::optional<std::uint8_t> apply_faults(std::uint8_t byte, Channel channel, Time now);
    void make_noise(Channel channel, Time now);

    LineSettings settings_;
    std::array<Uart, 2> uarts_;
    Baud baud_;
    std::optional<Baud> computer_baud_;
    std::deque<Time> resets_;
    std::uint64_t received_ = 0;
    bool plugged_ = true;
    Words hazards_;
};

} // namespace idisp::sim
