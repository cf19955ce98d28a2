#pragma once

#include "idisp/base/types.hpp"
#include "idisp/image/raster.hpp"

/// The image options, on the command line and in layouts, and the sizes that follow from them.
namespace idisp {

enum class Fit : std::uint8_t { contain, cover, stretch };
enum class Dither : std::uint8_t { none, ordered, floyd };
/// Clockwise.
enum class Rotation : std::uint8_t { none, quarter, half, three_quarters };

/// In the order of the enumerators.
inline const Words fit_names{"contain", "cover", "stretch"};
inline const Words dither_names{"none", "ordered", "floyd"};
inline const Words rotation_names{"0", "90", "180", "270"};
Fit parse_fit(std::string_view text);
Dither parse_dither(std::string_view text);
Rotation parse_rotation(std::string_view text);

/// The size that is asked for. A side that is left out keeps the image's proportions. With both left out, the image
/// keeps its size.
struct Resize {
    std::optional<int> width;
    std::optional<int> height;

    Resize() = default;
    Resize(Size size) : width(size.width), height(size.height) {} // NOLINT(*-explicit-*)

    /// Reads 64x48, 64x or x48.
    static Resize parse(std::string_view text);

    [[nodiscard]] bool is_given() const { return width || height; }
    /// The size, if both sides are given.
    [[nodiscard]] std::optional<Size> fixed() const;
    /// The size that this image gets. Throws if that is past the limit for images.
    [[nodiscard]] Size size_for(Size image) const;
    bool operator==(const Resize&) const = default;
};

struct ImageOptions {
    Resize resize = {};
    Fit fit = Fit::contain;
    Dither dither = Dither::none;
    std::optional<Rgba> background = {};
    int alpha_threshold = 128;
    std::optional<Rgba> key = {};
    Rotation rotation = Rotation::none;
    std::optional<Rgba> tint = {};
    bool operator==(const ImageOptions&) const = default;

    /// The size of what becomes of an image of this size.
    [[nodiscard]] Size size_for(Size image) const;
    /// `resize`, for the image as it lies before it is rotated.
    [[nodiscard]] Resize unrotated_resize() const;
};

/// The part of an image that is kept, and the size that this part gets before any padding.
struct Scaling {
    Rect kept;
    Size size;
};
/// For an image that has been rotated already.
Scaling scaling_for(Size image, const Resize& resize, Fit fit);
/// For an image that is scaled first and rotated afterwards. That gives the same picture.
Scaling scaling_before_rotation(Size image, const ImageOptions& options);

/// The size to which the options scale a whole image, before any of it is rotated, cropped or padded.
Size scaled_size(Size image, const ImageOptions& options);
/// Whether the result has the same size if the image is read `factor` times smaller. Rounding its sides up changes its
/// proportions a little, and a side that `resize` leaves out follows them.
bool gives_same_size(Size image, int factor, const ImageOptions& options);

} // namespace idisp
