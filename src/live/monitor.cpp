#include "idisp/live/monitor.hpp"

#include "idisp/base/format.hpp"
#include "idisp/live/debouncer.hpp"
#include "idisp/live/event_runner.hpp"
#include "idisp/live/text_lines.hpp"
#include "idisp/live/text_queue.hpp"
#include "idisp/os/signals.hpp"

namespace idisp::live {
namespace {

constexpr Duration reconnect_interval = 250ms;

/// How long commands and texts that are under way may take once the time is up.
constexpr Duration grace = 3s;

/// A recording, as a port that is lost at its end.
class ReplayPort final : public Port {
public:
    explicit ReplayPort(os::Path path) : path_(std::move(path)), file_(os::open_input(path_)) {}

    void write(ByteView /*bytes*/) override {
        throw bad_input("texts cannot be sent to a recording", "leave out --texts");
    }
    Bytes read(Time /*deadline*/) override {
        auto bytes = os::read_some(handle(), 16384);
        if (!bytes)
            throw Error(Status::port, "the recording has ended");
        return std::move(*bytes);
    }
    void discard_input() override {}
    [[nodiscard]] std::string name() const override { return os::input_name(path_); }
    [[nodiscard]] os::Handle handle() const override { return file_.handle(); }

private:
    os::Path path_;
    os::Descriptor file_;
};

class Loop {
public:
    Loop(const Monitor& options, const Family& family)
        : options_(options), family_(family), input_open_(options.read_texts) {
        if (!options.exec.empty() && options.read_texts) {
            exec_pipe_ = os::make_pipe();
            os::make_nonblocking(exec_pipe_.reader.handle());
        }
        if (!options.exec.empty())
            runner_.emplace(options.exec, exec_pipe_.writer ? exec_pipe_.writer.handle() : options.exec_output,
                            options.notice);
    }

    Status run() {
        connect();
        texts_.emplace(family_, options_.pacing(), options_.warn);
        listen_until_ = clock_.now() + options_.least_time();
        for (const SetText& text : options_.first_texts)
            texts_->submit(text);
        while (!finished()) {
            if (os::stop_requested() && options_.on_event && !options_.count)
                return Status::done; // the usual way to end a monitor
            os::throw_if_stopped();
            try {
                step();
            } catch (const Error& error) {
                if (error.status() == Status::reader_gone)
                    return Status::done;
                if (error.status() != Status::port || !(options_.reconnect || options_.replay))
                    throw;
                disconnect(error);
            }
        }
        if (options_.count && events_ < *options_.count)
            throw too_few_events();
        return options_.on_event ? Status::done : refused_;
    }

private:
    [[nodiscard]] bool listening() const {
        return !replay_ended_ && clock_.now() < end_ && (!options_.count || events_ < *options_.count);
    }

    [[nodiscard]] bool finished() const {
        const Time now = clock_.now();
        const bool busy = (runner_ && !runner_->idle()) || (session_ && texts_->has_changes());
        if (options_.on_event)
            return !listening() && (!busy || now - grace >= end_);
        return !input_open_ && !busy && now >= std::max(texts_->free_at(), listen_until_);
    }

    [[nodiscard]] Time next_deadline() const {
        const Time now = clock_.now();
        Time deadline = session_ ? std::min(session_->flush_due(), texts_->due(now)) : replay_ended_ ? never : retry_at_;
        for (const Time time :
             {end_, end_ == never ? never : end_ + grace, texts_->free_at(), listen_until_, release_at_})
            deadline = time > now ? std::min(deadline, time) : deadline;
        return input_open_ && !os::may_read(options_.input) ? std::min(deadline, now + 1s) : deadline;
    }

    void step() {
        if (options_.on_event ? !listening() : !input_open_) // or the repeats would keep the run from ending
            texts_->stop_repeating();
        // A recording can wait for the commands, so that none of its events is dropped.
        const bool wants_bytes = port_ && !(options_.replay && ((runner_ && !runner_->idle()) || !listening()));
        os::Waiter waiter;
        waiter.watch(os::signal_handle());
        waiter.watch(wants_bytes ? port_->handle() : os::Handle::none);
        waiter.watch(input_open_ && listening() && os::may_read(options_.input) ? options_.input : os::Handle::none);
        waiter.watch(exec_pipe_.reader.handle());
        waiter.watch(options_.on_event ? os::Handle::output : os::Handle::none, os::Interest::closed);
        if (const Time deadline = next_deadline(); !finished())
            waiter.wait(deadline);

        if (waiter.ready(os::Handle::output))
            throw Error(Status::reader_gone, "the reader of the output has gone");
        if (waiter.ready(os::signal_handle()))
            os::clear_signal_handle();
        if (waiter.ready(options_.input))
            read_input();
        if (clock_.now() >= release_at_)
            input_lines_.release_empty_line();
        if (port_ && waiter.ready(port_->handle()))
            read_port();
        else if (session_ && clock_.now() >= session_->flush_due() && wants_bytes)
            session_->flush();
        if (!port_ && !replay_ended_ && clock_.now() >= retry_at_)
            connect();
        run_commands();
        send_text();
    }

