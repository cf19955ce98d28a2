#include "idisp/image/formats.hpp"

#include "idisp/base/format.hpp"

#include <stb_image.h>

#include <cstring>
#include <memory>

namespace idisp {
namespace {

/// stb_image copies a PNG's compressed data before it inflates it, so the file can go once it has been read.
struct Feed {
    Bytes file;
    std::size_t at = 0;

    static int read(void* self, char* out, int wanted) {
        Feed& feed = *static_cast<Feed*>(self);
        const std::size_t count = std::min(static_cast<std::size_t>(wanted), feed.file.size() - feed.at);
        if (count > 0)
            std::memcpy(out, &feed.file[feed.at], count);
        skip(self, static_cast<int>(count));
        return static_cast<int>(count);
    }

    static void skip(void* self, int count) {
        Feed& feed = *static_cast<Feed*>(self);
        feed.at += static_cast<std::size_t>(std::max(count, 0));
        if (feed.at >= feed.file.size())
            feed = {};
    }

    static int ended(void* self) { return static_cast<Feed*>(self)->file.empty() ? 1 : 0; }
};

} // namespace

Error damaged(std::string_view format, std::string_view cause) {
    return bad_input(format_text("damaged {}: {}", format, cause), "copy or export the image again");
}

Size checked_size(std::int64_t width, std::int64_t height) {
    if (width <= 0 || height <= 0)
        throw damaged("image", format_text("its size is given as {}x{}", width, height));
    if (width > max_image_pixels / height)
        throw bad_input(format_text("{}x{} is above the limit of 100 megapixels", width, height),
                        "make it smaller in an image editor first");
    return {static_cast<int>(width), static_cast<int>(height)};
}

Image decode_with_stb(Bytes file, std::string_view format) {
    Feed feed{std::move(file)};
    const stbi_io_callbacks callbacks{Feed::read, Feed::skip, Feed::ended};
    Size size;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load_from_callbacks(&callbacks, &feed, &size.width, &size.height, nullptr, 4), stbi_image_free);
    if (!pixels) {
        const char* reason = stbi_failure_reason();
        throw damaged(format, reason != nullptr && *reason != '\0' ? reason : "its pixels cannot be decoded");
    }
    const auto* first = reinterpret_cast<const Rgba*>(pixels.get());
    return {size, std::vector<Rgba>(first, first + size.area())};
}

ImageFormat detect_format(ByteView file) {
    const std::string_view start = as_text(file);
    if (start.starts_with("\x89PNG"))
        return ImageFormat::png;
    if (start.starts_with("BM"))
        return ImageFormat::bmp;
    if (start.starts_with("\xFF\xD8\xFF"))
        return ImageFormat::jpeg;
    return start.starts_with("GIF8") ? ImageFormat::gif : ImageFormat::unknown;
}

Image decode_image(Bytes file) {
    switch (detect_format(file)) {
    case ImageFormat::png:
        return decode_png(std::move(file));
    case ImageFormat::bmp:
        return decode_bmp(file);
    case ImageFormat::jpeg:
        return decode_jpeg(std::move(file));
    case ImageFormat::gif: {
        Image first;
        decode_gif(file, [&](const Image& frame, Duration) {
            first = frame;
            return false;
        });
        return first;
    }
    case ImageFormat::unknown:
        break;
    }
    throw bad_input(file.empty() ? "the file is empty" : "not a PNG, BMP, JPEG or GIF image", "export it as PNG");
}

Image load_image(const os::Path& path) {
    Bytes file = os::read_file(path, max_image_file_bytes);
    return concerning(os::input_name(path), [&] { return decode_image(std::move(file)); });
}

void load_frames(const os::Path& path, const FrameSink& sink) {
    Bytes file = os::read_file(path, max_image_file_bytes);
    concerning(os::input_name(path), [&] {
        if (detect_format(file) == ImageFormat::gif)
            decode_gif(file, sink);
        else
            sink(decode_image(std::move(file)), 0s);
    });
}

} // namespace idisp
