// The C header with a layout's ids and screen numbers.
#include "idisp/layout/compile.hpp"

#include "idisp/base/c_constants.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <map>

namespace idisp::layout {
namespace {

class Constants {
public:
    void add(std::string_view prefix, const std::string& name, int value) { add(prefix, name, std::to_string(value)); }

    void add(std::string_view prefix, const std::string& name, const std::string& value) {
        if (name.empty())
            return;
        const std::size_t known = constants_.size();
        const std::string constant = constants_.add(format_text("IDISP_{}", prefix), name);
        if (constants_.size() > known)
            text_ += format_text("#define {} {}\n", constant, value);
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    CConstants constants_;
    std::string text_;
};

/// The constants of an object's name, or of one of its rows.
std::vector<HeaderConstant> constants_of(const Symbol& symbol, std::optional<int> row) {
    std::vector<HeaderConstant> all{{.prefix = "ID", .value = number_of(symbol.id)}};
    if (row)
        all.push_back({.prefix = "ROW", .value = *row});
    if (symbol.shape)
        for (const HeaderConstant& constant : symbol.shape->constants())
            all.push_back(constant);
    return all;
}

/// A name's plain constants are those of its first screen. If they differ on another, each screen gets its own too.
void add_names(Constants& constants, const std::vector<SymbolTable::Screen>& screens) {
    struct Use {
        std::string screen;
        std::vector<HeaderConstant> constants;
    };
    Words names;
    std::map<std::string, std::vector<Use>> uses;
    for (const SymbolTable::Screen& screen : screens) {
        for (const Symbol& symbol : screen.objects) {
            const auto note = [&](const std::string& name, std::optional<int> row) {
                if (!uses.contains(name))
                    names.push_back(name);
                const bool has_usable_name = !c_identifier_part(screen.name).empty();
                uses[name].push_back(
                    {has_usable_name ? screen.name : std::to_string(symbol.screen), constants_of(symbol, row)});
            };
            if (!symbol.name.empty() && symbol.key.empty())
                note(symbol.name, std::nullopt);
            if (!symbol.name.empty() && symbol.key == level_key)
                note(symbol.name + " " + symbol.key, std::nullopt);
            for (int row = 0; row < count_of(symbol.rows); ++row)
                note(symbol.rows[static_cast<std::size_t>(row)], row);
        }
    }
    for (const std::string& name : names) {
        const std::vector<Use>& all = uses[name];
        for (const Use& use : all)
            for (const HeaderConstant& constant : use.constants)
                constants.add(constant.prefix, name, constant.value);
        const auto is_like_first = [&](const Use& use) { return use.constants == all.front().constants; };
        if (std::all_of(all.begin(), all.end(), is_like_first))
            continue;
        for (const Use& use : all)
            for (const HeaderConstant& constant : use.constants)
                constants.add(constant.prefix, name + " on " + use.screen, constant.value);
    }
}

/// Every byte but letters, digits and spaces is written in octal, so no text can end the string or form a trigraph.
std::string c_string(ByteView bytes) {
    std::string text = "\"";
    for (const std::uint8_t byte : bytes) {
        const bool is_plain = byte == ' ' || (byte < 0x80 && std::isalnum(byte) != 0);
        text += is_plain ? std::string(1, static_cast<char>(byte)) : format_text("\\{:03o}", byte);
    }
    return text + '"';
}

/// The id of each look and each key, and the whole message for each state.
void add_looks_and_keys(Constants& constants, const Symbol& symbol) {
    if (!symbol.key.empty() && !symbol.shape)
        constants.add("KEY", symbol.name, number_of(symbol.id));
    if (!symbol.shape || !symbol.has_name())
        return;
    const std::string name = symbol.name.empty() ? symbol.rows.front() : symbol.name;
    const Words looks = symbol.shape->further_looks();
    for (int look = 1; look <= count_of(looks); ++look)
        constants.add("LOOK", name + " " + for_row(looks, look - 1), number_of(symbol.id_of_look(look)));
    for (const std::string& state : symbol.shape->choices()) {
        const LiveText live{.text = state, .id = symbol.id};
        const Bytes message = intelligent::encode_text(symbol.id_of_look(symbol.shape->look_for(live)),
                                                       symbol.shape->characters_for(live));
        constants.add("MESSAGE", format_text("{} {}", name, state), c_string(message));
    }
}

std::string passing_id_lines(const Compiled& compiled) {
    for (const auto& screen : compiled.content.screens)
        for (const intelligent::LinkableObject& linkable : screen)
            if (linkable.object.id == compiled.symbols.passing_id() &&
                linkable.object.type == intelligent::ObjectType::screenbutton)
                return format_text("/* Skip events with this id: the display is only passing a screen. */\n"
                                   "#define IDISP_PASSING_ID {}\n",
                                   number_of(linkable.object.id));
    return "";
}

} // namespace

std::string id_header(const Compiled& compiled) {
    const std::vector<SymbolTable::Screen>& screens = compiled.symbols.screens();
    Constants constants;
    for (std::size_t i = 0; i < screens.size(); ++i)
        constants.add("SCREEN", screens[i].name, static_cast<int>(i));
    add_names(constants, screens);
    for (const SymbolTable::Screen& screen : screens)
        for (const Symbol& symbol : screen.objects)
            add_looks_and_keys(constants, symbol);
    // Defining a macro twice alike is allowed, so no guard is needed, and two layouts' headers can meet.
    return "/* The named screens and ids of a layout. Made by idisp: edit the layout, not this file. */\n" +
           constants.text() + passing_id_lines(compiled);
}

} // namespace idisp::layout
