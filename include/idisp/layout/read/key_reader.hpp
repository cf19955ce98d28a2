#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/slider_scale.hpp"
#include "idisp/layout/theme.hpp"

#include <functional>

namespace idisp::layout {

/// What an object needs to know of the layout round it.
struct ItemContext {
    const Theme& theme;
    const Words& screen_names;
    std::size_t screen = 0; ///< The one that it is on.
};

/// Reads the keys of one object, within the limits that its type gives them. A wrong value is reported and reads as
/// absent, and so does a key that the type does not have.
class KeyReader {
public:
    KeyReader(const Fields& fields, const ItemType& type, const ItemContext& context);

    [[nodiscard]] const Fields& fields() const { return fields_; }
    [[nodiscard]] const Theme& theme() const { return context_.theme; }
    [[nodiscard]] std::size_t own_screen() const { return context_.screen; }
    [[nodiscard]] bool has(std::string_view key) const { return fields_.has(key) && type_.find_key(key) != nullptr; }
    /// Where the key's value stands, or the object if it has none.
    [[nodiscard]] Offset at(std::string_view key = {}) const { return fields_.at(key); }
    void error(std::string_view key, std::string message, std::string hint) const;

    [[nodiscard]] std::optional<int> integer(std::string_view key) const;
    [[nodiscard]] bool flag(std::string_view key) const;
    /// One for each of the object's rows, or just one.
    [[nodiscard]] const std::vector<panel::Feed>& feeds() const { return feeds_; }
    /// As `each`, for a key that has one text for all of these rows, or one for each.
    [[nodiscard]] Words for_rows(std::string_view key, std::size_t rows,
                                 const std::function<std::string(std::string_view)>& parse) const;
    [[nodiscard]] std::optional<Rgba> color(std::string_view key) const;
    /// "none" counts as no background.
    [[nodiscard]] std::optional<Rgba> background() const;
    /// From "min" and "max", if either is given.
    [[nodiscard]] std::optional<Range> range() const;
    /// A screen's position, from its name or number.
    [[nodiscard]] std::optional<int> screen(std::string_view key) const;
    /// One string or a list of them, each passed through `parse`.
    [[nodiscard]] Words each(std::string_view key, const std::function<std::string(std::string_view)>& parse) const;

    template <typename Parse>
    [[nodiscard]] auto parsed(std::string_view key, Parse parse) const -> std::optional<decltype(parse(""))> {
        return has(key) ? fields_.parsed(key, parse) : std::nullopt;
    }

    /// The enumerators must be in the order of the key's choices.
    template <typename Enum>
    [[nodiscard]] std::optional<Enum> choice(std::string_view key) const {
        return parsed(key, [&](std::string_view word) {
            return static_cast<Enum>(choose(word, type_.find_key(key)->choices, key));
        });
    }

    /// Notes that these keys do nothing, if the object has them. Only the first reason for each counts.
    void idle(const Words& keys, std::string_view why, std::string_view hint);
    /// Warns of those keys. A key that a style or a grid lends to many objects need not have a use in each.
    void warn_of_idle_keys() const;

private:
    struct IdleKey {
        std::string key;
        std::string why;
        std::string hint;
    };

    const Fields& fields_;
    const ItemType& type_;
    const ItemContext& context_;
    std::vector<panel::Feed> feeds_;
    std::vector<IdleKey> idle_;
};

/// These throw an error that says what is wrong.
std::string parse_name(std::string_view name);
std::string parse_path(std::string_view text);
Bytes parse_hex(std::string_view text);
/// No value for "none".
std::optional<Rgba> parse_background(std::string_view text);

/// No value if not even the type can be made out.
std::optional<Item> read_item(Source& source, const Json& json, const ItemContext& context);

} // namespace idisp::layout
