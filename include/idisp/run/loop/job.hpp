#pragma once

#include "idisp/run/loop/console.hpp"
#include "idisp/run/mqtt/access.hpp"
#include "idisp/run/sharing/setup.hpp"

namespace idisp::run {

class StateFile;

enum class EventForm : std::uint8_t {
    described, ///< `slider id=2 name="dial" value=57`
    as_text,   ///< `dial 57`
    json,
};

/// Where a command's events go.
struct Listening {
    EventForm form = EventForm::described;
    std::optional<std::size_t> count = {};
    Duration debounce{};
    std::string exec = {};
    os::Handle exec_output = os::Handle::output; ///< Not used with `Job::input`: its lines are then values.
    bool latest = false;                         ///< Of a slider's events that wait for `exec`, only the newest runs.
    std::optional<os::Output> record = {};
    bool is_replay = false; ///< The port is a recording. Its end is reported as a lost port.
};

/// What `run`, `monitor` or `send` does with a panel.
struct Job {
    Setup setup;
    Listening listening = {}; ///< Counts if `setup.listens`. Otherwise the job ends when its values have been shown.
    std::optional<Duration> run_time = {};

    /// A program to run. Events go to its standard input and not to our standard output, and its lines are values.
    Words program = {};
    std::vector<panel::Line> first_values = {};
    /// Lines of values are read from here and from the output of `exec`.
    std::optional<os::Handle> input = {};
    std::optional<std::string> target = {}; ///< If given, every line is a text for this target, and names none.
    std::optional<mqtt::Access> broker = {};
    bool follows_saves = false; ///< The file of names is read again whenever it is saved.
    StateFile* state_file = nullptr;
};

/// Returns the program's status or, for a job that does not listen, that of the last line that was refused. Such lines
/// do not end it. With a `deployer`, the job begins when that has deployed.
Status run_job(const Job& job, Opener& opener, Console& console, LayoutDeployer* deployer = nullptr);

} // namespace idisp::run
