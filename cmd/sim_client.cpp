#include "sim_client.hpp"

#include "cli/connect.hpp"
#include "cli/options.hpp"
#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/layout/live_text.hpp"

namespace idisp::cli {

std::string ask_simulator(Context& context, Words request, When when) {
    const auto folder = context.args.flag("dir") ? context.args.value("dir") : os::variable("IDISP_SIM");
    if (!folder)
        throw Error(Status::port, "no simulator is named: IDISP_SIM is not set",
                    "run this under `idisp sim -- COMMAND`, or give the simulator's --dir");
    const bool waits = when == When::after_input && context.args.flag("wait");
    request.emplace_back(when == When::at_once ? "peek" : waits ? "wait" : "now");
    return host::request(*folder, request, when == When::at_once ? 30s : timeout_of(context.args, waits ? 30s : 10min));
}

Options simulator_options() {
    return {{"dir", "DIR", "The simulator's folder. Default: IDISP_SIM."},
            {"timeout", "SECONDS", "Give up after this long."}};
}

Option layout_option() {
    return {"layout", "FILE", "Take names from this layout."};
}

std::optional<layout::Layout> layout_of(const Arguments& arguments) {
    return arguments.parsed("layout", [&](std::string_view path) {
        return layout::read_for_running(os::Path(path), firmware_of(arguments));
    });
}

SimulatorState SimulatorState::ask(Context& context, When when) {
    Source source("the simulator's state", as_bytes(ask_simulator(context, {"state"}, when)));
    return {parse_json(source)};
}

std::string SimulatorState::word(std::string_view key) const {
    const Json* value = json.find(key);
    return value != nullptr && value->as<std::string>() != nullptr ? *value->as<std::string>() : "";
}

std::size_t SimulatorState::screen() const {
    for (const char* key : {"screen", "page"})
        if (const Json* number = json.find(key))
            return static_cast<std::size_t>(whole_number(*number).value_or(0));
    throw bad_input(format_text("the {} simulator has no screens or labels", word("protocol")),
                    "`idisp sim expect image` works with it");
}

std::string SimulatorState::read(const layout::LiveTarget& target) const {
    const Json* texts = json.find("texts");
    const SimulatorState labels{texts != nullptr ? *texts : Json()};
    return layout::readable_text(target, to_cp437(labels.word(std::to_string(number_of(target.id)))));
}

std::string not_on_screen(const layout::Layout& layout, std::size_t shown, const std::string& name) {
    return format_text("the display shows screen {}, and {} is not on it", layout.describe_screen(shown), quote(name));
}

} // namespace idisp::cli
