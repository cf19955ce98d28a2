#pragma once

#include "idisp/os/file_record.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"

namespace idisp::simulator {

/// What a flash file holds. A file that is missing or empty stands for a formatted display with nothing on it.
sim::Flash load_flash(const os::Path& path);

/// Writes the flash file now and then, so that even a simulator that is killed loses little.
class FlashSaver {
public:
    FlashSaver(const sim::DisplayDouble& display, os::Output file);

    /// Saves so rarely that it takes at most a tenth of the running time, and never in the middle of a command.
    void save_if_due();
    void save();

private:
    const sim::DisplayDouble& display_;
    os::Output file_;
    std::optional<std::uint64_t> saved_revision_;
    Time due_;
};

} // namespace idisp::simulator
