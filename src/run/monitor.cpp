#include "idisp/run/monitor.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/targets.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/panel/debouncer.hpp"
#include "idisp/panel/event_runner.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/run/ports.hpp"
#include "idisp/run/program.hpp"

namespace idisp::run {
namespace {

/// How long commands, texts and borrowers that are under way may take once the time is up, or a signal has come.
constexpr Duration grace = 3s;
/// A program that prints nothing but wrong lines gets this many complaints, and then one a second.
constexpr int most_complaints_at_once = 20;
/// Each is reported once, and those after this many not at all.
constexpr std::size_t most_unknown_names = 1000;

/// The scripts' side of the loop: where texts come from, where events go, and when it ends.
class Loop {
public:
    explicit Loop(const Monitor& options) : options_(options), input_open_(options.read_texts) {
        if (!options.exec.empty() && options.read_texts) {
            exec_pipe_ = os::make_pipe();
            os::make_nonblocking(exec_pipe_.reader.handle());
        }
        if (!options.exec.empty())
            runner_.emplace(options.exec, exec_pipe_.writer ? exec_pipe_.writer.handle() : options.exec_output,
                            options.notice);
    }

    Status run() {
        ports_.connect();
        for (const panel::SetText& text : options_.first_texts)
            ports_.submit(text);
        if (!options_.program.empty())
            program_.emplace(options_.program);
        try {
            while (!finished() && !os::stop_requested())
                step();
        } catch (const Error& error) {
            if (error.status() == Status::reader_gone)
                return Status::done;
            if (error.status() != Status::interrupted)
                throw;
        }
        return os::stop_requested() ? status_when_stopped() : status_when_finished();
    }

private:
    Status status_when_stopped() {
        end_ = os::now();
        while (ports_.is_lent() && os::now() < end_ + grace)
            step();
        if (!options_.listens() || options_.count)
            throw interrupted();
        return Status::done; // the usual way to end a monitor
    }

    [[nodiscard]] Status status_when_finished() const {
        if (program_)
            return static_cast<Status>(program_->status().value_or(0));
        if (options_.count && events_ < *options_.count)
            throw too_few_events();
        return options_.listens() ? Status::done : refused_;
    }

    [[nodiscard]] bool listening() const {
        const bool has_enough = options_.count && events_ >= *options_.count;
        const bool program_ended = program_ && program_->status();
        return !ports_.recording_has_ended() && os::now() < end_ && !has_enough && !program_ended;
    }

    [[nodiscard]] bool finished() const {
        if (ports_.is_lent())
            return false;
        const Time now = os::now();
        const bool busy = (runner_ && !runner_->idle()) || ports_.has_unsent_texts();
        if (options_.on_event)
            return !listening() && (!busy || now - grace >= end_);
        const bool has_input = program_ ? listening() : input_open_;
        return !has_input && !busy && now >= ports_.done_at();
    }

    [[nodiscard]] Time next_deadline(bool hears_ports) const {
        const Time now = os::now();
        Time deadline = hears_ports ? ports_.due() : never;
        for (const Time time : {end_, end_ == never ? never : end_ + grace, ports_.done_at(), release_at_})
            deadline = time > now ? std::min(deadline, time) : deadline;
        return input_open_ && !os::may_read(options_.input) ? std::min(deadline, now + 1s) : deadline;
    }

    void step() {
        if (options_.listens() ? !listening() : !input_open_)
            ports_.wind_down();
        // A recording can wait for the commands, so that none of its events is dropped.
        const bool hears_ports = !options_.replay || (listening() && (!runner_ || runner_->idle()));
        os::Waiter waiter;
        waiter.watch(os::signal_handle());
        if (hears_ports)
            ports_.watch(waiter);
        if (program_)
            program_->watch(waiter);
        if (input_open_ && listening() && os::may_read(options_.input))
            waiter.watch(options_.input);
        waiter.watch(exec_pipe_.reader.handle());
        if (options_.on_event && !os::stop_requested())
            waiter.watch(os::Handle::output, os::Interest::closed);
        if (const Time deadline = next_deadline(hears_ports); !finished())
            waiter.wait(deadline);

        if (waiter.ready(os::Handle::output))
            throw Error(Status::reader_gone, "the reader of the output has gone");
        if (waiter.ready(os::signal_handle()))
            os::clear_signal_handle();
        if (waiter.ready(options_.input))
            read_input();
        if (os::now() >= release_at_)
            input_lines_.release_empty_line();
        if (hears_ports)
            ports_.listen(waiter);
        talk_to_program();
        run_commands();
        ports_.send_text();
    }

