#pragma once

#include "idisp/protocols/intelligent/stream.hpp"

/// The lines that the display prints.
namespace idisp::intelligent {

enum class ReplyKind : std::uint8_t {
    noise,           ///< Nothing that this firmware is known to print.
    log,             ///< Known, and of no consequence.
    event,           ///< A touch.
    idle,            ///< A poll found nothing: the display is at its prompt.
    accepted,        ///< A command has begun.
    unknown_command, ///< A poll found something else.
    redraw,          ///< A command has ended, or the screen has changed.
    erase,           ///< Numbers: the address.
    flash_write,     ///< Numbers: the size.
    bitmap_ready,    ///< Numbers: the bitmap, its width, its height.
    bitmap_progress,
    bitmap_cut,     ///< The data ended early; `bitmap_partial` follows.
    bitmap_partial, ///< Numbers: the bitmap.
    bitmap_written, ///< Numbers: the bitmap.
    store_full,     ///< Numbers: the last sector used.
    store_overrun,  ///< The store has ended inside a bitmap; `bitmap_partial` follows.
    deleted,
    object_echo, ///< Numbers: type, id, Xstart, Ystart, Xend, Yend, length.
    config_written,
    refusal, ///< Any other error that ends a command.
    report_line,
    report_end,
};

struct Reply {
    ReplyKind kind = ReplyKind::noise;
    std::string line;
    std::vector<int> numbers;
    Verb verb = Verb::config; ///< For `accepted`.
};

Reply classify(std::string_view line);

/// Whether the display is outside any command after printing this.
bool ends_command(ReplyKind kind);

/// Whether the line is part of a redraw or a touch, or is noise. Such a line says nothing about any command or poll.
bool belongs_between_commands(ReplyKind kind);

/// Finds `pattern` anywhere in the line, since stray characters may precede a marker, and returns the numbers
/// that stand where it has `{}`.
std::optional<std::vector<int>> scan(std::string_view line, std::string_view pattern);

/// The screen that is being drawn, if this is the line of a redraw that names it.
std::optional<int> parse_screen(std::string_view line);
/// The published firmware prints such a line at every redraw, and none of its earlier builds does.
bool marks_published_firmware(std::string_view line);

struct DrawnObject {
    ObjectType type = ObjectType::rectangle;
    ObjectId id{};
};

/// The object that is being drawn, if this is the line of a redraw that names it.
std::optional<DrawnObject> parse_drawn_object(std::string_view line);

/// Whether the line has the tag that only the PC port prints. It prints a line with that tag at every poll.
bool is_from_pc_port(std::string_view line);

struct Touch {
    ObjectType type = ObjectType::button;
    ObjectId id{};
    std::optional<int> value;
};

/// The event that a line of either port ends with, if any.
std::optional<Touch> parse_touch(std::string_view line);

} // namespace idisp::intelligent
