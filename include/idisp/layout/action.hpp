#pragma once

#include "idisp/base/source.hpp"
#include "idisp/panel/step.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::layout {

/// What a button does to another object.
struct Action {
    enum class Kind : std::uint8_t { adjust, submit };

    Kind kind = Kind::adjust;
    std::string object; ///< Its name.
    Offset at{};
    double by = 0; ///< As it is written.

    // `link_actions` fills these in.
    intelligent::ObjectId object_id{};
    panel::Step step = {};
};

} // namespace idisp::layout
