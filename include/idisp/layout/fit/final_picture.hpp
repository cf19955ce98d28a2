#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

/// The area that a slider's knob can be in, when its bitmap is drawn on `track`.
Rect knob_area(Rect track);

/// What each pixel of a screen ends up as, and which object is the last to draw there.
class FinalPicture {
public:
    struct Pixel {
        int object = -1; ///< Its index on the screen.
        Rgb565 color{};
        /// False on a bitmap that only the display has, and in a text's characters: its font is not quite ours.
        bool is_known = true;
        bool under_knob = false; ///< The knob of that object can be here.
    };

    /// Only the pixels in `area` are worked out. The screen must have no art left.
    FinalPicture(const PlacedScreen& screen, Rect area, const Artwork& artwork, const intelligent::Firmware& firmware);

    [[nodiscard]] const Pixel& at(int x, int y) const { return pixels_.at(x, y); }
    /// Whether a live text can be drawn here, whatever the order of the objects.
    [[nodiscard]] bool is_live(int x, int y) const { return live_.at(x, y) != 0; }
    /// Whether this has the same colour at all times, and we know it.
    [[nodiscard]] bool is_fixed(int x, int y) const {
        return at(x, y).is_known && !at(x, y).under_knob && !is_live(x, y);
    }

private:
    void add(const Placed& placed, const intelligent::ObjectData& data, int index);
    void add_bitmap(const Placed& placed, int index, int scale);
    void add_text(Point origin, ByteView text, const intelligent::TextStyle& style, bool has_background, int index);
    void add_live_area(const Placed& label, const intelligent::TextStyle& style);
    void fill(Rect part, Pixel pixel) { pixels_.fill(part.intersect(area_), pixel); }

    Rect area_;
    const Artwork& artwork_;
    const intelligent::Firmware& firmware_;
    Raster<Pixel> pixels_;
    Raster<std::uint8_t> live_;
};

struct SafeButton {
    Bitmap up;
    Bitmap down;
    bool holes_show = false;       ///< Not all of them are covered, so the whole face has to be drawn beneath.
    bool caption_is_apart = false; ///< Something lies on it, so it has to be a label, which a press does not draw.
};

/// `index` is the button's place on the screen.
SafeButton make_safe(const FinalPicture& picture, int index, Point origin, const intelligent::ButtonData& data,
                     const Bitmap& up, const Bitmap& down);

struct SafeTrack {
    Bitmap pixels;
    bool knob_does_harm = false; ///< It passes over something that the track cannot draw again.
};

SafeTrack make_safe(const FinalPicture& picture, int index, Point origin, const Bitmap& track);

/// Whether a live text or a later object may lie in the area.
bool lies_on(const FinalPicture& picture, int index, Rect area);

} // namespace idisp::layout
