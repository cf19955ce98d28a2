#include "cli/texts.hpp"
#include "idisp/serial/open.hpp"

namespace idisp::cli {
namespace {

/// The file is created once the port has opened, so that a wrong port name does not wipe the last recording.
void record_to(const os::Output& output, run::Monitor& monitor) {
    monitor.wrap = [wrap = monitor.wrap, output,
                    file = std::make_shared<os::Descriptor>()](std::unique_ptr<Port> port) {
        if (!*file)
            *file = os::open_log(output);
        return tap_port(wrap(std::move(port)), [path = output.path(), file](Direction direction, ByteView bytes) {
            if (direction == Direction::received && !os::write_all(file->handle(), bytes))
                throw bad_input("cannot write " + path + ": " + os::last_error(), "check the free space");
        });
    };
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
    run::Monitor monitor = make_monitor(context, given_names(args), true);
    monitor.replay = args.value("replay");
    if (const auto count = args.integer("count", 1, INT32_MAX))
        monitor.count = static_cast<std::size_t>(*count);
    if (args.flag("timeout"))
        monitor.run_time = timeout_of(args, {});
    monitor.exec = args.value("exec").value_or("");
    monitor.exec_output = context.json() ? os::Handle::errors : os::Handle::output;
    monitor.read_texts = args.flag("texts");
    monitor.reads_log = monitor.read_texts && monitor.pc_port;
    monitor.debounce = from_seconds(args.decimal("debounce", 0, 3600).value_or(0));
    monitor.latest = args.flag("latest");
    monitor.on_event = [&context](const panel::Event& event) {
        context.print((context.json() ? to_text(to_json(event)) : to_line(event)) + "\n");
    };
    if (const auto path = args.value("record")) {
        if (*path == "-")
            throw bad_input("standard output is for the events", "give --record a file");
        record_to(*path, monitor);
    }
    if (!monitor.replay && os::is_terminal(os::Handle::output))
        context.note("waiting for events; Ctrl-C ends");
    return monitor.run();
}

} // namespace

Group monitor_group() {
    const std::string summary = "Print a display's events as they happen.";
    return {"monitor",
            summary,
            {{"monitor",
              "",
              summary,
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
              follow_events}}};
}

} // namespace idisp::cli
