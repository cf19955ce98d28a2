#pragma once

#include "idisp/protocols/intelligent/client.hpp"

/// After each command the display draws its screen again, and logs what it draws. That log is the only way to learn
/// that the bitmap store is formatted without writing to it. Asking is not safe: on a blank store a report never ends.
namespace idisp::intelligent {

struct Redraw {
    bool published_wording = false; ///< The log reads like the published firmware's.
    bool lists_objects = false;
    bool needs_a_bitmap = false; ///< One of the listed objects has one.
    bool drew_a_bitmap = false;
};

/// Call it right after a command. It returns at the first bitmap, or when the log has ended.
Redraw watch_redraw(Client& client);

/// Whether any of the objects has a bitmap.
bool names_a_bitmap(const Config& config);

} // namespace idisp::intelligent
