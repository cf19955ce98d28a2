#include "sim_client.hpp"

#include "cli/connect.hpp"
#include "cli/options.hpp"
#include "idisp/base/fields.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::cli {

std::string ask_simulator(Context& context, Words request, When when) {
    const auto folder = context.args.value_or_variable("dir", "IDISP_SIM");
    if (!folder)
        throw Error(Status::port, "no simulator is named: IDISP_SIM is not set",
                    "run this under `idisp sim -- COMMAND`, or give the simulator's --dir");
    if (when == When::at_once) {
        request.emplace_back("peek");
        return simulator::request(*folder, request, 30s);
    }
    const bool waits = context.args.flag("wait");
    request.emplace_back(waits ? "wait" : "now");
    return simulator::request(*folder, request, timeout_of(context.args, waits ? 30s : 10min));
}

Options simulator_options() {
    return {{"dir", "DIR", "The simulator's folder. Default: IDISP_SIM."},
            {"timeout", "SECONDS", "Give up after this long."}};
}

Option layout_option() {
    return {"layout", "FILE", "Take names from this layout or file of names."};
}

bool has_file_of_names(const Arguments& arguments) {
    const auto path = arguments.value("layout");
    if (!path || protocol_of(arguments).dialect == nullptr)
        return false;
    return !os::is_plain_file(*path) || protocols::options_named_in(layout::open_layout(*path));
}

layout::SymbolTable symbols_of(const Arguments& arguments) {
    const auto path = arguments.value("layout");
    if (!path || has_file_of_names(arguments))
        return {};
    Source source = layout::open_layout(*path);
    return layout::measured_symbols(source, os::folder_of(*path), firmware_of(arguments));
}

SimulatorState SimulatorState::ask(Context& context, When when) {
    Source source("the simulator's state", as_bytes(ask_simulator(context, {"state"}, when)));
    return {parse_json(source)};
}

std::size_t SimulatorState::screen() const {
    for (const char* key : {"screen", "page"})
        if (const Json* number = json.find(key))
            return static_cast<std::size_t>(whole_number(*number).value_or(0));
    throw bad_input(format_text("the {} simulator has no screens or labels", word("protocol")),
                    "`idisp sim expect image` works with it");
}

std::size_t SimulatorState::screen_of(const layout::SymbolTable& symbols) const {
    const bool is_stored = std::cmp_less(screen(), whole_number(json["screens"]).value_or(0));
    return is_stored ? symbols.own_screen(screen()) : screen();
}

layout::LabelView SimulatorState::view_of(intelligent::ObjectId label) const {
    const std::string id = std::to_string(number_of(label));
    layout::LabelView view{.characters = std::string(as_text(to_cp437(json["texts"][id].string()))),
                           .turn = whole_number(json["turns"][id]).value_or(0)};
    if (const Json& fill = json["fills"][id]; !fill.is_null()) {
        view.filled = to_decimal(to_text(fill["share"]));
        view.character_share = to_decimal(to_text(fill["block"])).value_or(0);
    }
    return view;
}

layout::LabelView SimulatorState::view_of(const layout::LiveSymbol& symbol) const {
    return symbol.view([this](intelligent::ObjectId label) { return view_of(label); });
}

std::string not_on_screen(const layout::SymbolTable& symbols, std::size_t shown, const std::string& name) {
    return format_text("the display shows screen {}, and {} is not on it", symbols.describe_screen(shown), quote(name));
}

} // namespace idisp::cli
