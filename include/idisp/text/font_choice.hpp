#pragma once

#include "idisp/text/font_shelf.hpp"

namespace idisp::text {

/// For each character, the first of the fonts that really draws it, set to `size`. A letter with its accents, or an
/// emoji with all its parts, comes from one font if any has them all. Throws, naming them all, if no font draws some.
std::vector<std::shared_ptr<Typeface>> choose_fonts(std::u32string_view text, FontShelf& shelf,
                                                    std::span<const FontFile> fonts, int size);

} // namespace idisp::text
