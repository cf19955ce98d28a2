#pragma once

#include "idisp/os/background.hpp"
#include "idisp/os/file_record.hpp"
#include "idisp/panel/saved_state.hpp"
#include "idisp/run/loop/console.hpp"

namespace idisp::run {

/// The file of `run --state`. It is written in a thread, as an SD card can take a second.
class StateFile {
public:
    /// Throws if the file cannot be written. A damaged file is set aside, with a warning.
    StateFile(const os::Path& path, Console& console);

    /// What it held at the start.
    [[nodiscard]] const panel::State& first_state() const { return first_state_; }
    [[nodiscard]] Time read_at() const { return read_at_; }
    /// How far the calendar has been set forward since the file was read, or since the last call.
    Duration take_clock_jump();

    /// Starts to write the file, unless nothing has changed. A failure is only warned of.
    void save(const panel::State& state, panel::Saving saving);
    [[nodiscard]] bool is_writing() const { return writing_.has_value(); }
    void watch(os::Waiter& waiter) const;
    void step();
    void wait_until_written();

private:
    os::Output output_;
    Console& console_;
    panel::Moment clocks_; ///< When they were last compared.
    Time read_at_ = clocks_.time;
    panel::State first_state_;
    /// The last state that was saved, as text. It is made for a fixed moment, as the clock would otherwise change it.
    std::string last_saved_;
    std::optional<os::Background<void>> writing_;
    bool has_warned_ = false;
};

} // namespace idisp::run
