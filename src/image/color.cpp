#include "idisp/image/color.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace idisp {
namespace {

struct NamedColor {
    std::string_view name;
    int rgb;
};

// The named colours of CSS Color Module Level 4.
// clang-format off
constexpr std::array<NamedColor, 148> named_colors{{
    {"aliceblue", 0xF0F8FF}, {"antiquewhite", 0xFAEBD7}, {"aqua", 0x00FFFF}, {"aquamarine", 0x7FFFD4},
    {"azure", 0xF0FFFF}, {"beige", 0xF5F5DC}, {"bisque", 0xFFE4C4}, {"black", 0x000000},
    {"blanchedalmond", 0xFFEBCD}, {"blue", 0x0000FF}, {"blueviolet", 0x8A2BE2}, {"brown", 0xA52A2A},
    {"burlywood", 0xDEB887}, {"cadetblue", 0x5F9EA0}, {"chartreuse", 0x7FFF00}, {"chocolate", 0xD2691E},
    {"coral", 0xFF7F50}, {"cornflowerblue", 0x6495ED}, {"cornsilk", 0xFFF8DC}, {"crimson", 0xDC143C},
    {"cyan", 0x00FFFF}, {"darkblue", 0x00008B}, {"darkcyan", 0x008B8B}, {"darkgoldenrod", 0xB8860B},
    {"darkgray", 0xA9A9A9}, {"darkgreen", 0x006400}, {"darkgrey", 0xA9A9A9}, {"darkkhaki", 0xBDB76B},
    {"darkmagenta", 0x8B008B}, {"darkolivegreen", 0x556B2F}, {"darkorange", 0xFF8C00}, {"darkorchid", 0x9932CC},
    {"darkred", 0x8B0000}, {"darksalmon", 0xE9967A}, {"darkseagreen", 0x8FBC8F}, {"darkslateblue", 0x483D8B},
    {"darkslategray", 0x2F4F4F}, {"darkslategrey", 0x2F4F4F}, {"darkturquoise", 0x00CED1}, {"darkviolet", 0x9400D3},
    {"deeppink", 0xFF1493}, {"deepskyblue", 0x00BFFF}, {"dimgray", 0x696969}, {"dimgrey", 0x696969},
    {"dodgerblue", 0x1E90FF}, {"firebrick", 0xB22222}, {"floralwhite", 0xFFFAF0}, {"forestgreen", 0x228B22},
    {"fuchsia", 0xFF00FF}, {"gainsboro", 0xDCDCDC}, {"ghostwhite", 0xF8F8FF}, {"gold", 0xFFD700},
    {"goldenrod", 0xDAA520}, {"gray", 0x808080}, {"green", 0x008000}, {"greenyellow", 0xADFF2F},
    {"grey", 0x808080}, {"honeydew", 0xF0FFF0}, {"hotpink", 0xFF69B4}, {"indianred", 0xCD5C5C},
    {"indigo", 0x4B0082}, {"ivory", 0xFFFFF0}, {"khaki", 0xF0E68C}, {"lavender", 0xE6E6FA},
    {"lavenderblush", 0xFFF0F5}, {"lawngreen", 0x7CFC00}, {"lemonchiffon", 0xFFFACD}, {"lightblue", 0xADD8E6},
    {"lightcoral", 0xF08080}, {"lightcyan", 0xE0FFFF}, {"lightgoldenrodyellow", 0xFAFAD2}, {"lightgray", 0xD3D3D3},
    {"lightgreen", 0x90EE90}, {"lightgrey", 0xD3D3D3}, {"lightpink", 0xFFB6C1}, {"lightsalmon", 0xFFA07A},
    {"lightseagreen", 0x20B2AA}, {"lightskyblue", 0x87CEFA}, {"lightslategray", 0x778899}, {"lightslategrey", 0x778899},
    {"lightsteelblue", 0xB0C4DE}, {"lightyellow", 0xFFFFE0}, {"lime", 0x00FF00}, {"limegreen", 0x32CD32},
    {"linen", 0xFAF0E6}, {"magenta", 0xFF00FF}, {"maroon", 0x800000}, {"mediumaquamarine", 0x66CDAA},
    {"mediumblue", 0x0000CD}, {"mediumorchid", 0xBA55D3}, {"mediumpurple", 0x9370DB}, {"mediumseagreen", 0x3CB371},
    {"mediumslateblue", 0x7B68EE}, {"mediumspringgreen", 0x00FA9A}, {"mediumturquoise", 0x48D1CC}, {"mediumvioletred", 0xC71585},
    {"midnightblue", 0x191970}, {"mintcream", 0xF5FFFA}, {"mistyrose", 0xFFE4E1}, {"moccasin", 0xFFE4B5},
    {"navajowhite", 0xFFDEAD}, {"navy", 0x000080}, {"oldlace", 0xFDF5E6}, {"olive", 0x808000},
    {"olivedrab", 0x6B8E23}, {"orange", 0xFFA500}, {"orangered", 0xFF4500}, {"orchid", 0xDA70D6},
    {"palegoldenrod", 0xEEE8AA}, {"palegreen", 0x98FB98}, {"paleturquoise", 0xAFEEEE}, {"palevioletred", 0xDB7093},
    {"papayawhip", 0xFFEFD5}, {"peachpuff", 0xFFDAB9}, {"peru", 0xCD853F}, {"pink", 0xFFC0CB},
    {"plum", 0xDDA0DD}, {"powderblue", 0xB0E0E6}, {"purple", 0x800080}, {"rebeccapurple", 0x663399},
    {"red", 0xFF0000}, {"rosybrown", 0xBC8F8F}, {"royalblue", 0x4169E1}, {"saddlebrown", 0x8B4513},
    {"salmon", 0xFA8072}, {"sandybrown", 0xF4A460}, {"seagreen", 0x2E8B57}, {"seashell", 0xFFF5EE},
    {"sienna", 0xA0522D}, {"silver", 0xC0C0C0}, {"skyblue", 0x87CEEB}, {"slateblue", 0x6A5ACD},
    {"slategray", 0x708090}, {"slategrey", 0x708090}, {"snow", 0xFFFAFA}, {"springgreen", 0x00FF7F},
    {"steelblue", 0x4682B4}, {"tan", 0xD2B48C}, {"teal", 0x008080}, {"thistle", 0xD8BFD8},
    {"tomato", 0xFF6347}, {"turquoise", 0x40E0D0}, {"violet", 0xEE82EE}, {"wheat", 0xF5DEB3},
    {"white", 0xFFFFFF}, {"whitesmoke", 0xF5F5F5}, {"yellow", 0xFFFF00}, {"yellowgreen", 0x9ACD32},
}};
// clang-format on

Rgba from_rgb(int rgb) {
    return {low_byte(rgb >> 16), low_byte(rgb >> 8), low_byte(rgb), 255};
}

Error translucent(std::string_view text) {
    return bad_input(format_text("the colour {} is partly transparent, and the display cannot blend", quote(text)),
                     "leave out the alpha");
}

/// The inside of CSS's rgb(255, 0, 0), rgb(100% 0% 0%) or rgba(255, 0, 0, 1).
Rgba from_function(std::string arguments, std::string_view text) {
    std::replace_if(
        arguments.begin(), arguments.end(), [](char c) { return c == ',' || c == '/'; }, ' ');
    Words parts = split(arguments, ' ');
    std::erase(parts, "");
    if (parts.size() != 3 && parts.size() != 4)
        throw bad_input(format_text("the colour {} needs three numbers", quote(text)), "write it as rgb(255, 128, 0)");
    const auto share = [&](std::size_t i, double full) {
        const bool percent = parts[i].ends_with('%');
        const double most = percent ? 100 : full;
        return parse_decimal(parts[i].substr(0, parts[i].size() - (percent ? 1 : 0)), 0, most, "a part of a colour") /
               most;
    };
    if (parts.size() == 4 && share(3, 1) < 1)
        throw translucent(text);
    const auto channel = [&](std::size_t i) { return low_byte(std::lround(share(i, 255) * 255)); };
    return {channel(0), channel(1), channel(2), 255};
}

std::optional<int> hex_number(std::string_view digits) {
    if (digits.empty() || digits.size() > 6 ||
        std::any_of(digits.begin(), digits.end(), [](char c) { return hex_digit(c) < 0; }))
        return std::nullopt;
    int value = 0;
    for (const char digit : digits)
        value = value << 4 | hex_digit(digit);
    return value;
}

} // namespace

