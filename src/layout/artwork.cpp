#include "idisp/layout/artwork.hpp"

#include "idisp/image/decode.hpp"

namespace idisp::layout {

Artwork::Artwork(Source& source, os::Path folder, std::vector<Bitmap> written_out)
    : source_(source), folder_(std::move(folder)), bitmaps_(std::move(written_out)), written_out_(bitmaps_.size()) {}

const Bitmap* Artwork::load(const Face& face, const ImageOptions& options) {
    if (!face.image || source_.saturated())
        return nullptr;
    const os::Path path = os::join_path(folder_, *face.image == "-" ? "./-" : *face.image);
    const auto [first, last] = conversions_.equal_range(path);
    for (auto known = first; known != last; ++known)
        if (known->second.options == options)
            return &known->second.bitmap;
    if (first == last && std::find(files_.begin(), files_.end(), path) == files_.end())
        files_.push_back(path);
    try {
        os::refuse_special_file(path);
        return &conversions_.emplace(path, Conversion{options, to_bitmap(load_image(path), options)})->second.bitmap;
    } catch (const Error& error) {
        const Words neighbours = os::list_folder(os::folder_of(path));
        if (os::exists(path))
            source_.error(face.at, error);
        else
            source_.error(face.at, error.what(),
                          closest(os::file_name(path), neighbours) ? suggest(os::file_name(path), neighbours)
                                                                   : "image paths start from the layout's folder");
        return nullptr;
    }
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
