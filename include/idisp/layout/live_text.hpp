#pragma once

#include "idisp/layout/directory.hpp"

#include <functional>

/// What is really sent for a live text. Senders and previews share this, so a preview shows what a display will.
namespace idisp::layout {

/// A bar is an interactive label of block characters, in one or more equal lines.
struct BarShape {
    int scale = 1;
    Size cells; ///< Empty if the box is too small for one.

    /// The shape that covers most of the box and fits in one message.
    static BarShape of(Size box);
    [[nodiscard]] Size pixels() const;
};

/// Hears of a text that is shown otherwise than it was given. The topic is the same for warnings of one kind.
using TextWarning = std::function<void(const std::string& topic, const std::string& message)>;

/// The characters for a target, in code page 437: aligned and padded, or for a bar, its blocks. A row's line breaks
/// are not included. Throws if the text cannot be sent. `name` is the target as the user wrote it.
Bytes live_characters(const LiveTarget& target, const std::string& name, std::string_view text,
                      const TextWarning& warn);

/// What a person reads for a target in the characters of its label: its row, or all, without the padding. For a bar it
/// is the number that its blocks stand for.
std::string readable_text(const LiveTarget& target, ByteView characters);

/// The characters for the whole of an item's sample.
Bytes sample_characters(const Item& item);

} // namespace idisp::layout
