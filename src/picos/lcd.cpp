#include "idisp/picos/lcd.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

#include <charconv>

namespace idisp::picos {
namespace {

constexpr std::string_view magic = "\xAC\x77";
constexpr std::size_t header_size = 42;

Label label_of(ByteView bytes) {
    Label label;
    std::copy_n(bytes.begin(), std::min(bytes.size(), label.bytes.size()), label.bytes.begin());
    return label;
}

/// As in Tcl 8, a leading zero makes a number octal.
std::uint64_t label_number(std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    const bool octal = digits.size() > 1 && digits[0] == '0' && digits[1] != 'x' && digits[1] != 'X';
    if (!octal)
        return static_cast<std::uint64_t>(parse_integer(text, INT32_MIN, UINT32_MAX, "a number of the label"));
    std::uint32_t value = 0;
    if (const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), value, 8);
        failure != std::errc() || end != digits.data() + digits.size())
        throw bad_input(format_text("{} starts with 0, which makes it octal, but it is not", quote(text)),
                        "leave out the leading zero");
    return text.starts_with('-') ? 0 - std::uint64_t{value} : value;
}

} // namespace

Label Label::from_text(std::string_view text) {
    if (!is_utf8(text))
        return label_of(as_bytes(text));
    Bytes bytes;
    for (const char32_t character : to_code_points(compose(text)))
        bytes.push_back(low_byte(character));
    return label_of(bytes);
}

Label Label::from_numbers(std::string_view list) {
    Bytes bytes;
    std::string commas(list);
    std::replace_if(
        commas.begin(), commas.end(),
        [](char c) {
            return contains("; \t\r\n", {&c, 1});
        },
        ',');
    for (const std::string& number : split(commas, ','))
        if (!number.empty())
            append_number(bytes, label_number(number), 4, ByteOrder::little);
    if (bytes.empty())
        throw bad_input("the label has no numbers", "give some, as in -ln 1,2,3");
    return label_of(bytes);
}

Label Label::from_file_name(const std::string& path) {
    return from_text(to_lower(os::stem_of(path)));
}

std::string Label::text() const {
    ByteView used = bytes;
    while (!used.empty() && used.back() == 0)
        used = used.first(used.size() - 1);
    if (std::any_of(used.begin(), used.end(), [](std::uint8_t byte) { return byte < 0x20 || byte == 0x7F; }))
        return "0x" + to_hex(used);
    return is_utf8(as_text(used)) ? std::string(as_text(used)) : to_utf8(std::u32string(used.begin(), used.end()));
}

bool Label::is_wallpaper() const {
    return as_text(bytes).starts_with(std::string_view("wallpaper\0", 10));
}

std::size_t packed_size(Size size) {
    return divide_up<std::size_t>(static_cast<std::size_t>(size.area()) * 3, 2);
}

void check_size(Size size) {
    if (size.area() == 0 || !Rect::at({}, screen_size).contains(Rect::at({}, size)))
        throw bad_input(format_text("its size is given as {}, and PicOS shows 1x1 to 130x130", to_text(size)),
                        "convert the image again with `idisp cbm`");
}

LcdImage LcdImage::from(Image image, ImageOptions options, const Label& label) {
    if (const Size size = options.size_for(image.size());
        size.width > screen_size.width || size.height > screen_size.height)
        throw bad_input(format_text("{} is larger than the 130x130 that PicOS shows", to_text(size)),
                        "make it fit with --resize 130x130");
    options.background = options.background.value_or(black);
    image = prepare(std::move(image), options);
    dither(image, {4, 4, 4}, options.dither);
    LcdImage result{image.size(), label, Bytes(packed_size(image.size()))};
    std::size_t nibble = 0;
    for (const Rgba pixel : image.pixels()) {
        for (const std::uint8_t channel : {pixel.r, pixel.g, pixel.b}) {
            result.pixels[nibble / 2] |= low_byte(nibble % 2 == 0 ? channel & 0xF0 : channel >> 4);
            ++nibble;
        }
    }
    return result;
}

Image LcdImage::to_image() const {
    const auto channel = [this](std::size_t nibble) {
        return widen(pixels[nibble / 2] >> (nibble % 2 == 0 ? 4 : 0) & 15, 4);
    };
    Image image(size);
    for (std::size_t i = 0; i < image.pixels().size(); ++i)
        image.pixels()[i] = {channel(3 * i), channel(3 * i + 1), channel(3 * i + 2), 255};
    return image;
}

bool has_lcd_magic(ByteView file) {
    return as_text(file).starts_with(magic);
}

Bytes encode_lcd(const LcdImage& image) {
    Bytes file = to_bytes(magic);
    append(file, Bytes{low_byte(image.size.width), low_byte(image.size.height)});
    append(file, image.label.bytes);
    append(file, image.pixels);
    return file;
}

LcdImage decode_lcd(ByteView file) {
    if (!has_lcd_magic(file))
        throw bad_input("not an .lcd file", "make one with `idisp cbm`");
    if (file.size() < header_size)
        throw bad_input("damaged .lcd file: its header is cut short", "convert the image again with `idisp cbm`");
    const Size size{file[2], file[3]};
    check_size(size);
    if (file.size() - header_size < packed_size(size))
        throw bad_input(format_text("damaged .lcd file: {} needs {} bytes of pixels, and there are {}", to_text(size),
                                    packed_size(size), file.size() - header_size),
                        "convert the image again with `idisp cbm`");
    return {size, label_of(file.subspan(4)), to_bytes(file.subspan(header_size, packed_size(size)))};
}

} // namespace idisp::picos
