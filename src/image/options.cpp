#include "idisp/image/options.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/formats.hpp"

#include <climits>

namespace idisp {
namespace {

/// `side` times `to` over `from`, rounded, and at least 1.
std::int64_t scaled(std::int64_t side, std::int64_t to, std::int64_t from) {
    return std::max<std::int64_t>(1, (side * to + from / 2) / from);
}

/// The largest size of `shape`'s proportions that fits in `box`.
Size fit_into(Size shape, Size box) {
    const bool fills_width = std::int64_t{shape.width} * box.height >= std::int64_t{shape.height} * box.width;
    if (fills_width)
        return {box.width, static_cast<int>(scaled(shape.height, box.width, shape.width))};
    return {static_cast<int>(scaled(shape.width, box.height, shape.height)), box.height};
}

bool swaps_sides(Rotation rotation) {
    return rotation == Rotation::quarter || rotation == Rotation::three_quarters;
}

Size rotated(Size size, Rotation rotation) {
    return swaps_sides(rotation) ? Size{size.height, size.width} : size;
}

/// Where `area` of a rotated image of this size was before the rotation.
Rect unrotated(Rect area, Size size, Rotation rotation) {
    for (int quarter = 0; quarter < number_of(rotation); ++quarter) {
        area = {area.y, size.width - area.right(), area.height, area.width};
        std::swap(size.width, size.height);
    }
    return area;
}

} // namespace

Fit parse_fit(std::string_view text) {
    return static_cast<Fit>(choose(text, fit_names, "fit"));
}

Dither parse_dither(std::string_view text) {
    return static_cast<Dither>(choose(text, dither_names, "dither"));
}

Rotation parse_rotation(std::string_view text) {
    const auto found = std::find(rotation_names.begin(), rotation_names.end(), trim(text));
    if (found == rotation_names.end())
        throw bad_input(format_text("an image cannot be rotated by {}", quote(text)),
                        "give 90, 180 or 270, which turn it clockwise");
    return static_cast<Rotation>(found - rotation_names.begin());
}

Resize Resize::parse(std::string_view text) {
    constexpr int longest = 65535;
    const auto refusal = [&] {
        return bad_input(format_text("the size to resize to cannot be {}", quote(text)),
                         "give WIDTHxHEIGHT, from 1x1 to 65535x65535, or one side, as in 64x or x64");
    };
    const auto side_of = [&](std::string_view side) -> std::optional<int> {
        if (trim(side).empty())
            return std::nullopt;
        const std::int64_t length = to_integer(trim(side)).value_or(0);
        if (length < 1 || length > longest)
            throw refusal();
        return static_cast<int>(length);
    };
    const Words sides = split(lower_case(text), 'x');
    Resize resize;
    resize.width = side_of(sides.front());
    resize.height = side_of(sides.back());
    if (sides.size() != 2 || !resize.is_given())
        throw refusal();
    checked_size(resize.width.value_or(1), resize.height.value_or(1)); // throws if it is too large
    return resize;
}

std::optional<Size> Resize::fixed() const {
    if (width && height)
        return Size{*width, *height};
    return std::nullopt;
}

Size Resize::size_for(Size image) const {
    if (width && !height)
        return checked_size(*width, scaled(image.height, *width, image.width));
    if (height && !width)
        return checked_size(scaled(image.width, *height, image.height), *height);
    return fixed().value_or(image);
}

Size ImageOptions::size_for(Size image) const {
    return resize.size_for(rotated(image, rotation));
}

Resize ImageOptions::unrotated_resize() const {
    Resize wanted = resize;
    if (swaps_sides(rotation))
        std::swap(wanted.width, wanted.height);
    return wanted;
}

Scaling scaling_for(Size image, const Resize& resize, Fit fit) {
    const Size box = resize.size_for(image);
    if (!resize.fixed() || fit == Fit::stretch)
        return {.kept = Rect::at({}, image), .size = box};
    if (fit == Fit::contain)
        return {.kept = Rect::at({}, image), .size = fit_into(image, box)};
    const Size kept = fit_into(box, image);
    return {.kept = Rect::at(centred(kept, image), kept), .size = box};
}

Scaling scaling_before_rotation(Size image, const ImageOptions& options) {
    const Size turned = rotated(image, options.rotation);
    const Scaling scaling = scaling_for(turned, options.resize, options.fit);
    return {.kept = unrotated(scaling.kept, turned, options.rotation), .size = rotated(scaling.size, options.rotation)};
}

Size scaled_size(Size image, const ImageOptions& options) {
    const std::optional<Size> box = options.unrotated_resize().fixed();
    if (!box || options.fit != Fit::cover)
        return scaling_before_rotation(image, options).size;
    // To cover the box, the image grows until it fills the side on which it would leave room. The other side is free.
    const bool has_room_across = fit_into(image, *box).width < box->width;
    return fit_into(image, has_room_across ? Size{box->width, INT_MAX} : Size{INT_MAX, box->height});
}

bool gives_same_size(Size image, int factor, const ImageOptions& options) {
    const Size smaller{divide_up(image.width, factor), divide_up(image.height, factor)};
    return options.size_for(smaller) == options.size_for(image);
}

} // namespace idisp
