#include "idisp/layout/place/artwork.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/decode.hpp"

namespace idisp::layout {

Artwork::Artwork(Source& source, os::Path folder, std::vector<Bitmap> written_out)
    : source_(source), folder_(std::move(folder)), bitmaps_(std::move(written_out)), written_out_(bitmaps_.size()) {}

Artwork::Loaded Artwork::load(const Face& face, const ImageOptions& options, Extent extent) {
    constexpr std::int64_t most_pixels_kept = 8'000'000;
    if (!face.image)
        return {};
    const os::Path path = os::join_path(folder_, *face.image == "-" ? "./-" : *face.image);
    const auto [first, last] = conversions_.equal_range(path);
    for (auto known = first; known != last; ++known)
        if (known->second.options == options && known->second.extent == extent)
            return known->second.result;
    if (first == last && std::find(files_.begin(), files_.end(), path) == files_.end())
        files_.push_back(path);
    try {
        Loaded result = convert(face, path, options, extent);
        if (converted_pixels_ += result.pixels->size().area(); converted_pixels_ > most_pixels_kept) {
            conversions_.clear();
            converted_pixels_ = 0;
        }
        conversions_.emplace(path, Conversion{options, extent, result});
        return result;
    } catch (const Error& error) {
        if (os::exists(path) || source_.saturated()) {
            source_.error(face.at, error);
            return {};
        }
        const Words neighbours = os::list_folder(os::folder_of(path));
        source_.error(face.at, error.what(),
                      closest(os::file_name(path), neighbours) ? suggest(os::file_name(path), neighbours)
                                                               : "image paths start from the layout's folder");
        return {};
    }
}

Artwork::Loaded Artwork::convert(const Face& face, const os::Path& path, const ImageOptions& options, Extent extent) {
    constexpr std::int64_t largest_face = 4'000'000;
    os::refuse_special_file(path);
    if (extent == Extent::whole && options.resize && options.resize->area() > largest_face)
        throw bad_input(format_text("a button or slider cannot be resized to {}", to_text(*options.resize)),
                        "the screen is 480x320");
    // A flaw in an image is a note, so that it does not fail a --strict build that has the right pixels.
    Image image =
        load_image(path, {options, [&](const std::string& flaw) { source_.report(Severity::note, face.at, flaw); }});
    const Size size = options.resize.value_or(image.size());
    const auto corner = extent == Extent::screenful ? std::optional(display::screen_area.size()) : std::nullopt;
    return {std::make_shared<Bitmap>(to_bitmap(std::move(image), options, corner)), size};
}

display::Slot Artwork::store(Bitmap bitmap) {
    const display::ContentHash hash = display::content_hash(bitmap);
    const auto [first, last] = slots_.equal_range(hash);
    for (auto known = first; known != last; ++known)
        if (bitmaps_.at(static_cast<std::size_t>(known->second)) == bitmap)
            return known->second;
    bitmaps_.push_back(std::move(bitmap));
    return slots_.emplace(hash, static_cast<display::Slot>(bitmaps_.size() - 1))->second;
}

std::optional<display::Slot> Artwork::written_out(display::BitmapNumber number) const {
    if (static_cast<std::size_t>(number) >= written_out_)
        return std::nullopt;
    return static_cast<display::Slot>(number);
}

} // namespace idisp::layout
