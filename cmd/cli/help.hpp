#pragma once

#include "cli/spec.hpp"

namespace idisp::cli {

/// The terminal's columns. Without a terminal, prose is wrapped at 100 and examples are left whole.
using HelpWidth = std::optional<std::size_t>;

std::string program_help(HelpWidth width = {});
std::string group_help(const Group& group, HelpWidth width = {});
std::string command_help(const Group& group, const Command& command, HelpWidth width = {});

/// "-p, --port PORT".
std::string spelling(const Option& option);

/// The help, with the choices where they are all there is.
std::string explanation(const Option& option);

inline const Words program_examples{"idisp config init",
                                    "idisp sim --screenshot screen.png -- idisp config deploy layout.json",
                                    "idisp config deploy layout.json -p /dev/ttyUSB0"};

/// A term and what it means.
using Definitions = std::vector<std::pair<std::string, std::string>>;
const Definitions& exit_statuses();

} // namespace idisp::cli
