#include "idisp/run/loop/job.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/run/loop/complaints.hpp"
#include "idisp/run/loop/recording.hpp"
#include "idisp/run/loop/scripts.hpp"
#include "idisp/run/loop/services.hpp"
#include "idisp/run/sharing/client.hpp"
#include "idisp/simulator/control.hpp"

namespace idisp::run {
namespace {

/// How long commands, values, passthroughs and output that are under way may take once the time is up, or a signal has
/// come.
constexpr Duration grace = 3s;
/// While values are taken off the display, the next message must follow within this time, beside a chosen interval.
constexpr Duration longest_pause = 5s;

/// Joins a job's scripts and its services to its client. This is the only place where a running command waits.
class Loop {
public:
    Loop(const Job& job, Opener& opener, Console& console, LayoutDeployer* deployer)
        : job_(job), console_(console), deployer_(deployer), client_(job.setup, opener, deployer, os::now()) {}

    Status run() {
        try {
            begin();
            work();
            stop_services();
            stop_panel(scripts_.program_status() == 0);
            finish();
        } catch (const Error& error) {
            stop_services();
            stop_panel(false);
            wait_while_values_go_out();
            leave();
            if (error.status() == Status::reader_gone)
                return Status::done;
            if (error.status() != Status::interrupted || !has_begun_)
                throw;
        }
        if (!client_.has_shown_all())
            console_.note("the command has ended before its last values were shown");
        return os::stop_requested() ? status_when_stopped() : status_when_finished();
    }

private:
    /// Waits until the port has been tried, and the first deploy has ended.
    void begin() {
        step_while([&] { return !port_; });
        if (deployer_ == nullptr)
            return;
        deployer_->start();
        // A signal does not end this wait: the deployer notices it too, and first leaves the display in order.
        while (!deployer_->has_deployed())
            step();
        os::throw_if_stopped();
        start_scripts();
    }

    void start_scripts() {
        services_.start(os::now());
        for (const panel::Line& value : job_.first_values)
            client_.give(value);
        scripts_.start();
        has_begun_ = true;
        tell_simulator();
    }

    void work() {
        step_while([&] { return job_.setup.listens ? is_listening() : scripts_.has_input(); });
        scripts_.stop_reading_input();
        step_while([&] { return scripts_.has_commands() && has_grace_left(); });
    }

    /// A command that listens does not wait for a lost port just to show its last values.
    void finish() {
        client_.end(Ending::when_shown);
        step_while([&] {
            const bool gives_up_on_port = job_.setup.listens && !is_port_open();
            return !client_.has_ended() && has_grace_left() && !gives_up_on_port;
        });
        leave();
        step_while([&] { return !console_.is_written() && has_grace_left(); });
    }

    /// Ends the client. A command that has a passthrough may finish first, but after a signal only within `grace`.
    void leave() {
        client_.end(Ending::soon);
        Time give_up_at = never;
        while (!client_.has_ended()) {
            if (os::stop_requested())
                give_up_at = std::min(give_up_at, os::now() + grace);
            if (os::now() >= give_up_at)
                client_.end(Ending::at_once);
            step_only_client(os::now() < give_up_at ? give_up_at : never);
        }
    }

    /// Saves the panel's state one last time.
    void stop_services() {
        services_.stop(os::now());
        const Time deadline = os::now() + grace;
        while (services_.awaits_state() && os::now() < deadline)
            step_while_ending(deadline);
        services_.finish();
    }

    /// Takes the values off the display that nobody could keep true after this run. A program that has succeeded may
    /// have been run just to show its values, so those stay.
    void stop_panel(bool program_has_succeeded) {
        if (!has_begun_ || !is_run(job_.setup.rank))
            return;
        using panel::Withdrawal;
        client_.stop_panel({program_has_succeeded ? Withdrawal::broker_values : Withdrawal::also_values_with_stale});
    }

