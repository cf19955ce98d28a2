#pragma once

#include "idisp/base/source.hpp"
#include "idisp/panel/step.hpp"

namespace idisp::layout {

/// What a button does to another object.
struct Action {
    enum class Kind : std::uint8_t { adjust, submit };

    Kind kind = Kind::adjust;
    std::string object; ///< Its name.
    Offset at{};
    panel::Step step = {}; ///< `link_actions` gives it the limits and the unit of its object.
};

} // namespace idisp::layout
