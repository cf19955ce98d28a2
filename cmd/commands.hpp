#pragma once

#include "cli/context.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/picos/eeprom.hpp"
#include "idisp/protocols/intelligent/reports.hpp"
#include "idisp/protocols/settings.hpp"

/// One function for each command that has a file of its own, and what several of them share.
namespace idisp::cli {

Command bitmap_convert();
Command bitmap_show();
Command config_compile();
Command config_preview();
Command config_deploy();
Command config_decompile();
Command config_pull();
Command send_stream();
enum class PortRole : std::uint8_t;
/// Sends the second operand to the target that is the first, as a line for `run` would.
Status send_operands(Context& context, PortRole role);
Command send_text();
Command send_texts();
Commands sim_requests();
Commands picos_editors();

/// Compiles the layout that is the first operand, and prints its warnings.
layout::Compiled compile_layout(Context& context, Source& source, std::vector<os::Path>* images);
/// The settings for a file of names, with its names. It prints the file's warnings.
protocols::Settings read_names_file(Context& context, Source& source);

/// `doctor` for a display that takes a file of names, and one line of what either kind of it has found.
Status greet_ports(Context& context);
std::string finding_line(std::string_view topic, const std::string& finding);
Option strict_option();

intelligent::Stream read_stream(const os::Path& path);

struct Report {
    Json json;
    std::string text;
};

Report describe(const intelligent::ScreenReport& screens, const intelligent::Firmware& firmware);
Report describe(const intelligent::BitmapReport& bitmaps, bool with_pixels);

/// What --dry-run prints: each frame as a line of hex. Returns `status`.
Status print_frames(Context& context, const std::vector<Bytes>& frames, Status status = Status::done);
Option dry_run_option();
Option no_verify_option();

Options picos_area_options();
picos::Area picos_area(const Arguments& args);

} // namespace idisp::cli
