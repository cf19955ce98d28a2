#include "idisp/layout/write/write.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

#include <algorithm>

namespace idisp::layout {
namespace {

/// The part of a name that make or ninja would take for syntax however it was escaped. Empty if there is none.
std::string syntax_in(const std::string& name, bool is_output) {
    const auto letter = std::find_if(name.begin(), name.end(), [&](char c) {
        return low_byte(c) < 0x20 || contains(";=|\\*?`<>^\x7F", {&c, 1}) || (is_output && c == '%');
    });
    if (letter != name.end())
        return "the character " + quote({&*letter, 1});
    if (contains(")&: ", name.substr(name.size() - 1))) // an archive's member, grouped targets, a double colon
        return quote(name.substr(name.size() - 1)) + " at its end";
    const std::string_view relative = std::string_view(name).substr(
        std::min(name.size(), name.starts_with("./") ? name.find_first_not_of('/', 2) : 0));
    if (relative.starts_with('~'))
        return "\"~\" at its start";
    if (relative.starts_with('.') &&
        relative.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_", 1) == std::string_view::npos)
        return "the form of one of make's special targets";
    if (contains(name, "["))
        for (const os::Path& other : os::matching_files(name))
            if (other != name)
                return "brackets, which make takes for a pattern that matches " + quote(other);
    return {};
}

std::string escaped(const std::string& name, bool is_output) {
    if (const std::string syntax = syntax_in(name, is_output); !syntax.empty())
        throw bad_input(format_text("a depfile cannot hold the name {}: it has {}", quote(name), syntax),
                        "rename the file, or leave out --depfile");
    std::string text;
    for (const char letter : name) {
        if (letter == ' ' || letter == '#' || letter == ':')
            text += '\\';
        text.append(letter == '$' ? 2 : 1, letter);
    }
    return text;
}

} // namespace

std::string dependency_rule(const std::string& output, const Words& inputs) {
    std::string rule = escaped(output, true) + ":";
    std::string empty_rules;
    for (const std::string& input : inputs) {
        const std::string name = escaped(input, false);
        rule += " " + name;
        // In a target, make reads % as a pattern, and ninja does not know make's escape for it.
        if (&input != inputs.data() && !contains(input, "%"))
            empty_rules += name + ":\n";
    }
    return rule + "\n" + empty_rules;
}

bool old_ninja_can_read(std::string_view name) {
    return name.find_first_of("'\"&") == std::string_view::npos;
}

} // namespace idisp::layout
