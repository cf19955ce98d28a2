#pragma once

#include "idisp/image/convert.hpp"

#include <array>

/// PicOS's 12-bit images, for the 130x130 Nokia 6100 LCD.
namespace idisp::picos {

constexpr Size screen_size{130, 130};

/// Any 38 bytes; usually text filled up with zeros.
struct Label {
    std::array<std::uint8_t, 38> bytes{};

    /// The low byte of each character, as cbm.tcl writes it. What does not fit is cut off.
    static Label from_text(std::string_view text);

    /// From numbers between commas, spaces or semicolons, each as 32 bits with the low byte first.
    static Label from_numbers(std::string_view list);

    /// The name of the file in lower case, without folder and suffix.
    static Label from_file_name(const std::string& path);

    /// The text, or the bytes in hex after "0x" if they are not text.
    [[nodiscard]] std::string text() const;

    /// The first ten bytes decide, as in the display manager.
    [[nodiscard]] bool is_wallpaper() const;
    bool operator==(const Label&) const = default;
    bool operator<(const Label& other) const { return bytes < other.bytes; }
};

struct LcdImage {
    Size size;
    Label label;
    Bytes pixels; ///< Three nibbles each, packed across rows.

    /// Blends on black unless the options say otherwise, and keeps each channel's top four bits. Throws if
    /// the result is larger than the screen.
    static LcdImage from(Image image, ImageOptions options, const Label& label);
    [[nodiscard]] Image to_image() const;
    bool operator==(const LcdImage&) const = default;
};

std::size_t packed_size(Size size);

/// Throws unless an image of this size can be shown.
void check_size(Size size);

bool has_lcd_magic(ByteView file);
Bytes encode_lcd(const LcdImage& image);
LcdImage decode_lcd(ByteView file);

} // namespace idisp::picos
