#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/json.hpp"
#include "idisp/base/key.hpp"
#include "idisp/image/color.hpp"

namespace idisp::layout {

/// How objects look where their own keys say nothing. The values written here are those of a layout without "theme".
struct Theme {
    enum class Kind : std::uint8_t { dark, light, none };

    static constexpr std::string_view font = "DejaVu Sans";
    static constexpr int control_radius = 8;
    static constexpr int card_radius = 12;
    static constexpr int card_padding = 12;

    Kind kind = Kind::none;
    Offset at{}; ///< Where the layout has its "theme".
    int gap = 0; ///< Between a grid's cells, and along the screen's edges.
    Size lamp{30, 32};
    Size toggle{66, 38};

    std::optional<Rgba> screen = {};
    Rgba card = white;
    Rgba text = black;
    Rgba muted = black; ///< For texts that matter less.
    Rgba button{0x21, 0x65, 0xD6, 255};
    Rgba accent = button; ///< The colour of buttons, changed as far as it takes to be seen on a card.
    Rgba screenbutton = button;
    Rgba key{0x4A, 0x55, 0x66, 255};
    Rgba entry_line{0x1C, 0x22, 0x2C, 255};
    Rgba bar_track{0xC0, 0xC0, 0xC0, 255};
    Rgba track{0x5A, 0x64, 0x72, 255};
    Rgba on{0x22, 0xB5, 0x55, 255};
    Rgba off{0x70, 0x78, 0x82, 255};

    /// "theme" and "accent".
    static Keys keys();
    static Theme make(Kind kind, std::optional<Rgba> accent);

    [[nodiscard]] bool is_chosen() const { return kind != Kind::none; }
    /// A colour in which a text can be read on this background.
    [[nodiscard]] Rgba text_on(Rgba background) const;
    /// The colours and the styles that a layout can use by name.
    [[nodiscard]] std::vector<std::pair<std::string, Rgba>> named_colors() const;
    [[nodiscard]] Json styles() const;
};

/// As the Web Content Accessibility Guidelines define it: from 1 for equal colours to 21 for black and white.
double contrast_ratio(Rgba first, Rgba second);
constexpr double readable_contrast = 4.5;

} // namespace idisp::layout