    /// It gives up on a display that takes no messages.
    void wait_while_values_go_out() {
        const Duration patience = longest_pause + job_.setup.session.interval.value_or(0s);
        Time deadline = os::now() + patience;
        while (is_run(job_.setup.rank) && !client_.has_shown_all() && is_port_open() && os::now() < deadline) {
            const std::size_t waiting = client_.places_waiting();
            if (!step_while_ending(deadline))
                return;
            if (client_.places_waiting() < waiting)
                deadline = os::now() + patience;
        }
    }

    /// It ignores events, and errors that would end the job. False after such an error, or if the display is silent.
    bool step_while_ending(Time deadline) {
        bool is_well = true;
        for (const Packet& packet : step_only_client(deadline)) {
            const auto* complaint = std::get_if<Complaint>(&packet);
            const bool is_fatal = complaint != nullptr && complaints_.ends_the_job(*complaint);
            if (!is_fatal && !std::holds_alternative<panel::Event>(packet))
                hear(packet);
            if (is_fatal || (complaint != nullptr && complaint->status == Status::timeout))
                is_well = false;
        }
        return is_well;
    }

    std::vector<Packet> step_only_client(Time deadline) {
        os::Waiter waiter;
        waiter.watch(os::signal_handle());
        client_.watch(waiter, os::now());
        waiter.wait(deadline);
        os::clear_signal_handle();
        return client_.step(os::now());
    }

    void step_while(const std::function<bool()>& condition) {
        for (;;) {
            os::throw_if_stopped();
            if (!condition())
                return;
            step();
        }
    }

    void step() {
        // A replay pauses for the commands of --exec and for the reader of the output, so that no event is dropped.
        const bool is_paused =
            job_.listening.is_replay && is_listening() && (!console_.is_written() || scripts_.has_commands());
        const os::Waiter waiter = wait(is_paused);
        if (prints_events() && waiter.ready(os::Handle::output) &&
            os::wait_for(os::Handle::output, os::Interest::closed, {}))
            throw Error(Status::reader_gone, "the reader of the output has gone");
        now_ = os::now();
        console_.write_some();
        if (!is_paused)
            for (const Packet& packet : client_.step(now_))
                hear(packet);
        if (has_begun_)
            scripts_.step(waiter, client_.has_room(), now_);
        services_.step(now_);
        if (recording_)
            recording_->write_some();
    }

    os::Waiter wait(bool is_paused) {
        const Time now = os::now();
        os::Waiter waiter;
        waiter.watch(os::signal_handle());
        console_.watch(waiter);
        if (recording_)
            recording_->watch(waiter);
        if (!is_paused)
            client_.watch(waiter, now);
        if (has_begun_)
            scripts_.watch(waiter, client_.has_room(), now);
        else if (deployer_ != nullptr)
            waiter.wake_at(now + LayoutDeployer::look_interval);
        services_.watch(waiter, now);
        if (prints_events())
            waiter.watch(os::Handle::output, os::Interest::closed);
        if (end_ != never && has_grace_left())
            waiter.wake_at(now_ < end_ ? end_ : end_ + grace);
        waiter.wait();
        if (waiter.ready(os::signal_handle()))
            os::clear_signal_handle();
        return waiter;
    }

    void hear(const Packet& packet) {
        const auto* event = std::get_if<panel::Event>(&packet);
        if (event != nullptr && !is_listening())
            return;
        if (event != nullptr)
            scripts_.tell(*event, os::now());
        else if (const auto* state = std::get_if<PortState>(&packet))
            hear_port(*state);
        else if (const auto* data = std::get_if<Data>(&packet))
            record(data->bytes);
        else if (const auto* complaint = std::get_if<Complaint>(&packet))
            hear_complaint(*complaint);
        services_.hear(packet, now_);
    }

    /// The recording is created once the port has opened, so that a wrong port name does not wipe the last one.
    void hear_port(const PortState& state) {
        port_ = state;
        if (state.is_open && job_.listening.record && !recording_)
            recording_.emplace(*job_.listening.record);
        if (!has_begun_ && deployer_ == nullptr)
            start_scripts();
        else
            tell_simulator();
    }

