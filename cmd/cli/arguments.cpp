#include "cli/arguments.hpp"

#include "cli/options.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/descriptor.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace idisp::cli {
namespace {

/// "-5" and "-.-" are operands.
bool is_option(std::string_view word) {
    const std::size_t dashes = word.starts_with("--") ? 2 : 1;
    const int first = word.size() > dashes ? word[dashes] | 0x20 : 0;
    return word.starts_with('-') && first >= 'a' && first <= 'z';
}

template <typename Test>
bool any_option(Test test) {
    bool found = std::any_of(global_options().begin(), global_options().end(), test);
    for (const Group& group : groups())
        for (const Command& command : group.commands)
            found = found || std::any_of(command.options.begin(), command.options.end(), test);
    return found;
}

/// Whether the next word is this option's value. A name means the same for every command, so this can be told
/// before the command is known.
bool takes_next(std::string_view word) {
    if (word.starts_with("--"))
        return any_option([&](const Option& option) { return option.name == word.substr(2) && !option.value.empty(); });
    for (std::size_t i = 1; i < word.size(); ++i)
        if (any_option([&](const Option& option) { return option.letter == word[i] && !option.value.empty(); }))
            return i + 1 == word.size();
    return false;
}

const Group& find_group(const std::string& word) {
    Words names;
    Words with_that_verb;
    for (const Group& group : groups()) {
        names.push_back(group.name);
        for (const Command& command : group.commands)
            if (command.verb() == word && !word.empty())
                with_that_verb.push_back("`idisp " + command.name + "`");
    }
    if (!with_that_verb.empty() && std::find(names.begin(), names.end(), word) == names.end())
        throw bad_input(format_text("unknown command {}", quote(word)),
                        format_text("did you mean {}?", join(with_that_verb, " or ")));
    return groups().at(choose(word, names, "command"));
}

const Command& find_verb(const Group& group, const std::string& word) {
    Words verbs;
    for (const Command& command : group.commands)
        if (!command.verb().empty())
            verbs.push_back(command.verb());
    const std::size_t without_verb = group.commands.size() - verbs.size(); // `sim`, which runs other programs
    if (without_verb > 0 && !closest(word, verbs))
        throw bad_input(format_text("unknown sim command {}", quote(word)),
                        format_text("to run a program against the simulator, write: idisp sim -- {} ...", word));
    return group.commands.at(without_verb + choose(word, verbs, group.name + " command"));
}

/// The words before `--`, with the command's own taken out and left in `arguments`.
Words find_command(const Words& words, Arguments& arguments) {
    Words rest;
    bool verb_seen = false;
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--") {
            arguments.after_dashes.assign(word + 1, words.end());
            break;
        }
        if (is_option(*word)) {
            rest.push_back(*word == "-ln" ? "--ln" : *word); // cbm.tcl's spelling
            if (takes_next(rest.back()) && word + 1 != words.end())
                rest.push_back(*++word);
        } else if (arguments.group == nullptr && *word == "help") {
            rest.emplace_back("--help");
        } else if (arguments.group == nullptr) {
            arguments.group = &find_group(*word);
            arguments.command =
                arguments.group->commands[0].verb().empty() ? arguments.group->commands.data() : nullptr;
        } else if (arguments.group->commands.back().verb().empty() || std::exchange(verb_seen, true)) {
            rest.push_back(*word);
        } else {
            arguments.command = &find_verb(*arguments.group, *word);
        }
    }
    return rest;
}