    void handle(panel::Event event) {
        if (!options_.listens() || !listening() || !debouncer_.counts(event, os::now()))
            return;
        ++events_;
        if (!options_.replay)
            event.time = timestamp();
        if (options_.on_event)
            options_.on_event(event);
        if (const auto line = program_ ? options_.line_for(event) : std::nullopt; line && program_)
            if (!program_->tell(*line) && !std::exchange(has_dropped_events_, true))
                options_.warn("the program does not read its standard input, so events are dropped");
        if (runner_ && options_.latest)
            runner_->drop_outdated_by(event);
        if (runner_)
            runner_->submit(std::move(event));
    }

    void read_input() {
        release_at_ = os::now() + panel::TextLines::right_after;
        if (const auto bytes = os::read_some(options_.input))
            return input_lines_.feed(*bytes, os::now());
        input_lines_.finish();
        input_open_ = false;
    }

    void talk_to_program() {
        if (!program_ || program_->status())
            return;
        input_lines_.feed(program_->exchange(), os::now());
        if (program_->status())
            input_lines_.finish();
    }

    void run_commands() {
        if (!runner_)
            return;
        const bool ended = runner_->reap();
        if (exec_pipe_.reader)
            exec_lines_.feed(os::read_some(exec_pipe_.reader.handle()).value_or(Bytes()), os::now());
        if (ended)
            exec_lines_.finish();
        runner_->start_next();
    }

    /// A text that was not taken ends the run if it was the only one, or if nobody waits for the display to come back.
    void refuse_at_display(const Error& error) {
        const bool is_only_text = !options_.read_texts && options_.first_texts.size() == 1;
        if (is_only_text || (error.status() == Status::timeout && !options_.listens()))
            throw error;
        refuse(error);
    }

    void refuse(const Error& error) {
        refused_ = error.status();
        const Time now = os::now();
        if (dynamic_cast<const layout::UnknownName*>(&error) != nullptr) {
            if (unknown_names_.size() >= most_unknown_names || !unknown_names_.insert(error.what()).second)
                return;
        }
        if (program_ && complaints_fade_at_ > now + most_complaints_at_once * 1s)
            return;
        complaints_fade_at_ = std::max(complaints_fade_at_, now) + 1s;
        options_.complain(error);
    }

    panel::TextLines text_lines() {
        return {options_.target, [this](const panel::SetText& text) { ports_.submit(text); },
                [this](const Error& error) { refuse(error); }};
    }

    [[nodiscard]] Error too_few_events() const {
        const std::string got = format_text("{} of {}", events_, counted(options_.count.value_or(0), "event"));
        if (ports_.recording_has_ended())
            return {Status::timeout, "the recording ended after " + got, "check --protocol, or lower --count"};
        return {Status::timeout,
                format_text("timed out after {:g} s with {}", to_seconds(options_.run_time.value_or(0s)), got),
                events_ == 0 && ports_.bytes_heard() > 0
                    ? format_text("{} came, but no event: if there were touches, check --baud and --protocol",
                                  counted(ports_.bytes_heard(), "byte"))
                    : "touch the display, or raise --timeout"};
    }

    const Monitor& options_;
    os::InterruptGuard guard_;
    Time end_ = options_.run_time ? os::now() + *options_.run_time : never;
    Time release_at_;
    Time complaints_fade_at_;
    std::set<std::string> unknown_names_;
    panel::Debouncer debouncer_{options_.debounce};
    std::optional<Program> program_; ///< Stopped after the ports are closed, as it may use them to say goodbye.
    Ports ports_{options_, end_, [this](panel::Event event) { handle(std::move(event)); },
                 [this](const Error& error) { refuse_at_display(error); }};
    os::Pipe exec_pipe_;
    std::optional<panel::EventRunner> runner_;
    panel::TextLines input_lines_ = text_lines();
    panel::TextLines exec_lines_ = text_lines();
    bool input_open_;
    bool has_dropped_events_ = false;
    std::size_t events_ = 0;
    Status refused_ = Status::done;
};

} // namespace

Status Monitor::run() const {
    return Loop(*this).run();
}

} // namespace idisp::run
