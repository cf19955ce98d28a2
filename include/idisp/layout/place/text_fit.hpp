#pragma once

#include "idisp/base/source.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

#include <functional>

/// Warnings for a text that is not shown whole.
namespace idisp::layout {

struct TextFlaw {
    std::string message;
    std::string remedy; ///< What would help, other than a smaller text.
};

/// The key that sets a text's size, its value, and the least that it may be.
struct TextSize {
    std::string_view key;
    int value = 0;
    int least = 1;
    std::vector<int> only = {}; ///< For a bitmap font, the sizes that it has, rising.
};

/// Warns if the text has a flaw at its size, and names the largest size below at which it has none.
void warn_unless_text_fits(Source& source, Offset at, const TextSize& size,
                           const std::function<std::optional<TextFlaw>(int size)>& flaw_at);

/// The flaw of a text that needs more room than its box has. `owner` is "box" or "button".
TextFlaw overflow(Size needed, Size box, std::string_view owner, Size enough);

/// The flaw of a text whose pixels are not all where the firmware can draw.
std::optional<TextFlaw> cut_by_screen_edge(Rect ink, const intelligent::Firmware& firmware);

/// The room that a text in the built-in font takes, without the gap after its last character.
Size ink_size(ByteView text, const intelligent::TextStyle& style);
/// The pixels that a text in the built-in font really draws on.
Rect built_in_ink(Point origin, ByteView text, const intelligent::TextStyle& style);

} // namespace idisp::layout
