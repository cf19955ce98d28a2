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

void refuse_empty_canvas(Size canvas, std::int64_t painted) {
    constexpr std::int64_t always_allowed = 16'000'000;
    if (canvas.area() > always_allowed && painted < canvas.area() / 64)
        throw bad_input(format_text("its canvas is {}, and nearly all of that is empty", to_text(canvas)),
                        "crop it in an image editor first");
}

Image decode_image(Bytes file, const Decoding& decoding) {
    switch (detect_format(file)) {
    case ImageFormat::png:
        return decode_png(std::move(file), decoding);
    case ImageFormat::bmp:
        return decode_bmp(file);
    case ImageFormat::jpeg:
        return decode_jpeg(file, decoding);
    case ImageFormat::gif:
        return read_gif(file).first_picture(decoding.options);
    case ImageFormat::webp:
        return read_webp(file).first_picture(decoding.options);
    case ImageFormat::svg:
        return draw_svg(file, decoding);
    case ImageFormat::unknown:
        break;
    }
    if (const std::string_view name = unread_format(file); !name.empty())
        throw bad_input(format_text("{} cannot be read", name), "export it as PNG");
    throw bad_input(file.empty() ? "the file is empty" : "not a PNG, BMP, JPEG, GIF, WebP or SVG image",
                    "export it as PNG");
}

Image load_image(const os::Path& path, const Decoding& decoding) {
    Bytes file = os::read_file(path, max_image_file_bytes);
    const std::string name = os::input_name(path);
    return concerning(name, [&] { return decode_image(std::move(file), decoding.about(name)); });
}

void decode_frames(Bytes file, const Decoding& decoding, const FrameSink& sink) {
    const ImageFormat format = detect_format(file);
    const Animation animation = format == ImageFormat::gif    ? read_gif(file)
                                : format == ImageFormat::webp ? read_webp(file)
                                : format == ImageFormat::png  ? read_apng(file, decoding)
                                                              : Animation();
    if (animation.frames.empty())
        sink(decode_image(std::move(file), decoding), 0s);
    else
        animation.play(decoding.options, sink);
}

void load_frames(const os::Path& path, const Decoding& decoding, const FrameSink& sink) {
    Bytes file = os::read_file(path, max_image_file_bytes);
    const std::string name = os::input_name(path);
    concerning(name, [&] { decode_frames(std::move(file), decoding.about(name), sink); });
}

} // namespace idisp
