#pragma once

#include "idisp/layout/item.hpp"

/// The keys that pictures, buttons and sliders have for their images.
namespace idisp::layout {

/// "image", "bitmap", and the options for converting an image.
Keys image_keys();
Key image_scale_key();

/// From "image" or "bitmap", and the options.
ImageSource read_image(KeyReader& keys);
/// From two other keys, with the options of `first`.
ImageSource read_further_image(KeyReader& keys, std::string_view image_key, std::string_view bitmap_key,
                               const ImageSource& first);

/// For a button or a slider, which idisp draws itself unless it is given an image. `color_hint` says what to do about a
/// "color" beside an image.
void check_control_image(KeyReader& keys, const ImageSource& image, std::string_view color_hint);
/// Notes the options for converting an image that have no effect.
void note_idle_image_options(KeyReader& keys);

} // namespace idisp::layout
