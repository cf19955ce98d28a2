#include "idisp/layout/theme.hpp"

#include <algorithm>
#include <cmath>

namespace idisp::layout {
namespace {

/// The nearest colour that the display has.
constexpr Rgba shown(Rgba color) {
    return to_rgba(to_rgb565(color));
}

constexpr Rgba rgb(std::uint32_t hex) {
    return shown({low_byte(hex >> 16), low_byte(hex >> 8), low_byte(hex), 255});
}

struct Palette {
    Rgba screen;
    Rgba card;
    Rgba raised;
    Rgba text;
    Rgba muted;
    Rgba off;
    Rgba accent;
    Rgba good;
    Rgba warning;
    Rgba bad;
    /// The contrast that the accent needs against a card. On white, a higher one would turn every orange into brown.
    double least_contrast;
};

constexpr Palette dark{.screen = rgb(0x101418),
                       .card = rgb(0x212839),
                       .raised = rgb(0x39415A),
                       .text = rgb(0xF7F7FF),
                       .muted = rgb(0xA5AEBD),
                       .off = rgb(0x8492AD),
                       .accent = rgb(0x5AA6FF),
                       .good = rgb(0x42D384),
                       .warning = rgb(0xFFC339),
                       .bad = rgb(0xFF7573),
                       .least_contrast = 4};
constexpr Palette light{.screen = rgb(0xE7EBF7),
                        .card = white,
                        .raised = rgb(0xCED7E7),
                        .text = rgb(0x182031),
                        .muted = rgb(0x525D73),
                        .off = rgb(0x738299),
                        .accent = rgb(0x2165D6),
                        .good = rgb(0x107D42),
                        .warning = rgb(0xA55D00),
                        .bad = rgb(0xC62829),
                        .least_contrast = 2.4};

const Palette& palette_of(Theme::Kind kind) {
    return kind == Theme::Kind::dark ? dark : light;
}

double luminance(Rgba color) {
    const auto linear = [](int channel) {
        const double share = channel / 255.0;
        return share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(color.r) + 0.7152 * linear(color.g) + 0.0722 * linear(color.b);
}

/// Made lighter or darker until it stands out from a card.
Rgba visible_on_a_card(Rgba color, const Palette& palette) {
    constexpr int step = 5;
    for (int amount = 0; amount < 255; amount += step) {
        const Rgba changed = shown(mix(color, contrast_to(palette.card), amount));
        if (contrast_ratio(changed, palette.card) >= palette.least_contrast)
            return changed;
    }
    return palette.text;
}

} // namespace

double contrast_ratio(Rgba first, Rgba second) {
    const auto [darker, lighter] = std::minmax({luminance(first), luminance(second)});
    return (lighter + 0.05) / (darker + 0.05);
}

Keys Theme::keys() {
    return {Key::choice("theme", {"dark", "light"},
                        "Gives the screens a background, and every type a font, colours, sizes and shapes. The "
                        "defaults that are listed for the types are those without it."),
            Key::color("accent", "The theme's colour for buttons and for what is on. Default: blue.")};
}

Theme Theme::make(Kind kind, std::optional<Rgba> accent) {
    const Palette& palette = palette_of(kind);
    const Rgba button = shown(accent.value_or(palette.accent));
    const Rgba visible = visible_on_a_card(button, palette);
    return {.kind = kind,
            .gap = 8,
            .lamp = {44, 44},
            .toggle = {76, 44},
            .screen = palette.screen,
            .card = palette.card,
            .text = palette.text,
            .muted = palette.muted,
            .button = button,
            .accent = visible,
            .screenbutton = palette.raised,
            .key = palette.raised,
            .entry_line = palette.card,
            .bar_track = palette.raised,
            .track = palette.raised,
            .on = visible,
            .off = palette.off};
}

Rgba Theme::text_on(Rgba background) const {
    if (!is_chosen())
        return contrast_to(background);
    background = shown(background);
    if (contrast_ratio(text, background) >= readable_contrast)
        return text;
    return contrast_ratio(black, background) > contrast_ratio(white, background) ? black : white;
}

std::vector<std::pair<std::string, Rgba>> Theme::named_colors() const {
    if (!is_chosen())
        return {};
    const Palette& palette = palette_of(kind);
    return {{"accent", accent},     {"screen", palette.screen},   {"card", card},      {"text", text}, {"muted", muted},
            {"good", palette.good}, {"warning", palette.warning}, {"bad", palette.bad}};
}

Json Theme::styles() const {
    if (!is_chosen())
        return Json::object();
    return Json::object({{"title", Json::object({{"size", 20}, {"weight", "bold"}})},
                         {"caption", Json::object({{"size", 14}, {"color", to_text(to_rgb565(muted))}})}});
}

} // namespace idisp::layout
