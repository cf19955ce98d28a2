#include "idisp/image/formats.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp {

void Decoding::note_dropped_frames(std::size_t frames) const {
    if (frames > 1)
        note(format_text("only the first of {} frames is taken; `idisp bitmap convert --frames` takes all", frames));
}

Decoding Decoding::about(const std::string& name) const {
    const auto warn_with_name = [name, inner = warn](Flaw flaw) {
        flaw.message = name + ": " + flaw.message;
        inner(flaw);
    };
    const auto note_with_name = [name, inner = note](const std::string& message) { inner(name + ": " + message); };
    return {.options = options, .warn = warn_with_name, .note = note_with_name};
}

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

void refuse_empty_canvas(Size canvas, std::int64_t painted) {
    constexpr std::int64_t always_allowed = 16'000'000;
    if (canvas.area() > always_allowed && painted < canvas.area() / 64)
        throw bad_input(format_text("its canvas is {}, and nearly all of that is empty", to_text(canvas)),
                        "crop it in an image editor first");
}

Image decode_image(ByteView file, const Decoding& decoding) {
    switch (detect_format(file)) {
    case ImageFormat::png:
        return decode_png(file, decoding);
    case ImageFormat::bmp:
        return decode_bmp(file);
    case ImageFormat::jpeg:
        return decode_jpeg(file, decoding);
    case ImageFormat::gif:
        return read_gif(file).first_picture(decoding);
    case ImageFormat::webp:
        return read_webp(file).first_picture(decoding);
    case ImageFormat::svg:
        return draw_svg(file, decoding);
    case ImageFormat::unknown:
        break;
    }
    os::refuse_lfs_pointer(file);
    if (const std::string_view name = unread_format(file); !name.empty())
        throw bad_input(format_text("{} cannot be read", name), "export it as PNG");
    throw bad_input(file.empty() ? "the file is empty" : "not a PNG, BMP, JPEG, GIF, WebP or SVG image",
                    "export it as PNG");
}

Image load_image(const os::Path& path, const Decoding& decoding) {
    const Bytes file = os::read_file(path, max_image_file_bytes);
    const std::string name = os::input_name(path);
    return concerning(name, [&] { return decode_image(file, decoding.about(name)); });
}

void decode_frames(ByteView file, const Decoding& decoding, const FrameSink& sink) {
    const ImageFormat format = detect_format(file);
    Animation animation;
    if (format == ImageFormat::gif)
        animation = read_gif(file);
    else if (format == ImageFormat::webp)
        animation = read_webp(file);
    else if (format == ImageFormat::png)
        animation = read_apng(file, decoding);
    if (animation.frames.empty())
        sink(decode_image(file, decoding), 0s);
    else
        animation.play(decoding.options, sink);
}

void load_frames(const os::Path& path, const Decoding& decoding, const FrameSink& sink) {
    const Bytes file = os::read_file(path, max_image_file_bytes);
    const std::string name = os::input_name(path);
    concerning(name, [&] { decode_frames(file, decoding.about(name), sink); });
}

} // namespace idisp
