#pragma once

#include "idisp/os/background.hpp"
#include "idisp/os/file_record.hpp"
#include "idisp/panel/saved_state.hpp"
#include "idisp/run/console.hpp"

namespace idisp::run {

/// The file of `run --state`. It is written in a thread, as an SD card can take a second.
class StateFile {
public:
    /// Throws if the file cannot be written. A damaged file is set aside, with a warning.
    StateFile(const os::Path& path, Console& console);

    /// What it held at the start.
    [[nodiscard]] const panel::State& first_state() const { return first_state_; }

    /// Starts to write the file, unless nothing has changed. A failure is only warned of.
    void save(const panel::State& state);
    [[nodiscard]] bool is_writing() const { return writing_.has_value(); }
    void watch(os::Waiter& waiter) const;
    void step();
    void wait_until_written();

private:
    os::Output output_;
    Console& console_;
    panel::State first_state_;
    /// The last state that was saved, as text. It is made for a fixed moment, as the clock would otherwise change it.
    std::string last_saved_;
    std::optional<os::Background<void>> writing_;
    bool has_warned_ = false;
};

} // namespace idisp::run
