#pragma once

#include "idisp/base/geometry.hpp"
#include "idisp/base/types.hpp"

#include <array>
#include <limits>

/// The Intelligent Display.
namespace idisp::intelligent {

enum class BitmapNumber : std::uint16_t {};

// What holds for every firmware.
constexpr Rect screen_area{0, 0, 480, 320};
constexpr int max_drawn_pixels = 16384;
constexpr int max_bitmaps = 1024;
constexpr int reported_pixels = 128;
constexpr int max_object_data = 8192;
constexpr int max_config_screens = 256;
constexpr std::size_t max_text_message = 127; ///< With its CR.
constexpr int sector_size = 4096;
constexpr int screen_sectors = 199;
constexpr int first_bitmap_sector = 201;
constexpr int last_bitmap_sector = 2047;
constexpr int bitmap_sectors = last_bitmap_sector - first_bitmap_sector + 1;
constexpr int bitmap_header_size = 6;
constexpr int screen_header_size = 4;
constexpr int object_header_size = 14;

// A slider's knob, and how far its left edge stays from each end of the bitmap.
constexpr int knob_size = 20;
constexpr int knob_left_margin = 20;
constexpr int knob_right_margin = 42;

/// How far the knob moves on a bitmap of this width. Below 0 if the bitmap is too narrow.
constexpr int knob_travel(int width) {
    return width - knob_left_margin - knob_right_margin;
}

/// The published firmware's formula for a slider's value.
constexpr int uncapped_slider_value(int knob_x, int travel) {
    return 100 * (knob_x + 20) / travel - 35;
}

/// It works that out in unsigned 16 bits and caps it at 100, so what should be below 0 becomes 100 too.
constexpr int skewed_slider_value(int knob_x, int travel) {
    return std::min<int>(100, static_cast<std::uint16_t>(uncapped_slider_value(knob_x, travel)));
}

constexpr int unlimited = std::numeric_limits<int>::max();

/// The points in which the published firmware differs from the protocol document.
struct Firmware {
    std::string_view name;
    bool swaps_rectangle_color = false;
    bool ignores_targets = false;              ///< A screenbutton always goes to the next screen.
    std::optional<BitmapNumber> slider_bitmap; ///< Every slider draws this bitmap, whichever its data names.
    bool skews_slider_value = false;
    bool breaks_at_edges = false; ///< Bitmaps must stay off the last row and column.
    int touchable_objects = unlimited;
    int screens_shown = screen_sectors;
    int screens_stored = screen_sectors;
    int objects_per_screen = unlimited;
    int data_per_screen = unlimited;

    /// Where it can draw bitmaps.
    [[nodiscard]] constexpr Rect bitmap_area() const {
        const int lost = breaks_at_edges ? 1 : 0;
        return {0, 0, screen_area.width - lost, screen_area.height - lost};
    }
};

inline constexpr std::array<Firmware, 2> firmwares{{
    {.name = "spec", .slider_bitmap = std::nullopt},
    {.name = "2022-05",
     .swaps_rectangle_color = true,
     .ignores_targets = true,
     .slider_bitmap = BitmapNumber{7},
     .skews_slider_value = true,
     .breaks_at_edges = true,
     .touchable_objects = 20,
     .screens_shown = 5,
     .screens_stored = 49,
     .objects_per_screen = 128,
     .data_per_screen = 16384},
}};

inline constexpr const Firmware& documented_firmware = firmwares[0];
inline constexpr const Firmware& published_firmware = firmwares[1];

Words firmware_names();
const Firmware& find_firmware(std::string_view name);

} // namespace idisp::intelligent
