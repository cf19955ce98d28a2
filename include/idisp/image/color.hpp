#pragma once

#include "idisp/base/types.hpp"

namespace idisp {

struct Rgba {
    std::uint8_t r = 0;
    std::uint8_t g = 0;
    std::uint8_t b = 0;
    std::uint8_t a = 0;
    bool operator==(const Rgba&) const = default;
};

constexpr Rgba black{0, 0, 0, 255};
constexpr Rgba white{255, 255, 255, 255};

enum class Rgb565 : std::uint16_t { black = 0x0000, transparent = 0x0001, white = 0xFFFF };

/// An 8-bit channel's nearest level in `bits` bits: round(value * max / 255).
constexpr int narrow(int value, int bits) {
    return (value * ((1 << bits) - 1) + 127) / 255;
}

/// Back to 8 bits, by repeating the top bits.
constexpr std::uint8_t widen(int level, int bits) {
    int value = level << (8 - bits);
    for (int filled = bits; filled < 8; filled *= 2)
        value |= value >> filled;
    return low_byte(value);
}

constexpr Rgb565 to_rgb565(Rgba color) {
    return static_cast<Rgb565>(narrow(color.r, 5) << 11 | narrow(color.g, 6) << 5 | narrow(color.b, 5));
}

/// Always opaque: only in a bitmap does 0001 mean transparent.
constexpr Rgba to_rgba(Rgb565 color) {
    const int value = number_of(color);
    return {widen(value >> 11, 5), widen(value >> 5 & 63, 6), widen(value & 31, 5), 255};
}

constexpr Rgb565 swap_bytes(Rgb565 color) {
    return static_cast<Rgb565>((number_of(color) & 0xFF) << 8 | number_of(color) >> 8);
}

/// An opaque colour `amount` 255ths of the way from `from` to `to`.
constexpr Rgba mix(Rgba from, Rgba to, int amount) {
    const auto channel = [amount](int a, int b) { return low_byte((a * (255 - amount) + b * amount + 127) / 255); };
    return {channel(from.r, to.r), channel(from.g, to.g), channel(from.b, to.b), 255};
}

/// One pixel laid on another. Either may be partly transparent.
Rgba over(Rgba below, Rgba above);

/// Black or white, whichever reads better on `background`.
constexpr Rgba contrast_to(Rgba background) {
    return 299 * background.r + 587 * background.g + 114 * background.b > 150'000 ? black : white;
}

/// Reads #RGB, #RRGGBB or rgb(), which may have an alpha if it is full, a CSS name, or RGB565 as 0xF800, in any letter
/// case.
Rgba parse_color(std::string_view text);

/// "0xF800", which `parse_color` reads back exactly.
std::string to_text(Rgb565 color);

} // namespace idisp
