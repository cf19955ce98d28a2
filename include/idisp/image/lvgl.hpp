#pragma once

#include "idisp/image/c_source.hpp"

/// Images for LVGL 9: RGB565 if all is opaque, and otherwise RGB565A8. The frames must have their alpha. These throw
/// for an image that is larger than LVGL's header can say.
namespace idisp {

Bytes encode_lvgl_file(const ConvertedFrame& frame);

/// An lv_image_dsc_t. For an animation it is an array of them, and name_frames points at each.
CImage lvgl_descriptors(const Frames& frames, const COptions& options);

} // namespace idisp
