#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/types.hpp"

/// The command line. Commands are data, from which parsing, help, man pages and completions all follow.
namespace idisp::cli {

class Context;

struct Option {
    std::string name;
    std::string value; ///< What its value is called. Empty for a flag.
    std::string help;
    char letter = 0;
    Words choices = {};
    bool repeats = false;
    std::string optional_value = {}; ///< For a flag that may be given as --name=VALUE: what that value is called.
};

using Options = std::vector<Option>;

Options operator+(Options first, const Options& second);

struct Command {
    std::string name; ///< One or two words.

    /// `NAME`, `[NAME]` or `NAME...`, with spaces between. What follows `[--` is for the command to take.
    std::string operands;
    std::string summary;
    std::string details;
    Options options;
    Words examples;
    Status (*run)(Context&) = nullptr;

    /// "config" for "config deploy".
    [[nodiscard]] std::string group() const { return name.substr(0, name.find(' ')); }

    /// "deploy" for "config deploy". Empty for a command of one word.
    [[nodiscard]] std::string verb() const { return name.substr(std::min(name.size(), group().size() + 1)); }
};

using Commands = std::vector<Command>;

struct Group {
    std::string name;
    std::string summary;
    Commands commands;

    /// For a command of one word.
    static Group of(const Command& only) { return {only.name, only.summary, {only}}; }
};

/// Every group, in the order of the help.
const std::vector<Group>& groups();

Group bitmap_group();
Group cbm_group();
Group config_group();
Group doctor_group();
Group monitor_group();
Group picos_group();
Group ports_group();
Group report_group();
Group run_group();
Group send_group();
Group sim_group();
Group stream_group();

extern const std::string_view version;
extern const std::string_view tagline;

} // namespace idisp::cli
