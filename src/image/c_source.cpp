#include "idisp/image/c_source.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"

#include <zlib.h>

namespace idisp {
namespace {

/// A C file is compiled by itself, so nobody can include Arduino's header in front of it.
constexpr std::string_view progmem_definition = R"(#if defined(__AVR__)
#include <avr/pgmspace.h>
#elif defined(ESP8266)
#include <pgmspace.h>
#elif !defined(PROGMEM)
#define PROGMEM
#endif

)";

/// The guard's value tells images apart, so that a second one under this name is an error and is not skipped.
std::string guarded(const CImage& image, std::uint32_t checksum, const std::string& body) {
    return format_text("/* {2} Made by idisp. */\n"
                       "#if defined(IDISP_{0}_H) && IDISP_{0}_H + 0 != 0x{3:08X}\n"
                       "#error \"two different images are called {1}: convert one with --name\"\n#endif\n"
                       "#ifndef IDISP_{0}_H\n#define IDISP_{0}_H 0x{3:08X}\n\n{4}#endif\n",
                       upper_case(image.prefix), image.prefix, image.comment, checksum, body);
}

std::string definition(const CImage::Variable& variable, bool is_static) {
    const std::string attribute = variable.attribute.empty() ? "" : " " + variable.attribute;
    return format_text("{}{}{} = {{{}\n}};\n\n", is_static ? "static " : "", variable.declaration, attribute,
                       variable.value);
}

/// Without these, C++ would keep a constant to the file that defines it.
std::string extern_declarations(const CImage& image) {
    std::string text = "#ifdef __cplusplus\nextern \"C\" {\n#endif\n";
    for (const CImage::Variable& variable : image.variables)
        if (!variable.is_private)
            text += format_text("extern {};\n", variable.declaration);
    return text + "#ifdef __cplusplus\n}\n#endif\n\n";
}

std::uint32_t checksum_of(ByteView bytes, std::uint32_t start = 0) {
    return static_cast<std::uint32_t>(crc32_z(start, bytes.data(), bytes.size()));
}

/// A bit a pixel, set where it is opaque. The high bit comes first, and each row starts with a new byte.
Bytes mask_of(const Bitmap& bitmap) {
    Raster<std::uint8_t> mask({divide_up(bitmap.width(), 8), bitmap.height()});
    for (int y = 0; y < bitmap.height(); ++y)
        for (int x = 0; x < bitmap.width(); ++x)
            if (bitmap.at(x, y) != Rgb565::transparent)
                mask.at(x / 8, y) |= low_byte(0x80 >> x % 8);
    return to_bytes(mask.pixels());
}

} // namespace

std::string c_name(std::string_view name) {
    // The prefix keeps clear of digits, keywords and the standard library's own INT_WIDTH and SIZE_WIDTH.
    const std::string part = lower_case(c_identifier_part(name));
    return part.empty() ? "image" : "image_" + part;
}

std::string parse_c_attribute(std::string_view text) {
    int depth = 0;
    bool quoted = false;
    bool valid = !identifier_part(text).empty();
    for (const char letter : text) {
        const bool in_word = low_byte(letter) < 0x80 && (std::isalnum(letter) != 0 || letter == '_' || letter == ' ');
        if (letter == '"')
            quoted = !quoted;
        if (letter == '(' && !quoted)
            ++depth;
        if (letter == ')' && !quoted)
            --depth;
        const std::string_view allowed_signs = depth > 0 ? "(),.\"" : "()";
        const bool is_allowed = in_word || contains(allowed_signs, {&letter, 1});
        if (depth < 0 || !is_allowed)
            valid = false;
    }
    if (!valid || depth != 0 || quoted)
        throw bad_input(format_text("{} is not an attribute for a C array", quote(text)),
                        "give one such as PROGMEM or '__attribute__((aligned(4)))'");
    return std::string(text);
}

CImage CImage::of(const Frames& frames, const COptions& options, std::string_view includes) {
    CImage image;
    image.prefix = c_name(options.name);
    const Size size = frames.front().colors.size();
    image.preamble = format_text("{0}\n#define {1}_WIDTH {2}\n#define {1}_HEIGHT {3}\n", includes,
                                 upper_case(image.prefix), size.width, size.height);
    image.checksum = static_cast<std::uint32_t>(size.width);
    for (const ConvertedFrame& frame : frames) {
        image.checksum = checksum_of(encode_raw(frame.colors.pixels(), options.order), image.checksum);
        if (!frame.alpha.pixels().empty())
            image.checksum = checksum_of(frame.alpha.pixels(), image.checksum);
    }
    if (options.is_animation) {
        image.preamble += format_text("#define {}_FRAMES {}\n", upper_case(image.prefix), frames.size());
        std::string delays;
        for (const ConvertedFrame& frame : frames)
            delays += format_text("\n    {},", frame.delay / 1ms);
        image.variables.push_back(
            {format_text("const uint32_t {}_delays_ms[{}]", image.prefix, frames.size()), delays});
    }
    image.preamble += "\n";
    return image;
}

std::string CImage::whole_header() const {
    std::string body = preamble;
    for (const Variable& variable : variables)
        body += definition(variable, true);
    return guarded(*this, checksum, body);
}

std::string CImage::declarations() const {
    const std::string body = preamble + extern_declarations(*this);
    return guarded(*this, checksum_of(as_bytes(body)), body);
}

std::string CImage::definitions() const {
    std::string text = format_text("/* {} Made by idisp. */\n{}", comment, preamble);
    const auto is_in_progmem = [](const Variable& variable) { return contains(variable.attribute, "PROGMEM"); };
    if (std::any_of(variables.begin(), variables.end(), is_in_progmem))
        text += progmem_definition;
    text += extern_declarations(*this);
    for (const Variable& variable : variables)
        text += definition(variable, variable.is_private);
    return text;
}

std::string c_numbers(ByteView bytes, std::size_t size) {
    constexpr std::size_t numbers_a_line = 12;
    const std::string hex = to_hex(bytes);
    std::string text;
    const std::size_t digits = 2 * size;
    for (std::size_t i = 0; i < bytes.size() / size; ++i) {
        text += i % numbers_a_line == 0 ? "\n    0x" : " 0x";
        text.append(hex, i * digits, digits);
        text += ',';
    }
    return text;
}

CImage plain_arrays(const Frames& frames, const COptions& options) {
    Bytes pixels;
    Bytes mask;
    for (const ConvertedFrame& frame : frames) {
        append(pixels, encode_raw(frame.colors.pixels(), options.order));
        if (options.has_mask)
            append(mask, mask_of(frame.colors));
    }
    CImage image = CImage::of(frames, options, "#include <stdint.h>\n");
    image.comment = format_text("RGB565 pixels in rows from the top left{} is transparent.",
                                options.order == ByteOrder::big ? "; 0x0001" : ", with their bytes swapped; 0x0100");
    image.variables.push_back(
        {.declaration = format_text("const uint16_t {}_pixels[{}]", image.prefix, pixels.size() / 2),
         .value = c_numbers(pixels, 2),
         .attribute = options.attribute});
    if (options.has_mask)
        image.variables.push_back({.declaration = format_text("const uint8_t {}_mask[{}]", image.prefix, mask.size()),
                                   .value = c_numbers(mask, 1),
                                   .attribute = options.attribute});
    return image;
}

} // namespace idisp
