#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"

/// After each command the display draws its screen again, and logs what it draws. That log is the only way to learn
/// that the bitmap store is formatted without writing to it. Asking is not safe: on a blank store a report never ends.
namespace idisp::intelligent {

struct Redraw {
    bool lists_objects = false;
    bool needs_a_bitmap = false; ///< One of the listed objects has one.
    bool drew_a_bitmap = false;
};

/// Call it right after a command. It returns at the first bitmap, or when the log has ended.
Redraw watch_redraw(Flasher& flasher);

/// Call it right after the report that gave these screens. The store is taken to be formatted only if they have
/// bitmaps, and the display is not seen to fail at drawing them.
bool shows_formatted_store(Flasher& flasher, const Config& screens);
/// The display refuses a config of no screens. So only a simulator can have none without being blank, and its store is
/// formatted.
bool is_of_a_new_simulator(const ScreenReport& report);

/// Whether any of the objects has a bitmap.
bool names_a_bitmap(const Config& config);

} // namespace idisp::intelligent
