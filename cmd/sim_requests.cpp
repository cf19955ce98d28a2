#include "cli/connect.hpp"
#include "cli/options.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/simulator/control.hpp"
#include "idisp/simulator/named_view.hpp"
#include "sim_client.hpp"

namespace idisp::cli {
namespace {

std::string ask(Context& context, const Words& arguments) {
    Words request{context.args.command->verb()};
    request.insert(request.end(), arguments.begin(), arguments.end());
    return ask_simulator(context, std::move(request));
}

/// The x at which a slider gives what --value or --scaled asks for, or comes nearest to it.
int x_to_touch(Context& context, const layout::SliderScale& slider, Rect box) {
    const layout::Range range = slider.range.value_or(layout::Range());
    const auto value = context.args.integer("value", 0, 100);
    if (const auto scaled = context.args.decimal("scaled", range.lowest(), range.highest()))
        return slider.x_at_share(range.share_of(*scaled));
    if (!value)
        return slider.x_at_share(0.5);
    const int x = slider.x_for_value(*value, box.right());
    const int given = slider.corrected(slider.value_at(x));
    if (std::abs(given - *value) > 1)
        context.warn(format_text("the nearest value that this slider gives is {}", given));
    return x;
}

Point point_of(Context& context, const std::string& name) {
    const auto path = context.args.value("layout");
    if (!path)
        throw bad_input(format_text("{} needs a Y, or a layout to be looked up in", quote(name)),
                        "write X Y, or add --layout FILE");
    Source source = layout::open_layout(*path);
    const layout::SymbolTable symbols =
        layout::compile(source, os::folder_of(*path), {.firmware = firmware_of(context.args)}).symbols;
    const std::vector<const layout::Symbol*> found = symbols.touchables(name);
    const bool is_slider =
        std::any_of(found.begin(), found.end(), [](const auto* one) { return one->slider.has_value(); });
    if ((context.args.flag("value") || context.args.flag("scaled")) && !is_slider)
        throw bad_input(format_text("{} is not a slider, and so has no value", quote(name)),
                        "leave out --value and --scaled");
    const SimulatorState state = SimulatorState::ask(context, When::after_input);
    if (!protocols::find_protocol(state.word("protocol")).has_layouts)
        throw bad_input("layouts are for the idisplay protocol",
                        "see `idisp sim emit --help` for this display's events");
    const auto here = std::find_if(found.begin(), found.end(),
                                   [&](const auto* one) { return one->screen == state.screen_of(symbols); });
    if (here == found.end())
        throw Error(Status::refused, not_on_screen(symbols, state.screen_of(symbols), name),
                    format_text("go to screen {} first", symbols.describe_screen(found.front()->screen)));
    const layout::Symbol& symbol = **here;
    const Rect box = symbol.box.intersect(intelligent::screen_area);
    Point point{box.x + box.width / 2, box.y + box.height / 2};
    if (auto slider = symbol.slider) {
        slider->skewed =
            intelligent::find_firmware(state.word("firmware")).skews_slider_value; // which may not be the layout's
        point.x = x_to_touch(context, *slider, symbol.box);
    }
    return point;
}

/// With a file of names.
Status touch_name(Context& context, const std::string& spelt) {
    const protocols::PlaceNames names = names_file_of(context.args).places;
    const protocols::Name* name = find_name(names, spelt);
    if (name == nullptr)
        throw bad_input(format_text("{} is not a name", quote(spelt)), "for a place without one, use `idisp sim emit`");
    const SimulatorState state = SimulatorState::ask(context, When::after_input);
    const auto entered = context.args.flag("scaled") ? context.args.value("scaled") : context.args.value("value");
    Words request = simulator::NamedView(protocol_of(context.args), state.json).touch(*name, spelt, entered);
    request.insert(request.begin(), "emit");
    ask_simulator(context, request);
    return context.succeed();
}

Status touch(Context& context) {
    Words where = context.args.operands;
    if (where.size() == 1 && has_file_of_names(context.args))
        return touch_name(context, where[0]);
    if (where.size() == 1) {
        const Point point = point_of(context, where[0]);
        where = {std::to_string(point.x), std::to_string(point.y)};
    } else if (context.args.flag("value") || context.args.flag("scaled")) {
        throw bad_input("--value and --scaled are for a slider's name, not for X and Y",
                        "write: idisp sim touch NAME --value N --layout FILE");
    }
    ask(context, where);
    return context.succeed();
}

Status act(Context& context) {
    ask(context, context.args.operands);
    return context.succeed();
}

Status screenshot(Context& context) {
    const os::Path output = context.checked_output(context.args.operands[0]);
    Context::refuse_terminal(output);
    os::write_file(output, as_bytes(ask(context, {})));
    return context.succeed({{"output", output}});
}

void replace_texts(Json& state, Json texts) {
    state.remove("texts");
    state.add("texts", std::move(texts));
}

Json readings_by_name(const Arguments& args, const Json& state) {
    const protocols::PlaceNames names = names_file_of(args).places;
    const simulator::NamedView view(protocol_of(args), state);
    Json texts = Json::object();
    for (const auto& [spelt, name] : names)
        if (name.place.kind != protocols::PlaceKind::key)
            texts.add(spelt, view.reading(name));
    return texts;
}

Status print_state(Context& context) {
    const layout::SymbolTable symbols = symbols_of(context.args);
    SimulatorState state = SimulatorState::ask(context, When::after_input);
    if (state.json.find("screen") != nullptr && state.screen_of(symbols) < symbols.screens().size()) {
        Json texts = Json::object();
        for (const auto& [name, symbol] : symbols.live_symbols_on(state.screen_of(symbols)))
            texts.add(name, symbol.shape->reading(state.view_of(symbol), symbol.row));
        state.json.add("screen_name", symbols.screens()[state.screen_of(symbols)].name);
        replace_texts(state.json, std::move(texts));
    }
    if (has_file_of_names(context.args))
        replace_texts(state.json, readings_by_name(context.args, state.json));
    context.print(to_text(state.json, JsonStyle::indented) + "\n");
    return Status::done;
}

} // namespace

Commands sim_requests() {
    const Options where = simulator_options();
    const Options waiting = Options{{"wait", "", "First wait until a program has opened a port to read it."}} + where;
    const std::string in_order = "The simulator first handles all the input that it has received.";
    return {
        {"sim touch",
         "NAME|X [Y]",
         "Touch the running simulator's screen.",
         "With --layout, NAME is a button, which is touched in its middle, or a slider. With a file of names it is a "
         "key, or a variable in which --value is entered. " +
             in_order,
         Options{layout_option(),
                 {"value", "N", "Touch a slider where it gives this value, from 0 to 100, or enter it in a variable."},
                 {"scaled", "N", "Touch a slider at this place between its min and max."}} +
             waiting,
         {"idisp sim touch start --layout layout.json", "idisp sim touch 80 270"},
         touch},
        sim_expect(),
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
         "Its texts are what can be read in each label, by id or, with --layout, by name. " + in_order,
         Options{layout_option()} + where,
         {"idisp sim state --layout layout.json"},
         print_state},
        {"sim emit",
         "EVENT...",
         "Act as the user of a simulated display that has a file of names.",
         "All take page N, value PLACE N and text PLACE TEXT, where a WINSTAR's PLACE is an id. TOPWAY and Nextion "
         "also take "
         "key PAGE ID and touch X Y, which are pressed and then released unless a last word says which. A Nextion also "
         "takes sleep, wake and print HEX, and a component's ID behind its value or text.",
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
