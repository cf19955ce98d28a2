#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/base/key.hpp"
#include "idisp/layout/theme.hpp"

#include <map>

namespace idisp::layout {

/// How deep styles, parts and colours may refer to others.
constexpr std::size_t max_nesting = 32;

/// A table of things that have a name: the layout's colours, styles or parts, or the parameters of a part's use.
class Definitions {
public:
    /// `noun` is "style" for the table "styles".
    Definitions(const Fields& layout, std::string_view key, std::string noun);

    /// Does nothing if the name is taken. The value must outlive this.
    void add(const std::string& name, const Json& value);
    [[nodiscard]] const std::map<std::string, const Json*>& all() const { return by_name_; }
    [[nodiscard]] const Words& names() const { return names_; }
    /// JSON's null, after reporting at `use` that there is none.
    [[nodiscard]] const Json& find(const std::string& name, Offset use) const;
    /// `the style "title"`.
    [[nodiscard]] std::string describe(const std::string& name) const;

    /// Call these before and after following a name. `enter` throws at a circle, or when the names nest too deeply.
    void enter(const std::string& name, Offset use);
    void leave() { entered_.pop_back(); }

private:
    Source& source_;
    std::string key_;
    std::string noun_;
    std::map<std::string, const Json*> by_name_;
    Words names_;
    Words entered_;
};

/// The layout's named colours.
class Colors {
public:
    explicit Colors(const Fields& layout);
    /// Adds the theme's colours, unless the layout has its own of those names, and checks all.
    void complete(const Theme& theme);
    /// If the value is the name of one, it becomes that colour.
    void resolve(Json& value);
    /// The same for each colour in the value of a key of this kind.
    void resolve_within(ValueKind kind, Json& value);

private:
    void resolve_look(Json& look);
    const std::string& value_of(const std::string& name, Offset use);

    Source& source_;
    Json theme_colors_ = Json::object();
    Definitions definitions_;
    std::map<std::string, std::string> values_;
};

/// The layout's styles.
class Styles {
public:
    /// A key that a style gives, and the style in which it is written.
    struct Key {
        const JsonMember* member;
        std::string style;
        Offset use;
    };
    using Keys = std::map<std::string, Key>;

    Styles(const Fields& layout, const Theme& theme);
    /// `keys`, with those of the object's "style" on top.
    Keys applied(Keys keys, const Fields& object);

private:
    const Keys& keys_of(const std::string& name, Offset use);

    Source& source_;
    Json theme_styles_;
    Definitions definitions_;
    std::map<std::string, Keys> resolved_;
};

} // namespace idisp::layout
