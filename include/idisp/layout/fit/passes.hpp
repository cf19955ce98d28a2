#pragma once

#include "idisp/layout/place/artwork.hpp"
#include "idisp/layout/place/placed.hpp"

/// The passes that turn placed screens into what a firmware can show, in the order in which they run.
namespace idisp::layout {

/// A layout's screens while they are being compiled, with what every pass and check needs.
struct Draft {
    Source& source;
    const Layout& layout;
    const intelligent::Firmware& firmware;
    Artwork& artwork;
    IdPool& spare_ids;
    std::vector<PlacedScreen> screens = {};
};

/// A button with a font is made of a card, a caption, and two faces that only flash a line. That is quickest to deploy
/// if buttons share those bitmaps. A small button that shares none is quicker as two whole faces, so it gets those.
void draw_lone_buttons_whole(Draft& draft);

enum class Encoding : std::uint8_t {
    cheapest, ///< Whatever is quickest to send, within the firmware's limit on objects.
    plain,    ///< A picture for each piece of art, where it stands. The tests compare the other with this.
};

/// Replaces the screens' art by pictures and rectangles. The screens look the same with either encoding.
void encode_art(Draft& draft, Encoding encoding);

/// A touch draws a button or a slider again, over all that lies on it, and nothing mends that until the next screen
/// change. So this cuts holes into their bitmaps where something lies, and puts a picture of the whole beneath if the
/// holes would show. It also fills a slider's bitmap where that has to erase the knob. The screens look as they did.
/// What cannot be helped is a warning.
void prevent_touch_damage(Draft& draft);

/// How many more objects the screen has room for, beside those that may have to be added to make its touches work.
int spare_objects(const PlacedScreen& screen, const intelligent::Firmware& firmware);
/// For each screen, how many touch places its buttons and sliders need.
std::vector<int> count_touch_places(const Draft& draft);
/// Makes the screens work as written on a firmware that takes touches only on a screen's first objects, and whose
/// screenbuttons can only move on by one screen. They look the same afterwards, and a screen that works already is
/// left as it is. Reports a screen that needs more touch places than there are.
void fit_touch_places(Draft& draft);

/// Leaves out the bitmaps that the passes have replaced, and moves the others up. The layout's own "bitmaps" stay.
std::vector<Bitmap> keep_used_bitmaps(Draft& draft);
/// For each of that many bitmaps, what it first serves for, in words.
Words describe_bitmaps(const Draft& draft, std::size_t count);
intelligent::Content to_content(const Draft& draft, std::vector<Bitmap> bitmaps);

} // namespace idisp::layout
