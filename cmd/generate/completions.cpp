// Each shell gets the same two steps: find the command among the words so far, skipping options and their values,
// then offer that command's verbs, options or values.
#include "cli/options.hpp"
#include "generate/generate.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

#include <map>
#include <set>

namespace idisp::cli {
namespace {

constexpr std::string_view notice = "# Made by scripts/generate.sh: change the definitions in cmd/, not this file.\n";

struct Node {
    std::string command; ///< Empty for the program itself.
    std::vector<std::pair<std::string, std::string>> verbs;
    Options options;
};

Words spellings(const Option& option) {
    Words words{(option.name == "ln" ? "-" : "--") + option.name};
    if (option.letter != 0)
        words.push_back(std::string("-") + option.letter);
    return words;
}

std::vector<Node> nodes() {
    std::vector<Node> all{{"", {}, global_options()}};
    for (const Group& group : groups()) {
        all.front().verbs.emplace_back(group.name, group.summary);
        Node node{group.name, {}, global_options()};
        for (const Command& command : group.commands) {
            if (command.verb().empty()) {
                node.options = command.options + general_options();
            } else {
                node.verbs.emplace_back(command.verb(), command.summary);
                all.push_back({command.name, {}, command.options + general_options()});
            }
        }
        all.push_back(node);
    }
    return all;
}

/// Every option that takes a value, by its spellings.
std::map<Words, Option> valued_options() {
    std::map<Words, Option> valued;
    for (const Node& node : nodes())
        for (const Option& option : node.options)
            if (!option.value.empty())
                valued.emplace(spellings(option), option);
    return valued;
}

std::string valued_spellings(std::string_view separator) {
    std::set<std::string> all;
    for (const auto& entry : valued_options())
        all.insert(entry.first.begin(), entry.first.end());
    return join({all.begin(), all.end()}, separator);
}

std::string command_names(std::string_view separator) {
    Words names;
    for (const Node& node : nodes())
        if (!node.command.empty())
            names.push_back("'" + node.command + "'");
    return join(names, separator);
}

bool takes_file(const Option& option) {
    return contains(option.value, "FILE") || contains(option.value, "DIR") || contains(option.value, "PNG");
}

/// A function for bash and zsh alike. From the words before the cursor, it sets `offers` to words, or to
/// ":ports" or ":files".
std::string shared_function() {
    std::string values;
    for (const auto& [names, option] : valued_options())
        values += format_text("        {}) offers='{}' ;;\n", join(names, "|"),
                              option.value == "PORT" ? ":ports"
                              : takes_file(option)   ? ":files"
                                                     : join(option.choices, " "));
    std::string commands;
    for (const Node& node : nodes()) {
        Words verbs;
        Words options;
        for (const auto& verb : node.verbs)
            verbs.push_back(verb.first);
        for (const Option& option : node.options)
            options.push_back(join(spellings(option), " "));
        commands += format_text("    '{}') verbs='{}' options='{}' ;;\n", node.command,
                                verbs.empty() ? ":files" : join(verbs, " "), join(options, " "));
    }
    return format_text(R"sh(_idisp_offers() {{
    local current=$1 command='' option='' verbs options word
    shift
    for word in "$@"; do
        case $option:$word in
        ?*:=) ;;
        ?*:*) option='' ;;
        :--) offers=':files'; return ;;
        :-*) case $word in {}) option=$word ;; esac ;;
        *) case "${{command:+$command }}$word" in {}) command="${{command:+$command }}$word" ;; esac ;;
        esac
    done
    if [ -n "$option" ]; then
        case $option in
{}        esac
        return
    fi
    case $command in
{}    esac
    case $current in
    -*) offers=$options ;;
    *) offers=$verbs ;;
    esac
}}

_idisp_ports() {{
    idisp ports 2>/dev/null | awk 'NR > 1 {{ print $1 }}'
    find /dev/serial -type l 2>/dev/null
    printf '%s\n' "${{IDISP_PORT-}}" "${{IDISP_EXT_PORT-}}"
}}
)sh",
                       valued_spellings("|"), command_names("|"), values, commands);
}

std::string bash() {
    return std::string(notice) + shared_function() + R"sh(
_idisp() {
    local current=${COMP_WORDS[COMP_CWORD]} offers=''
    _idisp_offers "$current" "${COMP_WORDS[@]:1:COMP_CWORD-1}"
    [ "$current" != = ] || current=''
    case $offers in
    :files) compopt -o default 2>/dev/null; offers='' ;;
    :ports) compopt -o default 2>/dev/null; offers=$(_idisp_ports) ;;
    esac
    local word
    COMPREPLY=()
    for word in $offers; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
}

complete -F _idisp idisp
)sh";
}

std::string zsh() {
    return "#compdef idisp\n" + std::string(notice) + shared_function() + R"sh(
local offers='' current=${words[CURRENT]}
local -a before=("${(@)words[2,CURRENT-1]}")
if compset -P 1 '--*='; then
    before+=("${current%%=*}")
    current=${current#*=}
fi
_idisp_offers "$current" "${before[@]}"
case $offers in
:files) _files ;;
:ports) compadd -- $(_idisp_ports) || _files ;;
*) compadd -- ${=offers} ;;
esac
)sh";
}

std::string fish_quoted(const std::string& text) {
    return "'" + join(split(text.substr(0, text.find(". ")), '\''), "\\'") + "'";
}

std::string fish() {
    std::string text = std::string(notice) + format_text(R"sh(function __idisp_is
    set -l found
    set -l skip 0
    for word in (commandline -opc)[2..]
        if test $skip = 1
            set skip 0
        else if contains -- $word {}
            set skip 1
        else if contains -- (string join ' ' -- $found $word) {}
            set -a found $word
        end
    end
    test "$found" = "$argv"
end

function __idisp_ports
    idisp ports 2>/dev/null | awk 'NR > 1 {{ print $1 }}'
    find /dev/serial -type l 2>/dev/null
    string join \n -- $IDISP_PORT $IDISP_EXT_PORT
end

)sh",
                                                         valued_spellings(" "), command_names(" "));
    for (const Node& node : nodes()) {
        const std::string start = format_text("complete -c idisp -n '{}'", trim("__idisp_is " + node.command));
        for (const auto& [verb, summary] : node.verbs)
            text += format_text("{} -f -a {} -d {}\n", start, verb, fish_quoted(summary));
        for (const Option& option : node.options) {
            const std::string value = option.value.empty()     ? ""
                                      : option.value == "PORT" ? " -x -a '(__idisp_ports)'"
                                      : takes_file(option)     ? " -r -F"
                                      : option.choices.empty() ? " -x"
                                                               : " -x -a '" + join(option.choices, " ") + "'";
            text += format_text("{} {} {}{}{} -d {}\n", start, option.name == "ln" ? "-o" : "-l", option.name,
                                option.letter != 0 ? format_text(" -s {}", option.letter) : "", value,
                                fish_quoted(option.help));
        }
    }
    return text;
}

} // namespace

std::vector<Generated> completions() {
    return {{"completions/idisp.bash", to_bytes(bash())},
            {"completions/_idisp", to_bytes(zsh())},
            {"completions/idisp.fish", to_bytes(fish())}};
}

} // namespace idisp::cli
