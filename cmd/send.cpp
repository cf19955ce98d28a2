#include "cli/texts.hpp"
#include "commands.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/named_targets.hpp"

namespace idisp::cli {
namespace {

Status send(Context& context, const protocols::Request& request) {
    const auto dialect = dialect_of(context.args);
    const std::vector<Bytes> frames = dialect->encode(request);
    if (context.args.flag("dry-run"))
        return print_frames(context, frames);
    perform(context, *dialect, concatenated(frames));
    return context.succeed();
}

/// A value, a page or the brightness goes through the panel, or a running command would put its own older one back.
Status send_through_panel(Context& context, const panel::Value& value) {
    const auto dialect = dialect_of(context.args);
    const std::vector<Bytes> frames = dialect->encode(protocols::request_without_names(value)); // which checks it
    if (context.args.flag("dry-run"))
        return print_frames(context, frames);
    run::Job job = make_job(context.args, {});
    job.first_values = {{value.target, value.text}};
    return send_job(context, std::move(job), PortRole::pc);
}

Status value(Context& context) {
    const Arguments& args = context.args;
    const protocols::PlaceNames names = names_file_of(args).places;
    const protocols::Name* name = find_variable(names, args.operands[0]);
    if (name != nullptr && name->place.kind != protocols::PlaceKind::text)
        return send_operands(context, PortRole::pc);
    const std::string& place = name != nullptr ? name->place.spelling : args.operands[0];
    return send_through_panel(context, {std::string(protocols::number_mark) + place, args.operands[1]});
}

/// The verb is the target: "page" or "brightness".
Status setting(Context& context) {
    panel::Value value{context.args.command->verb(), context.args.operands[0]};
    const std::optional<int> page = panel::find_page(names_file_of(context.args).pages, value.text);
    if (page && value.target == "page")
        value.text = std::to_string(*page);
    return send_through_panel(context, value);
}

Status buzzer(Context& context) {
    using std::chrono::milliseconds;
    const Arguments& args = context.args;
    const int count = args.integer("count", 1, 255).value_or(1);
    return send(context, protocols::Buzz{count, milliseconds(args.integer("on", 1, 25500).value_or(200)),
                                         milliseconds(args.integer("off", 0, 25500).value_or(count > 1 ? 200 : 0)),
                                         args.integer("tone", 1, 100000)});
}

Status clock(Context& context) {
    Words operands = context.args.operands;
    protocols::SetClock request{std::nullopt, DateTime::local_now()};
    if (operands.size() == 2 || (operands.size() == 1 && contains(operands[0], "-"))) {
        request.time = DateTime::parse(operands.back());
        operands.pop_back();
    }
    if (!operands.empty())
        request.target = operands[0];
    return send(context, request);
}

Status state(Context& context) {
    return send(context,
                static_cast<protocols::DeviceState>(choose(context.args.operands[0], {"config", "display"}, "state")));
}

} // namespace

Option dry_run_option() {
    return {"dry-run", "", "Open no port, and print each frame as a line of hex."};
}

Status print_frames(Context& context, const std::vector<Bytes>& frames, Status status) {
    Words lines;
    for (const Bytes& frame : frames)
        lines.push_back(to_hex(frame, " "));
    context.result(Json::object({{"ok", status == Status::done}, {"frames", Json::array_of(lines)}}),
                   join(lines, "\n") + (lines.empty() ? "" : "\n"));
    return status;
}

Group send_group() {
    const Options framed = Options{dry_run_option(), names_option()} +
                           globals({"protocol", "port", "baud", "timeout", "byte-order", "crc"});
    return {"send",
            "Send texts, values or a stream of commands to a display.",
            {send_text(),
             send_texts(),
             send_stream(),
             {"send value",
              "TARGET N",
              "Set a number in a display's project.",
              "TARGET is a name, PAGE.COMPONENT for Nextion, PAGE:OBJECT for WINSTAR, or an address. A TOPWAY's tells "
              "the number's width. A DWIN's number has 16 bits, or with ADDRESS:32 twice that. "
              "A name also takes decimals, states and colours, as its file says.",
              framed,
              {"idisp send --protocol winstar value 0:1 50", "idisp send --protocol topway value 0x080000 -5"},
              value},
             {"send page",
              "N",
              "Show a page of a display's project.",
              "N may be one of the pages that a file of names lists.",
              framed,
              {"idisp send --protocol winstar page 2"},
              setting},
             {"send brightness",
              "PERCENT",
              "Set the backlight of a display with a file of names.",
              "",
              framed,
              {"idisp send --protocol topway brightness 80"},
              setting},
             {"send buzzer",
              "",
              "Sound the buzzer of a WINSTAR, TOPWAY or DWIN.",
              "Times are rounded up to 10 ms for WINSTAR, 100 ms for TOPWAY, and 8 ms for DWIN, which gives one beep.",
              Options{{"count", "N", "How many beeps. Default: 1."},
                      {"on", "MS", "The length of a beep. Default: 200."},
                      {"off", "MS", "The pause after it. Default: 200 between beeps."},
                      {"tone", "HZ", "TOPWAY: the pitch, from 500 to 5000. Default: 2000."}} +
                  framed,
              {"idisp send --protocol winstar buzzer --count 3"},
              buzzer},
             {"send clock",
              "[TARGET] [YYYY-MM-DDTHH:MM:SS]",
              "WINSTAR, TOPWAY: set the clock.",
              "The default is the local time now. Only WINSTAR has a TARGET: its clock object.",
              framed,
              {"idisp send --protocol winstar clock 0:3 2024-09-01T04:05:06", "idisp send --protocol topway clock"},
              clock},
             {"send state",
              "config|display",
              "Set a WINSTAR's state, or with display wake a Nextion.",
              "`send page` does this by itself.",
              framed,
              {"idisp send --protocol winstar state display"},
              state}}};
}

} // namespace idisp::cli
