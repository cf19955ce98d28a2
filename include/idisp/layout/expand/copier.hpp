#pragma once

#include "idisp/base/json.hpp"
#include "idisp/layout/expand/definitions.hpp"

namespace idisp::layout {

/// Keeps account of the copies that parts and styles make. Each remembers where it was written and where it is used,
/// and together they cannot grow without end.
class Copier {
public:
    explicit Copier(Source& source) : source_(source) {}

    /// `what` names the original in messages.
    void mark_as_copy(Json& copy, Offset use, const std::string& what) { mark(copy, use, what, false); }
    /// Gives the object the style's value for a key that it does not have itself.
    void lend(Json& object, const Styles::Keys& style, const std::string& key);
    /// The same for a value that comes from the object's room, such as the width of its cell.
    void lend(Json& object, const std::string& key, Json value);
    /// Throws once all copies together are too large.
    void count(std::size_t bytes, Offset use);

private:
    void mark(Json& copy, Offset use, const std::string& what, bool is_lent);

    Source& source_;
    std::size_t copied_bytes_ = 0;
};

/// What one use of a part gives it in "with".
class Parameters {
public:
    Parameters(const Fields& use, Copier& copier);

    /// Replaces each `{name}` in the texts of a copied object. False after reporting a name that has no value.
    bool fill_in(Json& object);

private:
    /// `key` is the key that has the value. Within "payload", "states" or "with", it stays that outer key.
    void fill_in_value(Json& value, std::string_view key);
    void fill_in_text(Json& text, std::string_view key);
    /// The parameter's value. Null for a payload's own {value}, and after reporting that there is no such parameter.
    const Json* find(const std::string& name, const Json& text, std::string_view key);

    Source& source_;
    Copier& copier_;
    Definitions values_;
    bool is_given_ = false;
};

} // namespace idisp::layout
