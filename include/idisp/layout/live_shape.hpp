#pragma once

#include "idisp/layout/recipe.hpp"
#include "idisp/layout/slider_scale.hpp"
#include "idisp/panel/feed.hpp"
#include "idisp/panel/widget.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

#include <functional>

namespace idisp::layout {

using panel::Feed;
using panel::Press;
using panel::TextWarning;

/// A text on its way to an object.
struct LiveText {
    std::string_view text;
    std::string name = {}; ///< The target, as the user wrote it.
    intelligent::ObjectId id = {};
    std::optional<int> row = {};
    TextWarning warn = panel::ignore_warning;
};

/// What the pixels of a live label show, as the simulator sees them.
struct LabelView {
    /// What stands for a character that is partly covered, or drawn over another.
    static constexpr char unreadable = '\xB1';

    std::string characters; ///< In code page 437. Empty if it has had no text since the screen was drawn.
    /// For a label that can be a bar: the share of its box that has its colour, if the rest has its background.
    std::optional<double> filled = {};
    double character_share = 0; ///< How much of the box's width one character takes.
    std::int64_t turn = 0;      ///< The higher, the later it had its last text.
    int look = 0;               ///< Which of its object's looks the label is.
};

/// A constant of the C header, such as IDISP_CHARS_TEMP, without the object's name.
struct HeaderConstant {
    std::string_view prefix;
    int value = 0;
    bool operator==(const HeaderConstant&) const = default;
};

/// Of a list with one for all rows or one for each. Empty if the list is.
std::string for_row(const Words& list, std::optional<int> row);

/// How the values for a live object become characters for the display, and back. Each live type has its own. Senders
/// and previews share it, so a preview shows what a display will.
class LiveShape : public panel::Widget {
public:
    /// In code page 437, without the line breaks that lead to a row. Throws if the text cannot be sent.
    [[nodiscard]] virtual Bytes characters_for(const LiveText& text) const = 0;
    /// What a person reads in the label, or in one of its rows.
    [[nodiscard]] virtual std::string reading(const LabelView& view, std::optional<int> row) const = 0;
    /// Whether a person would say that the label shows this text. Throws if it never could.
    [[nodiscard]] virtual bool shows(const LabelView& view, const LiveText& text) const = 0;
    /// What a firmware needs in order to make the characters itself.
    [[nodiscard]] virtual std::vector<HeaderConstant> constants() const { return {}; }
    [[nodiscard]] virtual Recipe recipe() const = 0;
    /// The width to which texts are padded, or 0.
    [[nodiscard]] virtual int padded_width() const { return 0; }

    /// A label's colours are fixed, so an object has a label for each look, all in one place. These are the names of
    /// the looks after the first.
    [[nodiscard]] virtual Words further_looks() const { return {}; }
    [[nodiscard]] virtual int look_for(const LiveText& /*text*/) const { return 0; }
    /// The texts that it takes, if there are only a few, or the numbers.
    [[nodiscard]] virtual Words choices() const { return {}; }
    [[nodiscard]] virtual std::optional<Range> range() const { return std::nullopt; }
};

} // namespace idisp::layout
