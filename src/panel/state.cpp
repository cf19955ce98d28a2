#include "idisp/panel/state.hpp"

#include <utility>

namespace idisp::panel {

/// Only a toggle waits for its source, and all that a toggle keeps is its state.
Known without_unconfirmed_touch(Known known) {
    if (const std::optional<Unconfirmed> touch = std::exchange(known.unconfirmed, std::nullopt)) {
        known.value.text = touch->text_before;
        known.kept.text = touch->text_before;
        known.given_at = touch->given_before;
    }
    return known;
}

} // namespace idisp::panel