    void connect() {
        try {
            port_ = options_.replay ? std::make_unique<ReplayPort>(*options_.replay) : options_.open();
        } catch (const Error& error) {
            if (!options_.reconnect || error.status() != Status::port)
                throw;
            if (retry_at_ == Time())
                options_.notice(format_text("{}; waiting for it", error.what()));
            retry_at_ = clock_.now() + reconnect_interval;
            return;
        }
        session_ = family_.connect({*port_, clock_, options_.reply_timeout},
                                   [this](Event event) { handle(std::move(event)); });
        if (retry_at_ != Time()) {
            options_.notice(port_->name() + " is back");
            texts_->restore(std::nullopt); // the display may have lost its power too
        }
    }

    void disconnect(const Error& cause) {
        if (session_)
            session_->flush();
        session_.reset();
        port_.reset();
        replay_ended_ = options_.replay.has_value();
        retry_at_ = clock_.now() + reconnect_interval;
        if (runner_)
            runner_->start_next();
        if (!replay_ended_)
            options_.notice(format_text("{}; waiting for it to return", cause.what()));
    }

    void read_port() {
        const Bytes bytes = port_->read(clock_.now());
        session_->receive(bytes);
        const bool doubted = sounds_garbled();
        bytes_ += bytes.size();
        binary_bytes_ += static_cast<std::size_t>(
            std::count_if(bytes.begin(), bytes.end(), [](std::uint8_t byte) { return byte == 0 || byte >= 0x80; }));
        if (sounds_garbled() && !doubted && options_.on_event && !options_.replay)
            options_.notice("bytes are arriving that make no event; check --baud and --protocol");
    }

    /// A log is text, and any protocol would have given an event by now. This is what a wrong baud rate sounds like.
    [[nodiscard]] bool sounds_garbled() const {
        constexpr std::size_t enough_to_judge = 128;
        return events_ == 0 && binary_bytes_ >= enough_to_judge;
    }

    void handle(Event event) {
        texts_->hear(event, clock_.now());
        if (!options_.on_event || !listening() || !debouncer_.counts(event, clock_.now()))
            return;
        ++events_;
        if (!options_.replay)
            event.time = timestamp();
        options_.on_event(event);
        if (runner_ && options_.latest)
            runner_->drop_outdated_by(event);
        if (runner_)
            runner_->submit(std::move(event));
    }

    void read_input() {
        release_at_ = clock_.now() + TextLines::right_after;
        if (const auto bytes = os::read_some(options_.input))
            return input_lines_.feed(*bytes, clock_.now());
        input_lines_.finish();
        input_open_ = false;
    }

    void run_commands() {
        if (!runner_)
            return;
        const bool ended = runner_->reap();
        if (exec_pipe_.reader)
            exec_lines_.feed(os::read_some(exec_pipe_.reader.handle()).value_or(Bytes()), clock_.now());
        if (ended)
            exec_lines_.finish();
        runner_->start_next();
    }

    void send_text() {
        const std::vector<Text> message = session_ ? texts_->take(clock_.now()) : std::vector<Text>();
        if (message.empty())
            return;
        try {
            session_->show(message);
        } catch (const Error& error) {
            const bool passing =
                error.status() == Status::refused || (error.status() == Status::timeout && options_.on_event);
            if (!passing || (!options_.read_texts && options_.first_texts.size() == 1))
                throw;
            refuse(error);
        }
    }

    void refuse(const Error& error) {
        refused_ = error.status();
        options_.complain(error);
    }

    TextLines text_lines() {
        return {options_.target, [this](SetText text) { texts_->submit(std::move(text)); },
                [this](const Error& error) { refuse(error); }};
    }

    [[nodiscard]] Error too_few_events() const {
        const std::string got = format_text("{} of {}", events_, counted(options_.count.value_or(0), "event"));
        if (replay_ended_)
            return {Status::timeout, "the recording ended after " + got, "check --protocol, or lower --count"};
        return {Status::timeout,
                format_text("timed out after {:g} s with {}", to_seconds(options_.run_time.value_or(0s)), got),
                events_ == 0 && bytes_ > 0
                    ? format_text("{} came, but no event: if there were touches, check --baud and --protocol",
                                  counted(bytes_, "byte"))
                    : "touch the display, or raise --timeout"};
    }

    const Monitor& options_;
    const Family& family_;
    os::InterruptGuard guard_;
    SystemClock clock_;
    Time end_ = options_.run_time ? clock_.now() + *options_.run_time : never;
    Time listen_until_;
    Time retry_at_;
    Time release_at_;
    Debouncer debouncer_{options_.debounce};
    std::unique_ptr<Port> port_;
    std::unique_ptr<Session> session_;
    std::optional<TextQueue> texts_;
    os::Pipe exec_pipe_;
    std::optional<EventRunner> runner_;
    TextLines input_lines_ = text_lines();
    TextLines exec_lines_ = text_lines();
    bool input_open_;
    bool replay_ended_ = false;
    std::size_t events_ = 0;
    std::size_t bytes_ = 0;
    std::size_t binary_bytes_ = 0;
    Status refused_ = Status::done;
};

} // namespace

Status Monitor::run(const Family& family) const {
    return Loop(*this, family).run();
}

} // namespace idisp::live