Rgba over(Rgba below, Rgba above) {
    if (above.a == 0)
        return below;
    if (above.a == 255 || below.a == 0)
        return above;
    const int alpha = above.a + (below.a * (255 - above.a) + 127) / 255;
    Rgba result = mix(below, above, (above.a * 255 + alpha / 2) / alpha);
    result.a = low_byte(alpha);
    return result;
}

Rgba parse_color(std::string_view text) {
    std::string word = lower_case(trim(text));
    if ((word.starts_with("rgb(") || word.starts_with("rgba(")) && word.ends_with(')'))
        return from_function(word.substr(word.find('(') + 1, word.size() - word.find('(') - 2), text);
    if (word.starts_with('#') && (word.size() == 5 || word.size() == 9) && from_hex(word.substr(1))) {
        const std::size_t alpha = word.size() - word.size() / 4;
        if (word.find_first_not_of('f', alpha) != std::string::npos)
            throw translucent(text);
        word = word.substr(0, alpha);
    }
    if (const auto value = word.starts_with('#') ? hex_number(word.substr(1)) : std::nullopt) {
        if (word.size() == 7)
            return from_rgb(*value);
        if (word.size() == 4)
            return {widen(*value >> 8, 4), widen(*value >> 4 & 15, 4), widen(*value & 15, 4), 255};
    }
    if (const auto value = word.starts_with("0x") && word.size() <= 6 ? hex_number(word.substr(2)) : std::nullopt)
        return to_rgba(static_cast<Rgb565>(*value));
    if (const auto value = word.starts_with("0x") && word.size() == 8 ? hex_number(word.substr(2)) : std::nullopt)
        return from_rgb(*value);
    for (const NamedColor& color : named_colors)
        if (color.name == word)
            return from_rgb(color.rgb);

    Words names;
    for (const NamedColor& color : named_colors)
        names.emplace_back(color.name);
    throw bad_input(format_text("unknown colour {}", quote(text)),
                    closest(word, names) ? suggest(word, names)
                                         : "write #RGB, #RRGGBB, rgb(R, G, B), a CSS name, or RGB565 as 0xF800");
}

std::string to_text(Rgb565 color) {
    return format_text("0x{:04X}", number_of(color));
}

} // namespace idisp
