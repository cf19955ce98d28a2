#include "cli/texts.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

/// A recording, as a port that is lost at its end.
class ReplayPort final : public Port {
public:
    explicit ReplayPort(os::Path path) : path_(std::move(path)), file_(os::open_input(path_)) {}

    void write(ByteView /*bytes*/) override {}
    Bytes read(Time deadline) override {
        if (!os::wait_for(handle(), os::Interest::readable, deadline))
            return {};
        auto bytes = os::read_some(handle(), 4096);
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

class ReplayOpener final : public run::Opener {
public:
    explicit ReplayOpener(const os::Path& path) : port_(std::make_unique<ReplayPort>(path)) {}

    os::Path main_port() override { return {}; }
    /// It opens only once.
    run::Opening open(const os::Path& /*port*/, run::Side /*side*/) override {
        return run::Opening::in_a_thread([port = std::make_shared<std::unique_ptr<Port>>(std::move(port_))] {
            if (*port == nullptr)
                throw Error(Status::port, "the recording has ended");
            return run::OpenPort{.port = std::move(*port), .is_instant = true};
        });
    }

private:
    std::unique_ptr<Port> port_;
};

run::Listening listening_of(const Context& context) {
    const Arguments& args = context.args;
    run::Listening listening;
    listening.form = context.json() ? run::EventForm::json : run::EventForm::described;
    if (const auto count = args.integer("count", 1, INT32_MAX))
        listening.count = static_cast<std::size_t>(*count);
    listening.debounce = from_seconds(args.decimal("debounce", 0, 3600).value_or(0));
    listening.exec = args.value("exec").value_or("");
    listening.exec_output = context.json() ? os::Handle::errors : os::Handle::output;
    listening.latest = args.flag("latest");
    listening.is_replay = args.flag("replay");
    if (args.value("record") == "-")
        throw bad_input("standard output is for the events", "give --record a file");
    if (const auto path = args.value("record"))
        listening.record.emplace(*path);
    return listening;
}

Status follow_events(Context& context) {
    const Arguments& args = context.args;
    for (const char* option : {"texts", "record", "reconnect"})
        if (args.flag("replay") && args.flag(option))
            throw bad_input(std::string("--") + option + " needs a port, and --replay opens none",
                            "leave out one of them");

    if (args.flag("replay") && args.flag("debounce"))
        throw bad_input("--debounce needs the times of events, and a recording has none", "leave out one of them");
    if (args.flag("latest") && !args.flag("exec"))
        context.warn("--latest has no effect without --exec");
    const std::optional<os::Path> layout = args.value("layout");
    run::Job job =
        make_job(args, layout && !args.flag("replay") ? names_for_listening(args, *layout) : given_names(args));
    job.setup.listens = true;
    job.listening = listening_of(context);
    if (args.flag("timeout"))
        job.run_time = timeout_of(args, {});
    if (args.flag("texts"))
        job.input = os::Handle::input;
    if (args.flag("texts") && job.setup.pc_port)
        job.setup.rank = run::Rank::reads_log;
    if (const auto path = args.value("replay")) {
        ReplayOpener opener(*path);
        return run_without_waiting(context, job, opener);
    }
    if (os::is_terminal(os::Handle::output))
        context.note("waiting for events; Ctrl-C ends");
    PortOpener opener(context, PortRole::ext, true);
    return run_without_waiting(context, job, opener);
}

} // namespace

Group monitor_group() {
    return Group::of(
        {"monitor",
         "",
         "Print a display's events as they happen.",
         "Each event is a line, or with --json an object on a line. Either port of the Intelligent Display will "
         "do, but texts need the ext port. Other idisp commands can use the display meanwhile, and this one sends "
         "their texts again when needed. To answer events with one long-lived program, see `idisp run`.",
         Options{{"count", "N", "End after this many events."},
                 {"timeout", "SECONDS", "End after this long in all; with --count, that is exit status 4."},
                 {"exec", "CMD",
                  "Run this shell command for each event, which it finds in IDISP_EVENT_TYPE, _ID, _NAME, _VALUE "
                  "and so on."},
                 {"texts", "",
                  "Also send the `TARGET TEXT` lines of standard input and of --exec's output, again after each "
                  "screen change."},
                 {"debounce", "SECONDS", "Count repeats of an object's event within this time once."},
                 {"latest", "", "Of a slider's events that wait for --exec, run only the newest."},
                 {"record", "FILE", "Keep the raw bytes."},
                 {"replay", "FILE", "Read recorded bytes in place of a port."}} +
             live_options(),
         {"idisp monitor --layout layout.json",
          "idisp monitor --layout layout.json --texts --exec 'echo \"status $IDISP_EVENT_NAME\"'"},
         follow_events});
}

} // namespace idisp::cli
