#include "cli/help.hpp"

#include "cli/options.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::cli {
namespace {

constexpr std::size_t widest = 100;

/// Builds a help text for a width.
class Help {
public:
    explicit Help(HelpWidth width) : terminal_(width), width_(std::min(width.value_or(widest), widest)) {}

    void paragraph(std::string_view text) {
        text_ += text_.empty() ? "" : "\n";
        fill(split(text, ' '), 0, 0);
    }

    void section(std::string_view title, const Definitions& entries) {
        constexpr std::size_t narrowest_meaning = 30;
        std::size_t indent = 0;
        for (const auto& entry : entries)
            indent = std::max(indent, entry.first.size() + 4);
        const bool beside = indent + narrowest_meaning <= width_;
        indent = beside ? indent : 8;
        text_ += format_text("\n{}:\n", title);
        for (const auto& [term, meaning] : entries) {
            text_ += beside ? format_text("  {:{}}", term, indent - 2) : "  " + term + "\n" + std::string(indent, ' ');
            fill(split(meaning, ' '), indent, indent);
        }
    }

    void options(const Options& options) {
        Definitions entries;
        for (const Option& option : options)
            entries.emplace_back((option.letter != 0 ? "" : "    ") + spelling(option), explanation(option));
        section("Options", entries);
    }

    void commands(const Group& group) {
        Definitions entries;
        for (const Command& command : group.commands)
            if (!command.verb().empty())
                entries.emplace_back(command.verb(), command.summary);
        section("Commands", entries);
    }

    /// An example is broken only outside quotes, and with a backslash, so that it can still be pasted.
    void examples(const Words& examples) {
        text_ += examples.size() > 1 ? "\nExamples:\n" : "\nExample:\n";
        for (const std::string& example : examples) {
            Words words;
            for (const std::string& part : split(example, ' ')) {
                if (!words.empty() &&
                    (!terminal_ || std::count(words.back().begin(), words.back().end(), '\'') % 2 != 0))
                    words.back() += " " + part;
                else
                    words.push_back(part);
            }
            text_ += "  ";
            fill(words, 2, 4, " \\");
        }
    }

    std::string take() { return std::move(text_); }

private:
    /// Fills lines with words, for a cursor that is at `column`.
    void fill(const Words& words, std::size_t column, std::size_t indent, const std::string& continuation = {}) {
        for (const std::string& word : words) {
            if (&word != words.data()) {
                const bool fits = column + 1 + word.size() + continuation.size() <= width_;
                text_ += fits ? " " : continuation + "\n" + std::string(indent, ' ');
                column = fits ? column + 1 : indent;
            }
            text_ += word;
            column += word.size();
        }
        text_ += "\n";
    }

    HelpWidth terminal_;
    std::size_t width_;
    std::string text_;
};

} // namespace

std::string spelling(const Option& option) {
    return (option.letter != 0 ? format_text("-{}, ", option.letter) : "") + (option.name == "ln" ? "-" : "--") +
           option.name + (option.value.empty() ? "" : " " + option.value) +
           (option.optional_value.empty() ? "" : "[=" + option.optional_value + "]");
}

std::string explanation(const Option& option) {
    const bool closed = !option.choices.empty() && option.name != "baud" && !option.repeats;
    return option.help + (closed ? " One of: " + join(option.choices, ", ") + "." : "") +
           (option.repeats ? " May be repeated." : "");
}

const Definitions& exit_statuses() {
    static const Definitions statuses{
        {"0", "Done."},
        {"1", "The display said no, or holds something other than what was sent or expected."},
        {"2", "A mistake in the command line or in an input."},
        {"3", "No access to the port, or it went away."},
        {"4", "No answer in time."},
        {"130, 143", "Stopped by Ctrl-C or SIGTERM."},
        {"141", "The reader of the output has gone."}};
    return statuses;
}

std::string program_help(HelpWidth width) {
    Definitions entries;
    for (const Group& group : groups())
        entries.emplace_back(group.name, group.summary);
    Help help(width);
    help.paragraph(format_text("idisp: {}", tagline));
    help.paragraph("Usage: idisp COMMAND [OPTIONS]");
    help.section("Commands", entries);
    help.options(globals({"port", "protocol", "firmware", "json", "quiet", "verbose", "help", "version"}));
    help.examples(program_examples);
    help.paragraph("`idisp COMMAND --help` tells more, and `man idisp-layout` describes layouts.");
    return help.take();
}

std::string group_help(const Group& group, HelpWidth width) {
    Words examples;
    for (const Command& command : group.commands)
        examples.push_back(command.examples.front());
    Help help(width);
    help.paragraph(group.summary);
    help.paragraph(format_text("Usage: idisp {} COMMAND [OPTIONS]", group.name));
    help.commands(group);
    help.examples(examples);
    return help.take();
}

std::string command_help(const Group& group, const Command& command, HelpWidth width) {
    Help help(width);
    help.paragraph(command.summary);
    help.paragraph(trim(format_text("Usage: idisp {} [OPTIONS] {}", command.name, command.operands)));
    if (!command.details.empty())
        help.paragraph(command.details);
    if (command.verb().empty() && group.commands.size() > 1)
        help.commands(group);
    help.options(command.options + general_options());
    help.examples(command.examples);
    return help.take();
}

} // namespace idisp::cli