void read_options(const Options& options, Words words, const std::string& help_hint, Arguments& arguments) {
    CLI::App parser;
    parser.set_help_flag();
    parser.allow_extras();
    std::vector<const CLI::Option*> declared;
    Words names;
    for (const Option& option : options) {
        names.push_back("--" + option.name);
        const std::string spellings = names.back() + (option.letter != 0 ? std::string(",-") + option.letter : "");
        declared.push_back(option.value.empty()
                               ? parser.add_flag(spellings)
                               : parser.add_option(spellings)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll));
    }
    for (const Option& option : options) {
        for (auto word = words.begin(); !option.optional_value.empty() && word != words.end();) {
            const std::string flag = "--" + option.name;
            const bool is_it = *word == flag || word->starts_with(flag + "=");
            if (is_it)
                arguments.options[option.name] = {word->substr(std::min(word->size(), flag.size() + 1))};
            word = is_it ? words.erase(word) : word + 1;
        }
    }
    const std::string last = words.empty() ? "" : words.back();
    std::reverse(words.begin(), words.end());
    try {
        parser.parse(words);
    } catch (const CLI::ParseError& error) {
        // An option takes whatever word follows it, so only the last one can be without its value.
        for (const Option& option : options) {
            const bool is_last = last.starts_with("--") ? last.substr(2, last.find('=') - 2) == option.name
                                                        : is_option(last) && last.back() == option.letter;
            if (is_last && !option.value.empty())
                throw bad_input(format_text("--{} needs a value", option.name), help_hint);
        }
        throw bad_input(error.what(), help_hint);
    }
    for (std::size_t i = 0; i < options.size(); ++i) {
        if (declared[i]->count() > 0)
            arguments.options[options[i].name] = declared[i]->results();
        if (declared[i]->count() > 1 && options[i].name == "port" && !options[i].repeats)
            throw bad_input("this command takes one port",
                            "only `idisp config deploy` and `idisp doctor` take several");
    }
    for (const std::string& word : parser.remaining()) {
        if (!is_option(word)) {
            arguments.operands.push_back(word);
            continue;
        }
        const std::string name = word.substr(0, word.find('='));
        throw bad_input(format_text("unknown option {}", quote(name)),
                        name.size() > 2 && closest(name, names) ? suggest(name, names) : help_hint);
    }
}

void check_operands(const Command& command, const Words& operands) {
    const std::string usage = format_text("usage: idisp {} {}", command.name, command.operands);
    std::size_t most = 0;
    for (const std::string& operand : split(command.operands.substr(0, command.operands.find("[--")), ' ')) {
        if (operand.empty())
            continue;
        if (!operand.starts_with('[') && operands.size() <= most)
            throw bad_input(format_text("`idisp {}` needs {}", command.name, operand),
                            "for example: " + command.examples.front());
        most = contains(operand, "...") ? operands.size() : most + 1;
    }
    if (operands.size() > most)
        throw bad_input(format_text("unexpected argument {}", quote(operands[most])),
                        contains(command.operands, "TEXT") ? "put a text with spaces in quotes"
                                                           : std::string(trim(usage)));
}

} // namespace

Words Arguments::values(std::string_view name) const {
    const auto found = options.find(name);
    return found != options.end() ? found->second : Words();
}

std::optional<std::string> Arguments::value(std::string_view name) const {
    const Words all = values(name);
    return all.empty() ? std::nullopt : std::optional(all.back());
}

std::optional<std::string> Arguments::value_or_variable(std::string_view name, const char* variable) const {
    return flag(name) ? value(name) : os::variable(variable);
}

std::optional<int> Arguments::integer(std::string_view name, int min, int max) const {
    return parsed(name, [&](std::string_view text) { return parse_int(text, min, max, format_text("--{}", name)); });
}

std::optional<double> Arguments::decimal(std::string_view name, double min, double max) const {
    return parsed(name,
                  [&](std::string_view text) { return parse_decimal(text, min, max, format_text("--{}", name)); });
}

Arguments parse_arguments(Words words) {
    Arguments arguments;
    words = find_command(words, arguments);
    const Command* command = arguments.command;
    Options options = command != nullptr ? command->options : Options();
    for (const Option& global : global_options())
        if (std::none_of(options.begin(), options.end(), [&](const Option& own) { return own.name == global.name; }))
            options.push_back(global);
    const std::string topic = command != nullptr           ? command->name + " "
                              : arguments.group != nullptr ? arguments.group->name + " "
                                                           : "";
    read_options(options, std::move(words), format_text("see `idisp {}--help`", topic), arguments);
    if (command == nullptr || arguments.flag("help") || arguments.flag("version"))
        return arguments;
    if (!contains(command->operands, "[--"))
        for (std::string& word : std::exchange(arguments.after_dashes, {}))
            arguments.operands.push_back(std::move(word));
    check_operands(*command, arguments.operands);
    return arguments;
}

} // namespace idisp::cli
