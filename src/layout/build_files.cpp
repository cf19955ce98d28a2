// What a firmware build needs beside the stream.
#include "idisp/layout/compile.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

#include <map>

namespace idisp::layout {
namespace {

class Constants {
public:
    void add(std::string_view prefix, const std::string& name, int value) {
        if (name.empty())
            return;
        const std::string part = upper_case(identifier_part(name));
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
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::map<std::string, std::string> names_;
    std::string text_;
};

std::string escape_for_make(const std::string& path) {
    std::string escaped;
    for (const char letter : path) {
        if (letter == '\n' || letter == '\r')
            throw bad_input(format_text("{} has a line break in its name, which a depfile cannot hold", quote(path)),
                            "rename it");
        if (letter == ' ' || letter == '#' || letter == ':')
            escaped += '\\';
        escaped += letter == '$' ? "$$" : std::string(1, letter);
    }
    return escaped;
}

} // namespace

std::string id_header(const Layout& layout) {
    Constants constants;
    for (std::size_t i = 0; i < layout.screens.size(); ++i)
        constants.add("SCREEN", layout.screens[i].name, static_cast<int>(i));
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            constants.add("ID", item.name, number_of(item.id));
    // Defining a macro twice alike is allowed, so no guard is needed, and two layouts' headers can meet.
    return "/* The named screens and ids of a layout. Made by idisp: edit the layout, not this file. */\n" +
           constants.text();
}

std::string dependency_rule(const Words& outputs, const Words& inputs) {
    Words targets;
    for (const std::string& output : outputs)
        targets.push_back(escape_for_make(output));
    std::string rule = join(targets, " ") + ":";
    for (const std::string& input : inputs)
        rule += " " + escape_for_make(input);
    return rule + "\n";
}

} // namespace idisp::layout
