#pragma once

#include "idisp/live/family.hpp"
#include "idisp/live/text_queue.hpp"
#include "idisp/os/files.hpp"

namespace idisp::live {

/// The loop behind `monitor` and `send text`: one process owns the port, so it does both directions.
struct Monitor {
    /// Called again after a loss, with `reconnect`.
    std::function<std::unique_ptr<Port>()> open;
    bool reconnect = false;

    /// Read in place of a port.
    std::optional<os::Path> replay;

    /// Empty if events are of no interest; the loop then ends when all texts have been sent.
    std::function<void(const Event&)> on_event;
    std::optional<std::size_t> count;
    std::optional<Duration> run_time;
    std::string exec;
    os::Handle exec_output = os::Handle::output;

    Duration debounce{};
    bool latest = false; ///< Of a slider's events that wait for `exec`, only the newest runs.

    std::vector<SetText> first_texts;
    bool read_texts = false; ///< From `input` and the output of `exec`.
    os::Handle input = os::Handle::input;
    std::optional<std::string> target; ///< Of every line that is read, if lines do not name theirs.
    std::function<Pacing()> pacing = [] { return Pacing(); };           ///< Asked once the port is open.
    std::function<Duration()> least_time = [] { return Duration(0s); }; ///< To listen for signs of the wrong port.
    Duration reply_timeout = 3s;

    std::function<void(const std::string&)> notice = [](const std::string&) {};
    std::function<void(const std::string&)> warn = [](const std::string&) {};
    std::function<void(const Error&)> complain = [](const Error&) {};

    /// Returns the status of the last text that was refused, if events are of no interest; such texts do not
    /// end the run.
    Status run(const Family& family) const;
};

} // namespace idisp::live
