#include "cli/connect.hpp"
#include "cli/options.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/compare.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/text_lines.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/simulator/named_view.hpp"
#include "sim_client.hpp"

namespace idisp::cli {
namespace {

/// Looks at the simulator, and says how it is not as expected. Empty if it is.
using Check = std::function<std::string()>;

Status await(
    Context& context, const Check& mismatch, const std::function<void()>& on_failure = [] {}) {
    constexpr Duration interval = 25ms;
    const Duration timeout = timeout_of(context.args, 10s);
    const Time deadline = os::now() + timeout;
    const os::InterruptGuard guard;
    for (std::string found = mismatch(); !found.empty(); found = mismatch()) {
        if (os::now() >= deadline) {
            on_failure();
            throw Error(Status::refused, format_text("after {:g} s, {}", to_seconds(timeout), found),
                        context.args.flag("diff")
                            ? "the pixels that differ are red in " + context.args.value("diff").value_or("")
                            : "`idisp sim screenshot` and `idisp sim state` show what is there");
        }
        os::sleep_unless_signalled(interval);
        os::throw_if_stopped();
    }
    return context.succeed();
}

std::string text_mismatch(const std::string& target, const std::string& shown, const std::string& wanted) {
    return format_text("{} reads {}, not {}", quote(target), quote(shown), quote(wanted));
}

/// A place without a name may hold a number or a text.
Status expect_variable(Context& context, const protocols::ProtocolInfo& protocol, const std::string& target,
                       const std::string& wanted) {
    if (!protocol.has_names())
        throw bad_input(format_text("the {} protocol has no variables", protocol.name), "use `idisp sim expect image`");
    std::vector<protocols::Location> places;
    for (const protocols::PlaceKind kind : {protocols::PlaceKind::value, protocols::PlaceKind::text}) {
        try {
            places.push_back(protocol.dialect({})->locate(kind, target));
        } catch (const Error&) {
            if (kind == protocols::PlaceKind::text && places.empty())
                throw;
        }
    }
    return await(context, [&] {
        const SimulatorState state = SimulatorState::ask(context, When::at_once);
        const simulator::NamedView view(protocol, state.json);
        std::string shown;
        for (const protocols::Location& place : places)
            if (const Json* content = view.content_at(place); content != nullptr && shown != wanted)
                shown = trim(panel::text_of(*content));
        return shown == wanted ? "" : text_mismatch(target, shown, wanted);
    });
}

Status expect_name(Context& context, const protocols::Name& name, const panel::Value& wanted) {
    return await(context, [&] {
        const SimulatorState state = SimulatorState::ask(context, When::at_once);
        const simulator::NamedView view(protocol_of(context.args), state.json);
        return view.shows(name, wanted) ? "" : text_mismatch(wanted.target, view.reading(name), wanted.text);
    });
}

Status expect_text(Context& context, const std::string& name, const std::string& given) {
    const std::string text = panel::without_terminal_codes(given);
    if (has_file_of_names(context.args)) {
        const protocols::PlaceNames names = names_file_of(context.args).places;
        if (const protocols::Name* named = find_variable(names, name))
            return expect_name(context, *named, {name, std::string(trim(text))});
    }
    const SimulatorState first = SimulatorState::ask(context, When::at_once);
    static_cast<void>(first.screen());
    if (const protocols::ProtocolInfo& protocol = protocols::find_protocol(first.word("protocol"));
        !protocol.has_layouts)
        return expect_variable(context, protocol, name, std::string(trim(text)));

    const layout::SymbolTable symbols = symbols_of(context.args);
    const std::vector<layout::LiveSymbol> labels = symbols.live_symbols(name);
    const auto shows_text = [&](const layout::LiveSymbol& label, const layout::LabelView& view) {
        return label.shape->shows(view, {.text = text, .name = name, .id = label.id, .row = label.row});
    };
    shows_text(labels.front(), {}); // a text that it could never show is not worth waiting for
    return await(context, [&]() -> std::string {
        const SimulatorState state = SimulatorState::ask(context, When::at_once);
        for (const layout::LiveSymbol& label : labels) {
            if (!label.is_on(state.screen_of(symbols)))
                continue;
            const layout::LabelView view = state.view_of(label);
            return shows_text(label, view) ? "" : text_mismatch(name, label.shape->reading(view, label.row), text);
        }
        return not_on_screen(symbols, state.screen_of(symbols), name);
    });
}

Status expect_screen(Context& context, const std::string& name) {
    const layout::SymbolTable symbols = symbols_of(context.args);
    if (!symbols.has_layout() && !to_integer(name))
        throw bad_input(format_text("{} is not a number, and names come from a layout", quote(name)),
                        "add --layout FILE");
    const std::size_t wanted = symbols.has_layout() ? symbols.find_screen(name)
                                                    : static_cast<std::size_t>(parse_int(name, 0, 65535, "the screen"));
    return await(context, [&]() -> std::string {
        const std::size_t shown = SimulatorState::ask(context, When::at_once).screen_of(symbols);
        if (shown == wanted)
            return "";
        return format_text("the display shows screen {}, not {}", symbols.describe_screen(shown),
                           symbols.describe_screen(wanted));
    });
}

Status expect_image(Context& context, const os::Path& path) {
    const Image wanted = load_image(path, context.decoding({}));
    const auto diff_file = context.args.parsed(
        "diff", [&](std::string_view name) { return os::Output(context.checked_output(os::Path(name))); });
    Difference difference;
    const Check mismatch = [&]() -> std::string {
        const Image shown = decode_image(as_bytes(ask_simulator(context, {"screenshot"}, When::at_once)));
        difference = compare(shown, wanted);
        if (shown.size() != wanted.size())
            return format_text("the screen is {}, and {} is {}", to_text(shown.size()), path, to_text(wanted.size()));
        if (difference.pixels == 0)
            return "";
        const Rect area = difference.area;
        return format_text("the screen differs from {} in {}, within {} from {},{}", path,
                           counted(difference.pixels, "pixel"), to_text(area.size()), area.x, area.y);
    };
    return await(context, mismatch, [&] {
        if (diff_file)
            os::write_file(*diff_file, encode_png(difference.marked));
    });
}

Status expect(Context& context) {
    enum class Subject : std::uint8_t { text, screen, image };
    const Words& operands = context.args.operands;
    const auto subject = static_cast<Subject>(choose(operands[0], {"text", "screen", "image"}, "thing to expect"));
    if (operands.size() != (subject == Subject::text ? 3U : 2U))
        throw bad_input(
            format_text("`sim expect {}` has {}", operands[0], operands.size() == 2 ? "no TEXT" : "a word too many"),
            "write: text TARGET TEXT, screen NAME, or image PNG");
    if (context.args.flag("diff") && subject != Subject::image)
        throw bad_input("--diff is for `sim expect image`", "leave it out");
    if (subject == Subject::text)
        return expect_text(context, operands[1], operands[2]);
    return subject == Subject::screen ? expect_screen(context, operands[1]) : expect_image(context, operands[1]);
}

} // namespace

Command sim_expect() {
    Options options = simulator_options();
    options.back().help = "How long to wait. Default: 10.";
    return {"sim expect",
            "text|screen|image TARGET|NAME|PNG [TEXT]",
            "Wait until the running simulator shows something.",
            "`text TARGET TEXT` compares what can be read on the screen, without the spaces that pad it. `screen NAME` "
            "takes a name "
            "or a number. `image PNG` "
            "compares every pixel. When the time is up, it says what is there instead and exits with status 1.",
            Options{layout_option(), {"diff", "PNG", "If an image differs, mark the pixels in this file."}} + options,
            {"idisp sim expect screen home --layout layout.json",
             "idisp send text status ok --layout layout.json && idisp sim expect text status ok --layout layout.json"},
            expect};
}

} // namespace idisp::cli
