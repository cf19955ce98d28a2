#include "idisp/protocols/intelligent/sim/label_reader.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"

namespace idisp::sim {
namespace {

/// How a label draws, from the bytes of its data.
struct LabelLook {
    int scale = 1;
    int hspacing = 0;
    int vspacing = 0;
    Rgb565 color{};
    std::optional<Rgb565> background;

    explicit LabelLook(Bytes data) {
        data.resize(8);
        scale = data[0];
        hspacing = data[1];
        vspacing = data[2];
        color = static_cast<Rgb565>(read_u16(data, 4, ByteOrder::big));
        if (data[3] != 0)
            background = static_cast<Rgb565>(read_u16(data, 6, ByteOrder::big));
    }

    [[nodiscard]] Size cell() const { return {Font::cell.width * scale, Font::cell.height * scale}; }
};

/// The character if it is whole, a space if nothing of it is left, and otherwise `LabelView::unreadable`.
char read_cell(const LabelReader& screen, const LabelLook& look, Rect cell, char written) {
    const Rect area = cell.intersect(screen.firmware.bitmap_area());
    bool is_whole = true;
    std::int64_t marks = 0;
    for (int y = area.y; y < area.bottom(); ++y) {
        for (int x = area.x; x < area.right(); ++x) {
            const bool has_color = screen.frame.at(x, y) == look.color;
            // A mark is a pixel that a text must have drawn, as the screen behind it does not explain its colour.
            const bool is_mark = has_color && (look.background || screen.without_texts.at(x, y) != look.color);
            const bool is_in_glyph =
                screen.font.inked(low_byte(written), (x - cell.x) / look.scale, (y - cell.y) / look.scale);
            is_whole = is_whole && (is_in_glyph ? has_color : !is_mark);
            marks += is_mark ? 1 : 0;
        }
    }
    if (marks == 0 || (!is_whole && marks == area.size().area()))
        return ' ';
    return is_whole ? written : layout::LabelView::unreadable;
}

std::optional<double> filled_share(const LabelReader& screen, const LabelLook& look, Rect box) {
    const Bitmap shown = screen.frame.crop(box.intersect(screen.firmware.bitmap_area()));
    const auto count = [&](std::optional<Rgb565> color) {
        return std::count(shown.pixels().begin(), shown.pixels().end(), color);
    };
    const auto filled = count(look.color);
    if (look.hspacing != 0 || shown.pixels().empty() || filled + count(look.background) != std::ssize(shown.pixels()))
        return std::nullopt;
    return static_cast<double>(filled) / static_cast<double>(shown.pixels().size());
}

} // namespace

layout::LabelView LabelReader::read(const intelligent::Object& label, Words written) const {
    const LabelLook look(label.data);
    Rect cell = Rect::at(label.box.origin(), look.cell());
    for (std::string& line : written) {
        cell.x = label.box.x;
        for (char& character : line) {
            character = read_cell(*this, look, cell, character);
            cell.x += cell.width + look.hspacing;
        }
        cell.y += cell.height + look.vspacing;
    }
    return {.characters = join(written, "\n"),
            .filled = filled_share(*this, look, label.box),
            .character_share = static_cast<double>(cell.width) / std::max(1, label.box.width)};
}

} // namespace idisp::sim
