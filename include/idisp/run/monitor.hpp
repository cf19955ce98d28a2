#pragma once

#include "idisp/panel/family.hpp"
#include "idisp/panel/pacer.hpp"
#include "idisp/run/guest.hpp"

/// The loop that keeps a panel alive, and shares its display with other commands.
namespace idisp::run {

enum class LineRole : std::uint8_t { main, log };

struct PortAndFacts {
    std::unique_ptr<Port> port;
    PortFacts facts = {};
};

/// What `run`, `monitor` and `send text` ask of the loop.
struct Monitor {
    std::string protocol;
    /// No value if there is no layout or file of names.
    std::optional<Names> names;
    /// Throws if the names cannot be read.
    std::function<std::shared_ptr<const panel::Family>(const std::optional<Names>&)> family_for;
    /// The names that their file has now.
    std::function<Names()> read_names_again;

    /// The port for events and texts, and the PC port if that is known and is another one.
    std::function<os::Path()> choose_port;
    std::optional<os::Path> pc_port;
    bool reads_log = false; ///< Of the PC port, whenever that can be had.
    std::function<PortAndFacts(const os::Path&, LineRole)> open;
    /// Adds to the main port, whether it was opened or is reached through another command.
    std::function<std::unique_ptr<Port>(std::unique_ptr<Port>)> wrap = [](std::unique_ptr<Port> port) { return port; };
    std::optional<Duration> patience; ///< For another command to leave the port.
    bool reconnect = false;
    bool waits_at_first = false; ///< With `reconnect`, for a port that is missing from the start.
    /// Runs once, when it is this command's turn on the main port, and before anything is sent there.
    std::function<void(bool is_guest)> prepare = [](bool) {};
    /// A command that had borrowed a port has died.
    std::function<void()> on_broken_loan = [] {};

    /// Read in place of a port.
    std::optional<os::Path> replay;

    /// Empty if events are of no interest; the loop then ends when all texts have been sent.
    std::function<void(const panel::Event&)> on_event;
    std::optional<std::size_t> count;
    std::optional<Duration> run_time;
    std::string exec;
    os::Handle exec_output = os::Handle::output;
    Duration debounce{};
    bool latest = false; ///< Of a slider's events that wait for `exec`, only the newest runs.

    /// Takes the place of `on_event` and `input`: it reads `line_for` each event, and prints texts.
    Words program;
    std::function<std::optional<std::string>(const panel::Event&)> line_for;

    std::vector<panel::SetText> first_texts;
    bool read_texts = false; ///< From `input` and the output of `exec`.
    os::Handle input = os::Handle::input;
    std::optional<std::string> target; ///< Of every line that is read, if lines do not name theirs.
    std::function<panel::Pacing(const PortFacts&)> pacing;
    std::function<Duration(const PortFacts&)> least_time; ///< To listen for signs of the wrong port.
    Duration reply_timeout = 3s;

    std::function<void(const std::string&)> notice = [](const std::string&) {};
    std::function<void(const std::string&)> warn = [](const std::string&) {};
    std::function<void(const Error&)> complain = [](const Error&) {};

    [[nodiscard]] bool listens() const { return on_event || !program.empty(); }

    /// Returns the program's status or, if events are of no interest, that of the last text that was refused; such
    /// texts do not end the run.
    [[nodiscard]] Status run() const;
};

} // namespace idisp::run
