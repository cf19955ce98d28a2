#pragma once

#include "idisp/layout/fit/passes.hpp"
#include "idisp/layout/symbols.hpp"

/// What can only be judged once all objects are known.
namespace idisp::layout {

struct Finding {
    std::string message;
    std::string hint;
};

/// Where an object stands in a config.
struct Position {
    std::size_t screen = 0;
    std::size_t screens = 0;
    std::size_t index = 0;
};

/// Why `firmware` would not take the object's touches, or would go to another screen than its target.
std::optional<Finding> touch_problem(const intelligent::Object& object, Position position,
                                     const intelligent::Firmware& firmware);
/// Why it would not draw the object as it should. `numbered` says that the object's bitmap field is final.
std::optional<Finding> drawing_problem(const intelligent::Object& object, Rect bitmap_box, bool numbered,
                                       const intelligent::Firmware& firmware);

/// Reports what the stores cannot hold and what cannot work on the firmware.
void check_limits(const Draft& draft, const std::vector<Bitmap>& bitmaps);
/// Warns of an id that means different things on two screens.
void check_shared_ids(Source& source, const Layout& layout, const SymbolTable& symbols);
/// Warns of touch areas and live objects that overlap, and of screens that cannot be reached.
void check_touches(const Draft& draft);
/// For a layout that names no firmware: one warning if the published one would show it differently.
void warn_of_published_firmware(const Draft& draft);

} // namespace idisp::layout
