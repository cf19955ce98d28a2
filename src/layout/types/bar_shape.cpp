#include "idisp/base/charset.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/measurement.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/types/bar.hpp"
#include "idisp/text/font.hpp"

#include <cmath>

namespace idisp::layout {
namespace {

constexpr char full_block = '\xDB';
constexpr char left_of_block = '\xDD'; // three of a block's five columns

Size pixels_of(Size blocks, int scale) {
    return {blocks.width * Font::cell.width * scale, blocks.height * Font::cell.height * scale};
}

} // namespace

BarShape::BarShape(Size box, Range range) : range_(range) {
    constexpr auto longest_text = static_cast<int>(display::max_text_message - std::string_view("s65535 \r").size());
    constexpr int largest_scale = 255;
    for (int scale = 1; scale <= std::min(largest_scale, box.height / Font::cell.height); ++scale) {
        const Size blocks{box.width / (Font::cell.width * scale), box.height / (Font::cell.height * scale)};
        const int characters = (blocks.width + 1) * blocks.height - 1;
        if (characters <= longest_text && pixels_of(blocks, scale).area() > pixels().area()) {
            scale_ = scale;
            blocks_ = blocks;
        }
    }
}

Size BarShape::pixels() const {
    return pixels_of(blocks_, scale_);
}

/// Of two readings, a bar takes the one that its range has room for, and warns unless that settles it.
double BarShape::number_in(const LiveText& live) const {
    using Doubt = Measurement::Doubt;
    if (trim(live.text).empty())
        return range_.min;
    const std::optional<Measurement> read = read_measurement(live.text);
    if (!read)
        throw bad_input(format_text("{} is a bar, and {} is not a number", quote(live.name), quote(live.text)),
                        "send a number, such as 57 or 0.5");
    if (read->doubt == Doubt::none)
        return read->value;
    const auto is_in_range = [&](double value) { return value >= range_.lowest() && value <= range_.highest(); };
    const bool larger_fits = is_in_range(read->larger_value);
    const bool is_thousands = read->doubt == Doubt::letter && trim(live.text).ends_with('k');
    if (is_thousands && (larger_fits || !is_in_range(read->value)))
        return read->larger_value;
    if (read->doubt == Doubt::unit_prefix && (!larger_fits || read->value == 0))
        return read->value;
    const bool takes_larger = is_thousands || (larger_fits && read->doubt != Doubt::unit_prefix);
    const double taken = takes_larger ? read->larger_value : read->value;
    live.warn("number " + live.name,
              format_text("{} may mean {:g} or {:g}, and {} shows {:g}; send a plain number", quote(live.text),
                          read->value, read->larger_value, quote(live.name), taken));
    return taken;
}

Bytes BarShape::characters_for(const LiveText& live) const {
    // A block is empty, filled to 0.6 or full. These are halfway between.
    constexpr double least_for_part = 0.3;
    constexpr double rounded_up = 0.2;
    const double filled = std::clamp(range_.share_of(number_in(live)), 0.0, 1.0) * blocks_.width;
    const auto whole = static_cast<std::size_t>(filled + rounded_up);
    std::string line(whole, full_block);
    if (filled - static_cast<double>(whole) >= least_for_part)
        line += left_of_block;
    line.resize(static_cast<std::size_t>(blocks_.width), ' ');
    return to_bytes(join(Words(static_cast<std::size_t>(blocks_.height), line), "\n"));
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
    const double wanted = std::clamp(range_.share_of(number_in(live)), 0.0, 1.0);
    if (view.characters.empty())
        return trim(live.text).empty();
    return view.filled && std::abs(*view.filled - wanted) <= most_error * view.character_share;
}

std::vector<HeaderConstant> BarShape::constants() const {
    return {{.prefix = "CHARS", .value = blocks_.width}, {.prefix = "LINES", .value = blocks_.height}};
}

} // namespace idisp::layout
