#include "idisp/image/lvgl.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"

namespace idisp {
namespace {

/// LVGL reads the colours 16 bits at a time, and its own macro for that aligns nothing by default.
constexpr std::string_view lvgl_preamble = R"(#include "lvgl.h"

#ifndef IDISP_ALIGNED
#ifdef __GNUC__
#define IDISP_ALIGNED __attribute__((aligned(4)))
#else
#define IDISP_ALIGNED
#endif
#endif
)";

struct LvglPixels {
    Size size;
    bool has_alpha = false;
    Bytes data; ///< The colours, and then any alpha.

    explicit LvglPixels(const ConvertedFrame& frame) : size(frame.colors.size()) {
        constexpr int most_in_header = 0xFFFF;
        if (stride() > most_in_header || size.height > most_in_header)
            throw bad_input(format_text("{} is larger than the 32767x65535 that LVGL takes", to_text(size)),
                            "make it smaller with --resize");
        const std::span<const std::uint8_t> alpha = frame.alpha.pixels();
        has_alpha = std::any_of(alpha.begin(), alpha.end(), [](std::uint8_t value) { return value != 255; });
        data = encode_raw(frame.colors.pixels(), ByteOrder::little);
        if (has_alpha)
            append(data, alpha);
    }

    /// The bytes in a row of colours.
    [[nodiscard]] int stride() const { return 2 * size.width; }
};

/// The members are in the order of LVGL's struct, as C++ demands.
std::string descriptor_members(const LvglPixels& pixels, const std::string& data_name) {
    return format_text("\n    .header = {{.magic = LV_IMAGE_HEADER_MAGIC, .cf = LV_COLOR_FORMAT_{}, .w = {}, .h = {}, "
                       ".stride = {}}},\n    .data_size = {},\n    .data = {},",
                       pixels.has_alpha ? "RGB565A8" : "RGB565", pixels.size.width, pixels.size.height, pixels.stride(),
                       pixels.data.size(), data_name);
}

} // namespace

Bytes encode_lvgl_file(const ConvertedFrame& frame) {
    constexpr std::uint8_t magic = 0x19;
    constexpr std::uint8_t rgb565 = 0x12;
    constexpr std::uint8_t rgb565a8 = 0x14;
    constexpr int flags = 0;
    constexpr int reserved = 0;
    const LvglPixels pixels(frame);
    Bytes file{magic, pixels.has_alpha ? rgb565a8 : rgb565};
    for (const int field : {flags, pixels.size.width, pixels.size.height, pixels.stride(), reserved})
        append_number(file, static_cast<std::uint64_t>(field), 2, ByteOrder::little);
    append(file, pixels.data);
    return file;
}

CImage lvgl_descriptors(const Frames& frames, const COptions& options) {
    CImage image = CImage::of(frames, options, lvgl_preamble);
    image.comment = "An image for LVGL 9.";
    const std::string attribute = options.attribute.empty() ? "IDISP_ALIGNED" : "IDISP_ALIGNED " + options.attribute;
    std::string descriptors;
    std::string pointers;
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const LvglPixels pixels(frames[i]);
        // The name does not start with the image's prefix, because it could then clash with another image's name.
        const std::string data_name = format_text("data{}_of_{}", i, image.prefix);
        image.variables.push_back({.declaration = format_text("const uint8_t {}[{}]", data_name, pixels.data.size()),
                                   .value = c_numbers(pixels.data, 1),
                                   .attribute = attribute,
                                   .is_private = true});
        const std::string members = descriptor_members(pixels, data_name);
        descriptors += options.is_animation ? "\n    {" + members + "\n    }," : members;
        pointers += format_text("\n    &{}[{}],", image.prefix, i);
    }
    const std::string length = options.is_animation ? format_text("[{}]", frames.size()) : "";
    image.variables.push_back({"const lv_image_dsc_t " + image.prefix + length, descriptors});
    if (options.is_animation)
        image.variables.push_back({format_text("const void *const {}_frames{}", image.prefix, length), pointers});
    return image;
}

} // namespace idisp
