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

} // namespace idisp::layout
