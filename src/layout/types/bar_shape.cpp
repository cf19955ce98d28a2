#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/types/bar.hpp"
#include "idisp/panel/meaning.hpp"

#include <cmath>

namespace idisp::layout {

double BarShape::share_in(const LiveText& live) const {
    return std::clamp(range_.share_of(number_for(live, range_)), 0.0, 1.0);
}

int BarShape::look_for(const LiveText& live) const {
    return panel::means_no_value(live.text) ? 0 : looks_.for_number(number_for(live, range_));
}

int BarShape::level_in(const LiveText& live) const {
    if (direction_ == BarDirection::up)
        return static_cast<int>(std::lround(share_in(live) * 2 * blocks_.count.height));
    // A block is empty, filled to 0.6 or full. These are halfway between.
    constexpr double least_for_part = 0.3;
    constexpr double rounded_up = 0.2;
    const double filled = share_in(live) * blocks_.count.width;
    const auto whole = static_cast<int>(filled + rounded_up);
    return 2 * whole + (filled - whole >= least_for_part ? 1 : 0);
}

Bytes BarShape::characters_for(const LiveText& live) const {
    const Size count = blocks_.count;
    const int level = level_in(live);
    if (direction_ == BarDirection::up)
        return blocks_.drawing([&](int /*column*/, int half_row) { return half_row >= 2 * count.height - level; });
    std::string line(static_cast<std::size_t>(level / 2), block::full);
    if (level % 2 != 0)
        line += block::left;
    line.resize(static_cast<std::size_t>(count.width), ' ');
    return to_bytes(join(Words(static_cast<std::size_t>(count.height), line), "\n"));
}

Recipe BarShape::recipe() const {
    return {.kind = direction_ == BarDirection::up ? Recipe::Kind::upright_bar : Recipe::Kind::bar,
            .characters = blocks_.count,
            .level_of = [this](std::string_view text) { return level_in({.text = text}); }};
}

std::string BarShape::reading(const LabelView& view, std::optional<int> /*row*/) const {
    if (view.characters.empty())
        return "";
    return view.filled ? format_text("{:.4g}", range_.at_share(*view.filled))
                       : from_cp437(as_bytes({&LabelView::unreadable, 1}));
}

/// It goes by the display's own pixels and blocks, so that a text that was made for another size does not pass.
bool BarShape::shows(const LabelView& view, const LiveText& live) const {
    constexpr double most_error = 0.3001; // of a block
    const double wanted = share_in(live);
    if (view.characters.empty())
        return panel::means_no_value(live.text);
    const double block_share = direction_ == BarDirection::up ? 1.0 / blocks_.count.height : view.character_share;
    return view.filled && std::abs(*view.filled - wanted) <= most_error * block_share && view.look == look_for(live);
}

} // namespace idisp::layout
