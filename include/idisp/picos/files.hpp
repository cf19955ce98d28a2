#pragma once

#include "idisp/base/source.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/os/files.hpp"
#include "idisp/picos/eeprom.hpp"

namespace idisp::picos {

constexpr std::size_t max_dump_bytes = page_size * most_pages;

/// Reads an .lcd file, or converts any other image and labels it after its file.
LcdImage load_lcd(const os::Path& path, const Decoding& decoding);

/// Throws, with the file's name, if it is not a dump.
Eeprom open_eeprom(const os::Path& path, Bytes file, Area area);

/// The first image with this label, as `picos info` prints it. Throws, with a suggestion, if there is none.
const StoredImage& find_image(const std::vector<StoredImage>& images, std::string_view label);

/// Throws, naming the damage, unless the image is whole.
const LcdImage& whole_image(const StoredImage& stored);

/// Draws a scene file, whose keys are in docs/picos.md. Paths start from `folder`. Throws one error with all of
/// its problems.
Image render_scene(Source& source, const os::Path& folder);

} // namespace idisp::picos
