#pragma once

#include "idisp/base/types.hpp"

namespace idisp::panel {

/// Where a text goes on the display. The row is compared last, so that the rows of a label lie together in a map.
struct Place {
    std::uint32_t label = 0;
    int variant = 0;           ///< Where one label has several shapes, each on its own screens.
    std::string variable = {}; ///< In place of the label, on a display with a file of names.
    int row = 0;               ///< Of a label, or of a variable whose bits are set one by one.

    /// The name of the target that has this place in a variable.
    [[nodiscard]] std::string target_name() const { return row == 0 ? variable : variable + "/" + std::to_string(row); }
    [[nodiscard]] bool is_in_label_of(const Place& other) const {
        return label == other.label && variant == other.variant && variable == other.variable;
    }
    auto operator<=>(const Place&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// A value for one place, checked and ready to be sent.
struct Text {
    Place place;
    Bytes bytes;                 ///< In the protocol's own form.
    std::uint32_t look = 0;      ///< The label that gets it, where its place has one for each pair of colours.
    bool is_first_choice = true; ///< Of its label's variants, it is the one to send when the screen is not known.
    std::string target = {};     ///< The name of the target that it is for. The panel fills it in.
    bool is_urgent = false;
    bool is_blank = false;                ///< It shows no value, as a screen that has just been drawn does by itself.
    bool needs_all_rows = false;          ///< It cannot be sent without the other rows of its variable.
    bool is_sent_once = false;            ///< A repeat could do something else than the user has meant.
    std::optional<int> shows_screen = {}; ///< It is a command to show this screen.
    std::optional<int> screen = {};       ///< The only one that shows its variable, if that is known.

    [[nodiscard]] bool looks_like(const Text& other) const { return bytes == other.bytes && look == other.look; }
};

} // namespace idisp::panel
