#include "idisp/protocols/cells/cells.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::cells {
namespace {

enum class Special : std::uint8_t { text_color = 250, left = 251, top = 252 };

void append_special(Bytes& records, Special command, int value) {
    append(records, Bytes{low_byte(command), low_byte(value), low_byte(value >> 8), 0});
}

std::uint8_t to_rgb332(Rgba color) {
    return low_byte(narrow(color.r, 3) << 5 | narrow(color.g, 3) << 2 | narrow(color.b, 2));
}

int distance(Rgba a, Rgba b) {
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

} // namespace

Overlay Overlay::parse(std::string_view text, Size grid) {
    const Words parts = split(text, ',');
    if (parts.size() < 3)
        throw bad_input(format_text("{} is not a place and a text", quote(text)), "write X,Y,TEXT, such as 0,0,LIVE");
    const int x = parse_int(parts[0], 0, grid.width - 1, "the text's x");
    const int y = parse_int(parts[1], 0, grid.height - 1, "the text's y");
    const std::size_t after_second_comma = parts[0].size() + parts[1].size() + 2;
    Overlay overlay{{x, y}, to_cp437(text.substr(after_second_comma))};
    if (count_of(overlay.text) > grid.width - overlay.cell.x)
        throw bad_input(format_text("the text {} runs off the {} grid", quote(text), to_text(grid)),
                        "shorten it, or start further left");
    return overlay;
}

Image to_grid(Image picture, Size grid, ImageOptions options) {
    options.resize = grid;
    options.background = options.background.value_or(black);
    return prepare(std::move(picture), options);
}

Encoder::Encoder(Settings settings, Dither dither)
    : settings_(std::move(settings)), dither_(dither), shown_(settings_.grid) {
    for (const Overlay& overlay : settings_.overlays)
        for (int i = 0; i < count_of(overlay.text); ++i)
            shown_.at(overlay.cell.x + i, overlay.cell.y).character = overlay.text[static_cast<std::size_t>(i)];
}

Bytes Encoder::encode(const Image& frame) {
    Bytes records;
    if (first_ && settings_.origin) {
        append_special(records, Special::left, settings_.origin->x);
        append_special(records, Special::top, settings_.origin->y);
    }
    if (first_ && settings_.text_color)
        append_special(records, Special::text_color, number_of(*settings_.text_color));
    Image dithered = frame;
    dither(dithered, {3, 3, 2}, dither_);
    for (int y = 0; y < frame.height(); ++y) {
        for (int x = 0; x < frame.width(); ++x) {
            Cell& cell = shown_.at(x, y);
            const std::uint8_t color = to_rgb332(dithered.at(x, y));
            const bool is_small_change =
                settings_.threshold > 0 && distance(frame.at(x, y), cell.source) <= settings_.threshold;
            if (!first_ && (color == cell.color || is_small_change))
                continue;
            cell = {frame.at(x, y), color, cell.character};
            append(records, std::array{low_byte(x), low_byte(y), cell.character, color});
        }
    }
    first_ = false;
    return records;
}

} // namespace idisp::cells
