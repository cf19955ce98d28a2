#include "image_formats.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/decode.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/image/lvgl.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/protocols/intelligent/stream.hpp"

namespace idisp::cli {
namespace {

bool is_header(const os::Path& path) {
    return has_suffix(path, {".h", ".hpp"});
}

/// --format, or else what the output's suffix stands for.
Format format_of(const Arguments& args, const os::Path& output) {
    if (const auto name = args.value("format"))
        return static_cast<Format>(choose(*name, format_names, "format"));
    if (has_suffix(output, {".png"}))
        return Format::png;
    if (has_suffix(output, {".raw"}))
        return Format::raw;
    if (is_header(output) || has_suffix(output, {".c"}) || args.flag("header"))
        return Format::c;
    return Format::stream;
}

void check_c_options(Context& context, Format format, std::size_t image_count) {
    const Arguments& args = context.args;
    for (const char* option : {"name", "attribute", "header"})
        if (args.flag(option) && format != Format::c && format != Format::lvgl)
            throw bad_input(format_text("--{} is for C headers", option), "add --format c, or leave it out");
    if (args.flag("mask") && format != Format::c)
        throw bad_input("--mask is for --format c", "give that format, or leave the mask out");
    if (args.flag("mask") && args.flag("background"))
        context.warn("--background makes every pixel opaque, so the mask leaves nothing out; give only one of the two");
    if (args.flag("byte-order") && format != Format::c)
        context.warn("--byte-order has no effect here: it is for --format c; raw-le is raw with the low byte first");
    if (args.flag("name") && image_count > 1)
        throw bad_input("--name is for one image", "convert them one at a time");
    if (const auto name = args.value("name"); name && c_identifier_part(*name).empty())
        throw bad_input(format_text("--name cannot be {}", quote(*name)), "give a name with a letter or a digit");
}

/// The name is empty unless --name gives one.
COptions c_options_of(const Arguments& args, Format format) {
    return {.name = args.value("name").value_or(""),
            .order = args.flag("byte-order") && format == Format::c
                         ? args.parsed("byte-order", parse_byte_order).value_or(ByteOrder::little)
                         : ByteOrder::big,
            .attribute = args.parsed("attribute", parse_c_attribute).value_or(""),
            .has_mask = args.flag("mask"),
            .is_animation = args.flag("frames")};
}

/// Most people expect something else of these suffixes. Scripts rely on what they get, so there is only a note.
void note_surprising_suffix(Context& context, const os::Path& output, Format format) {
    if (!context.args.flag("format") && format == Format::stream) {
        const std::string surprise = output + " gets the display's bitmap command, which is text; ";
        if (has_suffix(output, {".bin", ".rgb565", ".565"}))
            context.note(surprise + "for pixels, add --format raw, raw-le or lvgl-bin");
        if (has_suffix(output, {".cpp", ".cc", ".inc", ".ino"}))
            context.note(surprise + "for an array, add --format c");
        if (has_suffix(output, {".bmp", ".jpg", ".jpeg", ".gif", ".webp"}))
            context.note(surprise + "for a picture, name a .png file");
        if (has_suffix(output, {".lcd"}))
            context.note(surprise + "for PicOS, use `idisp cbm`");
    }
    if (has_suffix(output, {".c"}) && !context.args.flag("header") && format == Format::c)
        context.note(output + " gets a static array, which no other file can link to; for that, add --header FILE.h");
}

} // namespace

std::string name_for(const os::Path& image) {
    return image == "-" ? "stdin" : os::stem_of(image);
}

ImageEncoder::ImageEncoder(Context& context, const os::Path& output, std::size_t image_count)
    : context_(context), options_(image_options_of(context.args)), format_(format_of(context.args, output)),
      writes_whole_header_(!context.args.flag("header") &&
                           (format_ == Format::c || (format_ == Format::lvgl && is_header(output)))),
      c_options_(c_options_of(context.args, format_)) {
    check_c_options(context, format_, image_count);
    note_surprising_suffix(context, output, format_);
}

std::string_view ImageEncoder::suffix() const {
    constexpr std::array<std::string_view, 7> by_format{".stream", ".raw", ".raw", ".c", ".png", ".c", ".bin"};
    return writes_whole_header_ ? ".h" : by_format.at(number_of(format_));
}

ImageEncoder::Encoded ImageEncoder::encode(const os::Path& image) const {
    Frames frames = load(image);
    Encoded encoded{.bytes = {}, .declarations = {}, .size = frames.front().colors.size(), .frames = frames.size()};
    concerning(os::input_name(image), [&] {
        if (!writes_c()) {
            encoded.bytes = as_file(std::move(frames));
            return;
        }
        const CImage source = in_c(frames, image);
        encoded.bytes = to_bytes(writes_whole_header_ ? source.whole_header() : source.definitions());
        if (context_.args.flag("header"))
            encoded.declarations = source.declarations();
    });
    return encoded;
}

Frames ImageEncoder::load(const os::Path& image) const {
    const Decoding decoding = context_.decoding(options_);
    Frames frames;
    if (!context_.args.flag("frames")) {
        frames.push_back(convert(load_image(image, decoding)));
        return frames;
    }
    load_frames(image, decoding, [&](Image picture, Duration delay) {
        os::throw_if_stopped();
        frames.push_back(convert(std::move(picture)));
        frames.back().delay = delay;
        if (std::ssize(frames) * frames.back().colors.size().area() > max_image_pixels)
            throw bad_input("its frames together are above the limit of 100 megapixels",
                            "make them smaller with --resize");
        return true;
    });
    return frames;
}

/// LVGL gets soft edges, unless an option asks for hard ones.
ConvertedFrame ImageEncoder::convert(Image image) const {
    if (format_ != Format::lvgl && format_ != Format::lvgl_bin)
        return {.colors = to_bitmap(std::move(image), options_)};
    const bool has_hard_edges = options_.background || context_.args.flag("alpha-threshold");
    image = has_hard_edges ? prepare(std::move(image), options_) : with_soft_edges(std::move(image), options_);
    return with_full_alpha(std::move(image), options_.dither);
}

CImage ImageEncoder::in_c(const Frames& frames, const os::Path& image) const {
    COptions options = c_options_;
    if (options.name.empty())
        options.name = name_for(image);
    return format_ == Format::lvgl ? lvgl_descriptors(frames, options) : plain_arrays(frames, options);
}

Bytes ImageEncoder::as_file(Frames frames) const {
    if (format_ == Format::stream) {
        intelligent::Stream commands;
        for (ConvertedFrame& frame : frames)
            commands.push_back({intelligent::Verb::bitmap, std::move(frame.colors), {}});
        return to_bytes(intelligent::encode(commands));
    }
    const ConvertedFrame all = stacked(std::move(frames));
    if (format_ == Format::lvgl_bin)
        return encode_lvgl_file(all);
    if (format_ == Format::png)
        return encode_png(to_image(all.colors));
    return encode_raw(all.colors.pixels(), format_ == Format::raw ? ByteOrder::big : ByteOrder::little);
}

} // namespace idisp::cli
