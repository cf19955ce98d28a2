#pragma once

#include "cli/context.hpp"
#include "idisp/image/c_source.hpp"

/// What `bitmap convert` makes of one image.
namespace idisp::cli {

enum class Format : std::uint8_t { stream, raw, raw_le, c, png, lvgl, lvgl_bin };

/// In the order of `Format`.
inline const Words format_names{"stream", "raw", "raw-le", "c", "png", "lvgl", "lvgl-bin"};

/// The image's file name without its suffix, or "stdin". Its output file and its arrays in C are named after this.
std::string name_for(const os::Path& image);

/// The format and its options, from the command line.
class ImageEncoder {
public:
    /// Throws for an option that the format lacks. `output` is empty for a folder.
    ImageEncoder(Context& context, const os::Path& output, std::size_t image_count);

    [[nodiscard]] Format format() const { return format_; }
    [[nodiscard]] bool writes_c() const { return format_ == Format::c || format_ == Format::lvgl; }
    /// Whether the output is a header with everything in it, and no C file.
    [[nodiscard]] bool writes_whole_header() const { return writes_whole_header_; }
    /// The suffix that each output file gets when the output is a folder.
    [[nodiscard]] std::string_view suffix() const;

    struct Encoded {
        Bytes bytes;
        std::string declarations; ///< For --header.
        Size size;
        std::size_t frames = 1;
    };
    /// Safe to call from several threads.
    [[nodiscard]] Encoded encode(const os::Path& image) const;

private:
    [[nodiscard]] Frames load(const os::Path& image) const;
    [[nodiscard]] ConvertedFrame convert(Image image) const;
    [[nodiscard]] CImage in_c(const Frames& frames, const os::Path& image) const;
    [[nodiscard]] Bytes as_file(Frames frames) const;

    Context& context_;
    ImageOptions options_;
    Format format_;
    bool writes_whole_header_;
    COptions c_options_;
};

} // namespace idisp::cli
