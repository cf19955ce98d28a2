#pragma once

#include "idisp/protocols/intelligent/flasher.hpp"

/// Finding out what is on a port, without changing what a display stores.
namespace idisp::intelligent {

enum class Role : std::uint8_t { pc, ext, silent, unknown };

enum class StoreState : std::uint8_t {
    not_read, ///< It may be blank, and then a report on it would never end.
    blank,
    damaged,
    nearly_full,
    fine,
};

struct Diagnosis {
    Role role = Role::silent;
    // The rest is known only for a PC port.
    std::optional<Duration> poll = {};
    bool published_log = false; ///< Its log has the wording of the published firmware.
    std::optional<ScreenReport> screens = {};
    StoreState store = StoreState::not_read;
    BitmapReport bitmaps = {};
    std::optional<Error> problem = {}; ///< What ended the examination early.
};

/// Listens first, and sends only reports, and those only to a port that shows a display at its prompt.
Diagnosis diagnose(Port& port, const Clock& clock, Timing timing, Observer observer = {});

/// The time between texts that suits a display with this command poll.
Duration text_interval_for(Duration poll);

} // namespace idisp::intelligent
