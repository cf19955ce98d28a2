#pragma once

#include "idisp/layout/fit/final_picture.hpp"

/// The bitmaps with which a touch leaves the screen as it was.
namespace idisp::layout {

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
