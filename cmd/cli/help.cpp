#include "cli/help.hpp"

#include "cli/options.hpp"
#include "idisp/base/format.hpp"

namespace idisp::cli {
namespace {

constexpr std::size_t line_width = 100;

/// Fills lines with words, for a cursor that is at column `indent` already.
std::string wrapped(std::string_view text, std::size_t indent) {
    std::string result;
    std::size_t column = indent;
    for (const std::string& word : split(text, ' ')) {
        if (column > indent) {
            const bool fits = column + 1 + word.size() <= line_width;
            result += fits ? " " : "\n" + std::string(indent, ' ');
            column = fits ? column + 1 : indent;
        }
        result += word;
        column += word.size();
    }
    return result + "\n";
}

std::string section(std::string_view title, const Definitions& entries) {
    std::size_t width = 0;
    for (const auto& entry : entries)
        width = std::max(width, entry.first.size());
    std::string text = format_text("\n{}:\n", title);
    for (const auto& [term, meaning] : entries)
        text += format_text("  {:{}}  {}", term, width, wrapped(meaning, width + 4));
    return text;
}

std::string options_section(const Options& options) {
    Definitions entries;
    for (const Option& option : options)
        entries.emplace_back((option.letter != 0 ? "" : "    ") + spelling(option), explanation(option));
    return section("Options", entries);
}

std::string commands_section(const Group& group) {
    Definitions entries;
    for (const Command& command : group.commands)
        if (!command.verb().empty())
            entries.emplace_back(command.verb(), command.summary);
    return section("Commands", entries);
}

std::string examples_section(const Words& examples) {
    return format_text("\nExample{}:\n  {}\n", examples.size() > 1 ? "s" : "", join(examples, "\n  "));
}

} // namespace

std::string spelling(const Option& option) {
    return (option.letter != 0 ? format_text("-{}, ", option.letter) : "") + (option.name == "ln" ? "-" : "--") +
           option.name + (option.value.empty() ? "" : " " + option.value);
}

std::string explanation(const Option& option) {
    const bool closed = !option.choices.empty() && option.name != "baud" && !option.repeats;
    return option.help + (closed ? " One of: " + join(option.choices, ", ") + "." : "") +
           (option.repeats ? " May be repeated." : "");
}

const Words& program_examples() {
    static const Words examples{"idisp config init",
                                "idisp sim --screenshot screen.png -- idisp config deploy layout.json",
                                "idisp config deploy layout.json -p /dev/ttyUSB0"};
    return examples;
}

const Definitions& exit_statuses() {
    static const Definitions statuses{{"0", "Done."},
                                      {"1", "The display said no, or holds something other than what was sent."},
                                      {"2", "A mistake in the command line or in an input."},
                                      {"3", "No access to the port, or it went away."},
                                      {"4", "No answer in time."},
                                      {"130, 143", "Stopped by Ctrl-C or SIGTERM."},
                                      {"141", "The reader of the output has gone."}};
    return statuses;
}

std::string program_help() {
    Definitions entries;
    for (const Group& group : groups())
        entries.emplace_back(group.name, group.summary);
    return format_text("idisp: {}\n\nUsage: idisp COMMAND [OPTIONS]\n", tagline) + section("Commands", entries) +
           options_section(globals({"port", "protocol", "firmware", "json", "quiet", "verbose", "help", "version"})) +
           examples_section(program_examples()) +
           "\n`idisp COMMAND --help` tells more, and `man idisp-layout` describes layouts.\n";
}

std::string group_help(const Group& group) {
    Words examples;
    for (const Command& command : group.commands)
        examples.push_back(command.examples.front());
    return format_text("{}\n\nUsage: idisp {} COMMAND [OPTIONS]\n", group.summary, group.name) +
           commands_section(group) + examples_section(examples);
}

std::string command_help(const Group& group, const Command& command) {
    std::string text = format_text("{}\n\nUsage: idisp {} [OPTIONS]{}{}\n", command.summary, command.name,
                                   command.operands.empty() ? "" : " ", command.operands);
    if (!command.details.empty())
        text += "\n" + wrapped(command.details, 0);
    if (command.verb().empty() && group.commands.size() > 1)
        text += commands_section(group);
    return text + options_section(command.options + general_options()) + examples_section(command.examples);
}

} // namespace idisp::cli
