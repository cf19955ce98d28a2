#include "idisp/layout/types/image_keys.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {
namespace {

constexpr std::string_view without_image = R"(without an "image")";

bool has_image_file(const KeyReader& keys) {
    return keys.has("image") || keys.has("pressed_image");
}

} // namespace

Keys image_keys() {
    return {
        Key::of(ValueKind::text, "image", "A PNG, BMP, JPEG, GIF, WebP or SVG file, from the layout's folder."),
        Key::integer("bitmap", 0, 65535, "A bitmap that is on the display already, by number."),
        {.name = "rotate",
         .help = "Turn the image clockwise by 90, 180 or 270 degrees, before it is resized.",
         .max = 270,
         .choices = rotation_names},
        Key::of(ValueKind::size, "resize",
                "Resize the image to WIDTHxHEIGHT. With 64x or x64, the other side keeps the proportions."),
        Key::choice("fit", fit_names, "How a resized image fills its size. Default: contain."),
        Key::choice("dither", dither_names, "How to mix the colours that the display lacks. Default: none."),
        Key::color("background", "Show this colour where the image is transparent. Default: none."),
        Key::integer("alpha_threshold", 0, 255, "Alpha under this is transparent. Default: 128."),
        Key::color("key", "Pixels of this colour are transparent."),
    };
}

Key image_scale_key() {
    return Key::integer("scale", 1, 65535, "How many times the bitmap is enlarged. Default: 1.");
}

ImageSource read_image(KeyReader& keys) {
    ImageSource with_options;
    ImageOptions& options = with_options.options;
    options.resize = keys.parsed("resize", Resize::parse).value_or(options.resize);
    const std::string degrees = std::to_string(keys.integer("rotate").value_or(0));
    keys.fields().source().attempt(keys.at("rotate"), [&] { options.rotation = parse_rotation(degrees); });
    options.fit = keys.parsed("fit", parse_fit).value_or(options.fit);
    options.dither = keys.parsed("dither", parse_dither).value_or(options.dither);
    options.background = keys.background();
    options.alpha_threshold = keys.integer("alpha_threshold").value_or(options.alpha_threshold);
    options.key = keys.color("key");
    if (options.background && has_image_file(keys) && !keys.has("tint"))
        keys.idle({"alpha_threshold"}, R"(beside "background")", "keep one of them");
    return read_further_image(keys, "image", "bitmap", with_options);
}

ImageSource read_further_image(KeyReader& keys, std::string_view image_key, std::string_view bitmap_key,
                               const ImageSource& first) {
    ImageSource image;
    image.options = first.options;
    image.at = keys.at(keys.has(image_key) ? image_key : bitmap_key);
    image.file = keys.parsed(image_key, parse_path);
    if (const auto number = keys.integer(bitmap_key))
        image.bitmap = static_cast<intelligent::BitmapNumber>(*number);
    if (image.file && image.bitmap)
        keys.error(bitmap_key, format_text(R"("{}" and "{}" are both given)", image_key, bitmap_key), "keep one");
    return image;
}

void check_control_image(KeyReader& keys, const ImageSource& image, std::string_view color_hint) {
    if (image.bitmap && !(keys.has("width") && keys.has("height")))
        keys.error({}, format_text("the size of bitmap {} is not known here", number_of(*image.bitmap)),
                   R"(give "width" and "height", which are the area that can be touched)");
    if (has_image_file(keys) || keys.has("bitmap")) {
        keys.idle({"color"}, "on an image", color_hint);
        keys.idle({"radius"}, "on an image", "remove it");
    } else {
        keys.idle({"scale"}, without_image, R"("text_scale" enlarges the text, and "width" and "height" set the size)");
        keys.idle({"background"}, without_image, R"(the colour is "color")");
        keys.idle({"resize"}, without_image, R"("width" and "height" set the size)");
    }
    note_idle_image_options(keys);
}

void note_idle_image_options(KeyReader& keys) {
    if (!has_image_file(keys))
        keys.idle({"background", "rotate", "resize", "fit", "dither", "alpha_threshold", "key", "tint"}, without_image,
                  "remove it");
    if (!keys.has("resize"))
        keys.idle({"fit"}, R"(without "resize")", R"(add "resize": "WIDTHxHEIGHT")");
}

} // namespace idisp::layout
