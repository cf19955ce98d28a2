#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/host/control.hpp"

namespace idisp::cli {
namespace {

std::string ask(Context& context, const Words& arguments) {
    const auto folder = context.args.flag("dir") ? context.args.value("dir") : os::variable("IDISP_SIM");
    if (!folder)
        throw Error(Status::port, "no simulator is named: IDISP_SIM is not set",
                    "run this under `idisp sim -- COMMAND`, or give the simulator's --dir");
    Words request{context.args.command->verb()};
    request.insert(request.end(), arguments.begin(), arguments.end());
    request.emplace_back(context.args.flag("wait") ? "wait" : "now");
    return host::request(*folder, request, timeout_of(context.args, context.args.flag("wait") ? 30s : 10min));
}

Status act(Context& context) {
    ask(context, context.args.operands);
    context.result(Json::object({{"ok", true}}));
    return Status::done;
}

Status screenshot(Context& context) {
    const os::Path output = context.checked_output(context.args.operands[0]);
    Context::refuse_terminal(output);
    os::write_file(output, as_bytes(ask(context, {})));
    context.result(Json::object({{"ok", true}, {"output", output}}));
    return Status::done;
}

Status state(Context& context) {
    context.print(ask(context, {}) + "\n");
    return Status::done;
}

} // namespace

Commands sim_requests() {
    const Options where{{"dir", "DIR", "The simulator's folder. Default: IDISP_SIM."},
                        {"timeout", "SECONDS", "Give up after this long."}};
    const Options waiting = Options{{"wait", "", "First wait until an `idisp monitor` is listening."}} + where;
    const std::string in_order = "It acts after the input received so far.";
    return {
        {"sim touch",
         "X Y",
         "Touch the running simulator's screen.",
         in_order,
         waiting,
         {"idisp sim touch 80 270"},
         act},
        {"sim screenshot",
         "PNG",
         "Write the running simulator's screen to a file.",
         in_order,
         where,
         {"idisp sim screenshot now.png"},
         screenshot},
        {"sim state",
         "",
         "Print what the running simulator holds, as JSON.",
         in_order,
         where,
         {"idisp sim state"},
         state},
        {"sim emit",
         "EVENT...",
         "Have a WINSTAR or TOPWAY simulator send an event.",
         "WINSTAR: page N, value ID N, text ID TEXT. TOPWAY: key PAGE ID and touch X Y, which are pressed and then "
         "released unless a last word says "
         "which; value ADDRESS N; text ADDRESS TEXT.",
         waiting,
         {"idisp sim --protocol winstar -- idisp sim emit value 1 50"},
         act},
        {"sim reset", "", "Press the running simulator's reset button.", "", where, {"idisp sim reset"}, act},
        {"sim unplug",
         "",
         "Pull the running simulator's cables.",
         "Its ports disappear until `sim plug`.",
         waiting,
         {"idisp sim unplug"},
         act},
        {"sim plug", "", "Plug the running simulator in again.", "", where, {"idisp sim plug"}, act},
    };
}

} // namespace idisp::cli
