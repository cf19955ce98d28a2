#pragma once

#include "cli/context.hpp"
#include "idisp/layout/symbols.hpp"

/// What the commands that reach a running simulator share.
namespace idisp::cli {

/// When the simulator carries a request out.
enum class When : std::uint8_t {
    after_input, ///< With --wait, also not before a program listens.
    at_once,
};

std::string ask_simulator(Context& context, Words request, When when = When::after_input);
/// --dir and --timeout.
Options simulator_options();
Option layout_option();
/// Whether --layout is a file of names. The protocol alone does not tell, as IDISP_PROTOCOL may be set for another
/// display than the simulated one.
bool has_file_of_names(const Arguments& arguments);
/// Those of the layout that --layout names, if any.
layout::SymbolTable symbols_of(const Arguments& arguments);

/// What `sim state` prints.
struct SimulatorState {
    Json json;

    static SimulatorState ask(Context& context, When when);
    [[nodiscard]] std::string word(std::string_view key) const { return json[key].string(); }
    /// The screen or page that it shows. Throws if its kind has none.
    [[nodiscard]] std::size_t screen() const;
    /// The same, but a copy that a deploy has added counts as the layout's own screen.
    [[nodiscard]] std::size_t screen_of(const layout::SymbolTable& symbols) const;
    /// What a label of the Intelligent Display shows.
    [[nodiscard]] layout::LabelView view_of(intelligent::ObjectId label) const;
    [[nodiscard]] layout::LabelView view_of(const layout::LiveSymbol& symbol) const;
};

/// Says that the display shows another screen than the one with the object `name`.
std::string not_on_screen(const layout::SymbolTable& symbols, std::size_t shown, const std::string& name);

Command sim_expect();

} // namespace idisp::cli
