#pragma once

#include "idisp/panel/event_lines.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/run/loop/event_runner.hpp"
#include "idisp/run/loop/job.hpp"
#include "idisp/run/loop/program.hpp"

namespace idisp::run {

/// The user's side of a job: standard input and output, the program, and the commands of --exec. Events go to them, and
/// their lines come back as values. It waits for none of them.
class Scripts {
public:
    /// `refuse` hears of lines that cannot be read.
    Scripts(const Job& job, Console& console, const std::function<void(panel::Line)>& accept,
            const std::function<void(const Error&)>& refuse);

    /// Starts the program.
    void start();
    void tell(panel::Event event, Time now);
    [[nodiscard]] std::size_t events_told() const { return events_told_; }

    /// While `has_room` is false no lines are read, so that a fast writer has to wait.
    void watch(os::Waiter& waiter, bool has_room, Time now) const;
    void step(const os::Waiter& waiter, bool has_room, Time now);
    /// Commands of --exec that are under way may still print lines.
    void stop_reading_input() { input_.reset(); }

    [[nodiscard]] bool has_input() const { return input_.has_value(); }
    [[nodiscard]] bool has_commands() const { return runner_ && !runner_->idle(); }
    [[nodiscard]] std::optional<int> program_status() const { return program_ ? program_->status() : std::nullopt; }

private:
    std::optional<std::string> line_for(const panel::Event& event);
    void pass_on(const std::string& event_line);
    void read_input(os::Handle input, Time now);
    void read_program(Program& program, Time now);
    void run_commands(EventRunner& runner, Time now);

    const Job& job_;
    Console& console_;

    std::optional<os::Handle> input_;
    std::optional<Program> program_;
    panel::TextLines input_lines_;
    Time release_at_; ///< When an empty line that `input_lines_` holds back is passed on.

    os::Pipe exec_pipe_;
    std::optional<EventRunner> runner_;
    panel::TextLines exec_lines_;

    panel::Debouncer debouncer_;
    panel::EventLines event_lines_;
    std::size_t events_told_ = 0;
    bool has_dropped_events_ = false;
};

} // namespace idisp::run
