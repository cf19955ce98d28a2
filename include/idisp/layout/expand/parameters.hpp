#pragma once

#include "idisp/layout/expand/copier.hpp"

namespace idisp::layout {

/// What one use of a part gives it in "with".
class Parameters {
public:
    Parameters(const Fields& use, Copier& copier);

    /// Replaces each `{name}` in the texts of a copied object. False after reporting a name that has no value.
    bool fill_in(Json& object);

private:
    /// `key` is the key that has the value. Within a "payload" or a "with", it stays that outer key.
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
