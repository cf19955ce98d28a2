// The C header with a layout's ids and screen numbers.
#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/live_text.hpp"

#include <map>

namespace idisp::layout {
namespace {

class Constants {
public:
    void add(std::string_view prefix, const std::string& name, int value) {
        if (name.empty())
            return;
        const std::string part = upper_case(c_identifier_part(name));
        if (part.empty())
            throw bad_input(format_text("the name {} has no letter or digit to make a C constant of", quote(name)),
                            "rename it, with letters from A to Z");
        const std::string constant = format_text("IDISP_{}_{}", prefix, part);
        const auto [known, added] = names_.emplace(constant, name);
        if (added)
            text_ += format_text("#define {} {}\n", constant, value);
        else if (known->second != name)
            throw bad_input(
                format_text("the names {} and {} would both be {} in C", quote(known->second), quote(name), constant),
                "rename one");
        if (const std::string latin = upper_case(identifier_part(name)); added && !latin.empty() && latin != part)
            aliases_.emplace(format_text("IDISP_{}_{}", prefix, latin), value);
    }

    [[nodiscard]] std::string text() const {
        std::string all = text_;
        for (const auto& [alias, value] : aliases_)
            if (aliases_.count(alias) == 1 && !names_.contains(alias))
                all += format_text("#define {} {}\n", alias, value);
        return all;
    }

private:
    std::map<std::string, std::string> names_;
    /// Version 1.0 left other scripts out of a constant's name. Programs may use that name, so it stays where it is
    /// unique.
    std::multimap<std::string, int> aliases_;
    std::string text_;
};

void add_constants(Constants& constants, const Item& item) {
    constants.add("ID", item.name, number_of(item.id));
    if (item.type == ItemType::bar) {
        const Size cells = BarShape::of(item.box({}).size()).cells;
        constants.add("CHARS", item.name, cells.width);
        constants.add("LINES", item.name, cells.height);
    }
    const auto add_text_format = [&](const std::string& name) {
        if (item.chars)
            constants.add("CHARS", name, *item.chars);
        if (item.align)
            constants.add("ALIGN", name, number_of(*item.align));
    };
    add_text_format(item.name);
    for (std::size_t row = 0; row < item.rows.size(); ++row) {
        constants.add("ID", item.rows[row], number_of(item.id));
        constants.add("ROW", item.rows[row], static_cast<int>(row));
        add_text_format(item.rows[row]);
    }
}

} // namespace

std::string id_header(const Compiled& compiled) {
    const Layout& layout = compiled.layout;
    const display::ObjectId passing = layout.passing_id();
    std::string passing_line;
    for (const auto& screen : compiled.content.screens)
        for (const auto& linkable : screen)
            if (linkable.object.id == passing && linkable.object.type == ObjectType::screenbutton)
                passing_line = format_text("/* Skip events with this id: the display is only passing a screen. "
                                           "*/\n#define IDISP_PASSING_ID {}\n",
                                           number_of(passing));
    Constants constants;
    for (std::size_t i = 0; i < layout.screens.size(); ++i)
        constants.add("SCREEN", layout.screens[i].name, static_cast<int>(i));
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            add_constants(constants, item);
    // Defining a macro twice alike is allowed, so no guard is needed, and two layouts' headers can meet.
    return "/* The named screens and ids of a layout. Made by idisp: edit the layout, not this file. */\n" +
           constants.text() + passing_line;
}

} // namespace idisp::layout
