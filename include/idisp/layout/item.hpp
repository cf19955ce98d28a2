#pragma once

#include "idisp/layout/action.hpp"
#include "idisp/layout/align.hpp"
#include "idisp/layout/image_source.hpp"
#include "idisp/layout/read/keys.hpp"
#include "idisp/panel/publish.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

#include <memory>

namespace idisp::layout {

using intelligent::ObjectType;

class KeyReader;
class ScreenBuilder;
struct Item;
struct Symbol;

/// What one type of object has beyond the common keys.
struct Details {
    std::optional<std::string> sample;   ///< What previews show in a live object.
    std::optional<panel::Limits> limits; ///< No value unless a button can adjust it.

    virtual ~Details() = default;

    virtual void place(const Item& item, ScreenBuilder& screen) const = 0;
    /// Adds what scripts need to know of it, such as how its texts are sent.
    virtual void describe(const Item& /*item*/, const intelligent::Firmware& /*firmware*/, Symbol& /*symbol*/) const {}
    /// The files and numbered bitmaps that it uses.
    [[nodiscard]] virtual std::vector<ImageSource> images() const { return {}; }
    /// A few words by which a reader of the layout knows it, if it has no name and no image.
    [[nodiscard]] virtual std::string gist() const { return {}; }
    /// Its keys, and a slider's level, each of which becomes an item of its own.
    [[nodiscard]] virtual std::vector<Item> members(const Item& item) const;
};

/// One type of object, such as "bar".
struct ItemType {
    std::string name;
    ObjectType sent_as{}; ///< The type of the display's object that carries its id.
    Keys keys;            ///< Beside the common ones.
    Words required = {};  ///< Beside `type`, `x` and `y`.
    Words required_without_theme = {};
    /// Without a reader, it gives the details of an object that has `data`.
    std::shared_ptr<const Details> (*read)(KeyReader* keys) = nullptr;

    /// Also finds the common keys. Null if it has no such key.
    [[nodiscard]] const Key* find_key(std::string_view key) const;
};

const std::vector<ItemType>& item_types();
Words item_type_names();
/// Null if there is none.
const ItemType* find_item_type(std::string_view name);

/// An object as the layout describes it.
struct Item {
    const ItemType* type = nullptr;
    Offset at{};
    /// Where it stands in the file. The copies of an object in a part have this in common.
    Offset written_at{};
    bool broken = false; ///< It has an error, so that further complaints would only be consequences.

    intelligent::ObjectId id{};
    bool id_given = false;
    std::vector<intelligent::ObjectId> look_ids; ///< For the labels of its further looks.
    std::string key;                             ///< For a member of the object in front of it. See `Details::members`.
    std::string name;
    Point origin; ///< Where its anchor is.
    Anchor anchor = Anchor::top_left;
    std::optional<int> width;
    std::optional<int> height;
    bool size_is_own = false; ///< Its width or height is written in it, and so is meant for it.
    std::optional<Bytes> data;
    std::vector<panel::Feed> feeds{1}; ///< One for each row.
    bool is_urgent = false;
    panel::Publish publish;
    std::optional<Action> action;
    std::shared_ptr<const Details> details;

    /// `natural` is its size where it is given none.
    [[nodiscard]] Rect box(Size natural) const {
        return box_of_size({width.value_or(natural.width), height.value_or(natural.height)});
    }
    /// The display knows no place above or left of the screen.
    [[nodiscard]] Rect box_of_size(Size size) const {
        const Rect whole = anchored(size, anchor, origin);
        return Rect::at({std::max(0, whole.x), std::max(0, whole.y)}, size);
    }

    /// An item of that type which belongs to this one. `member_key` is what this one's shape is told at a press.
    [[nodiscard]] Item member(std::string_view type_name, const std::string& member_key, Rect box) const;
    /// All but its screen and its box.
    [[nodiscard]] Symbol symbol(const intelligent::Firmware& firmware) const;
};

} // namespace idisp::layout
