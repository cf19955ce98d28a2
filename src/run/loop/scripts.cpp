#include "idisp/run/loop/scripts.hpp"

#include "idisp/base/date_time.hpp"

namespace idisp::run {

Scripts::Scripts(const Job& job, Console& console, const std::function<void(panel::Line)>& accept,
                 const std::function<void(const Error&)>& refuse)
    : job_(job), console_(console), input_(job.input), input_lines_(job.target, accept, refuse),
      exec_lines_(job.target, accept, refuse), debouncer_(job.listening.debounce) {
    if (job.listening.exec.empty())
        return;
    os::Handle output = job.listening.exec_output;
    if (job.input) {
        exec_pipe_ = os::make_pipe();
        os::make_nonblocking(exec_pipe_.reader.handle());
        output = exec_pipe_.writer.handle();
    }
    runner_.emplace(job.listening.exec, output, [&console](const std::string& message) { console.note(message); });
}

void Scripts::start() {
    if (!job_.program.empty())
        program_.emplace(job_.program);
}

std::optional<std::string> Scripts::line_for(const panel::Event& event) {
    if (job_.listening.form == EventForm::as_text)
        return event_lines_.line_for(event);
    return job_.listening.form == EventForm::json ? to_text(to_json(event)) : to_line(event);
}

void Scripts::pass_on(const std::string& event_line) {
    if (!program_)
        return console_.print(event_line + "\n");
    const bool is_dropped = !program_->tell(event_line);
    if (is_dropped && !std::exchange(has_dropped_events_, true))
        console_.warn("the program does not read its standard input, so events are dropped");
}

void Scripts::tell(panel::Event event, Time now) {
    if (!debouncer_.counts(event, now))
        return;
    ++events_told_;
    if (!job_.listening.is_replay)
        event.time = timestamp();
    const bool is_withheld = event.secrecy == panel::Secrecy::published && !program_;
    if (const std::optional<std::string> line = line_for(event); line && !is_withheld)
        pass_on(*line);
    if (runner_ && job_.listening.latest)
        runner_->drop_outdated_by(event);
    if (runner_)
        runner_->submit(std::move(event));
}

void Scripts::watch(os::Waiter& waiter, bool has_room, Time now) const {
    if (program_)
        program_->watch_input(waiter);
    if (!has_room)
        return;
    if (program_)
        program_->watch_output(waiter);
    waiter.watch(exec_pipe_.reader.handle());
    if (input_lines_.holds_empty_line())
        waiter.wake_at(release_at_);
    if (input_ && os::may_read(*input_))
        waiter.watch(*input_);
    else if (input_) // we are in the background, and nothing wakes us when that changes
        waiter.wake_at(now + 1s);
}

void Scripts::step(const os::Waiter& waiter, bool has_room, Time now) {
    if (program_)
        program_->write_some();
    if (!has_room)
        return;
    if (input_ && waiter.ready(*input_))
        read_input(*input_, now);
    if (now >= release_at_)
        input_lines_.release_empty_line();
    if (program_ && !program_->status())
        read_program(*program_, now);
    if (runner_)
        run_commands(*runner_, now);
}

void Scripts::read_input(os::Handle input, Time now) {
    release_at_ = now + panel::TextLines::right_after;
    if (const std::optional<Bytes> bytes = os::read_some(input))
        return input_lines_.feed(*bytes, now);
    input_lines_.finish();
    input_.reset();
}

void Scripts::read_program(Program& program, Time now) {
    input_lines_.feed(program.read_some(), now);
    if (program.status())
        input_lines_.finish();
}

void Scripts::run_commands(EventRunner& runner, Time now) {
    const bool has_ended = runner.reap();
    if (exec_pipe_.reader)
        exec_lines_.feed(os::read_some(exec_pipe_.reader.handle()).value_or(Bytes()), now);
    if (has_ended)
        exec_lines_.finish();
    runner.start_next();
}

} // namespace idisp::run