    /// Tells a simulator whether this job listens to it. `sim touch --wait` waits for a listener.
    void tell_simulator() {
        const bool listens_to_simulator = job_.setup.listens && has_begun_ && port_ && !port_->simulator.empty();
        listener_mark_ = listens_to_simulator ? simulator::announce_listener(port_->simulator) : os::Descriptor();
    }

    void record(ByteView bytes) {
        bytes_heard_ += bytes.size();
        if (recording_)
            recording_->add(bytes);
    }

    void hear_complaint(const Complaint& complaint) {
        if (job_.listening.is_replay && complaint.status == Status::port)
            port_ = PortState();
        else
            complaints_.hear(complaint);
    }

    /// A running panel shows the start of a line that is too long.
    void refuse(const Error& error) {
        const auto* too_long = dynamic_cast<const panel::LineTooLong*>(&error);
        if (!job_.setup.listens || too_long == nullptr)
            return complaints_.refuse(error);
        client_.give(too_long->start);
        console_.warn(error.what());
    }

    [[nodiscard]] bool prints_events() const { return job_.setup.listens && job_.program.empty(); }
    [[nodiscard]] bool is_port_open() const { return port_ && port_->is_open; }
    [[nodiscard]] bool recording_has_ended() const { return job_.listening.is_replay && !is_port_open(); }
    [[nodiscard]] bool has_grace_left() const { return now_ - grace < end_; }
    [[nodiscard]] std::size_t events() const { return scripts_.events_told(); }

    [[nodiscard]] bool is_listening() const {
        const bool has_enough = job_.listening.count && events() >= *job_.listening.count;
        return has_begun_ && !scripts_.program_status() && !has_enough && !recording_has_ended() && now_ < end_;
    }

    [[nodiscard]] Status status_when_stopped() const {
        if (!job_.setup.listens || job_.listening.count)
            throw interrupted();
        return Status::done; // the usual way to end a monitor
    }

    [[nodiscard]] Status status_when_finished() const {
        if (const std::optional<int> status = scripts_.program_status())
            return static_cast<Status>(*status);
        if (job_.listening.count && events() < *job_.listening.count)
            throw too_few_events(*job_.listening.count);
        return job_.setup.listens ? Status::done : complaints_.status();
    }

    [[nodiscard]] Error too_few_events(std::size_t wanted) const {
        const std::string got = format_text("{} of {}", events(), counted(wanted, "event"));
        if (recording_has_ended())
            return {Status::timeout, "the recording ended after " + got, "check --protocol, or lower --count"};
        std::string hint = "touch the display, or raise --timeout";
        if (events() == 0 && bytes_heard_ > 0)
            hint = format_text("{} came, but no event: if there were touches, check --baud and --protocol",
                               counted(bytes_heard_, "byte"));
        return {Status::timeout,
                format_text("timed out after {:g} s with {}", to_seconds(job_.run_time.value_or(0s)), got), hint};
    }

    const Job& job_;
    Console& console_;
    LayoutDeployer* deployer_;
    os::InterruptGuard guard_;
    /// The time of the last step. A loop's condition and the deadline of its wait both use this and not the clock, so
    /// that they agree on whether the time is up.
    Time now_ = os::now();
    Time end_ = job_.run_time ? now_ + *job_.run_time : never;

    Scripts scripts_{job_, console_, [this](panel::Line value) { client_.give(std::move(value)); },
                     [this](const Error& error) { refuse(error); }};
    bool has_begun_ = false;
    Client client_;
    Services services_{job_, client_, console_};
    std::optional<PortState> port_; ///< No value until it has been tried.
    os::Descriptor listener_mark_;
    std::optional<Recording> recording_;
    std::size_t bytes_heard_ = 0;
    Complaints complaints_{job_, console_};
};

} // namespace

Status run_job(const Job& job, Opener& opener, Console& console, LayoutDeployer* deployer) {
    return Loop(job, opener, console, deployer).run();
}

} // namespace idisp::run
