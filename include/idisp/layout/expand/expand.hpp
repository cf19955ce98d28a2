#pragma once

#include "idisp/layout/expand/room.hpp"
#include "idisp/layout/theme.hpp"

#include <functional>
#include <set>

namespace idisp::layout {

/// A layout as an editor needs it: its objects as they are written, within each other, and what has become of each. A
/// part's objects are there once for each use.
struct Outline {
    /// A key that an object has from a style.
    struct StyleKey {
        std::string style; ///< In words: the style "title".
        Json value;
        std::optional<Offset> written_at; ///< None for a style of the theme.
    };

    std::string type; ///< Also "layout", "screen", and "empty" for a grid's empty cell.
    Offset written_at{};
    std::optional<Rect> cell; ///< If it stands directly in a grid.
    std::optional<Rect> box;  ///< Of a grid or a card, or the room that a part is given.
    /// Its own keys, and those that it is lent. Unless it is a container, x and y count from the screen's corner.
    Json keys = Json::object();
    std::map<std::string, StyleKey> from_styles;
    std::set<std::string> from_room; ///< The keys that its place has lent it.
    std::vector<Outline> children;   ///< In the order of the list that they are written in.

    /// Whether it becomes one of the layout's items. A card does, as a rectangle.
    [[nodiscard]] bool is_item() const;
    /// No value if the key is absent or no whole number.
    [[nodiscard]] std::optional<int> integer(std::string_view key) const;
    /// Empty if the key is absent or no text.
    [[nodiscard]] std::string text(std::string_view key) const { return keys[key].string(); }
    [[nodiscard]] Anchor anchor() const { return anchor_of(keys); }
    /// Calls `visit` for it and for all that is within it, in the order in which they are drawn.
    void for_each(const std::function<void(const Outline&)>& visit) const;
};

/// Fills in an outline while a layout is expanded. Without one it does nothing.
class Outliner {
public:
    Outliner(const Source& source, Outline* outline);

    /// Adds a node. The nodes that are entered before its `leave` become its children.
    void enter(std::string type, const Json& written, const Room& room = {});
    void leave();
    /// Notes what has become of the object that was entered last.
    void note(const Json& object, const Styles::Keys& style, std::optional<Rect> box = {});

private:
    const Source& source_;
    std::vector<Outline*> entered_;
};

struct Expanded {
    Json layout;
    Theme theme;
};

/// Returns the layout without `colors`, `styles`, `parts` and grids, as if everything had been written out. The stages
/// after this one know nothing of them. Problems go to `source`; a circle or too many objects also throws.
Expanded expand(Source& source, Json layout, Outline* outline = nullptr);

} // namespace idisp::layout
