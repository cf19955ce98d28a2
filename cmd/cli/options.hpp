#pragma once

#include "cli/arguments.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/source.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"
#include "idisp/protocols/table.hpp"
#include "idisp/text/font.hpp"

/// The options that several commands have, and what they mean.
namespace idisp::cli {

/// Every command accepts these, so that a script can put the same ones in front of all of them.
const Options& global_options();

/// Those of the global options with these names, for a command's help.
Options globals(const Words& names);

/// Listed for every command: --json, -q, -v and --help.
Options general_options();

/// For commands that talk to the Intelligent Display's PC port.
Options display_options();

Options image_options();
Option output_option(const std::string& value, const std::string& help);
Option font_option();
/// --layout, for commands that take only a file of names.
Option names_option();
/// --firmware, for a command in which it has another default.
Option firmware_option(const std::string& help);

/// Sets --protocol, --baud and --codepage from a file of names, unless they are given. False if it is no such file.
bool take_options_from(const Source& source, Arguments& arguments);
/// Sets --protocol from IDISP_PROTOCOL, unless it is known.
void take_protocol_from_variable(Arguments& arguments);
/// Does both, for the command's own file.
void settle_protocol(Arguments& arguments);
const protocols::ProtocolInfo& protocol_of(const Arguments& arguments);
/// --byte-order and --codepage, without a layout.
protocols::Settings protocol_settings_of(const Arguments& arguments);

/// Throws unless the protocol is one of those that have the command.
void require_protocol(const Arguments& arguments, const protocols::ProtocolFilter& has_the_command);
void require_layouts(const Arguments& arguments);

/// Null if none is named.
const intelligent::Firmware* firmware_of(const Arguments& arguments);
const intelligent::Firmware& firmware_or_spec(const Arguments& arguments);
/// For a layout that has to name its firmware, and does not.
Error firmware_is_needed(const std::string& cause);

ImageOptions image_options_of(const Arguments& arguments);
Font font_of(const Arguments& arguments);

} // namespace idisp::cli
