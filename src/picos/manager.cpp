#include "idisp/picos/manager.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/text/font.hpp"

namespace idisp::picos {

Rgba color_of(std::size_t number) {
    constexpr std::array<int, 11> colors{0xFFF, 0x000, 0xF00, 0x0F0, 0x00F, 0x0FF, 0xF0F, 0xFF0, 0xB22, 0xFA0, 0xF6A};
    const int color = colors.at(number);
    return {widen(color >> 8, 4), widen(color >> 4 & 15, 4), widen(color & 15, 4), 255};
}

void Menu::move(Move move) {
    if (move == Move::down || move == Move::up) {
        selected_ = std::clamp(selected_ + (move == Move::down ? 1 : -1), 0, std::max(0, count_of(lines_) - 1));
        if (selected_ >= first_ + window_.height) // it scrolls by a whole window
            first_ = std::min(first_ + window_.height, count_of(lines_) - window_.height);
        else if (selected_ < first_)
            first_ = std::max(first_ - window_.height, 0);
    } else if (move == Move::right) {
        shift_ = std::max(0, shift_ - 1);
    } else {
        int longest = 0;
        for (int i = first_; i < std::min(count_of(lines_), first_ + window_.height); ++i)
            longest = std::max(longest, count_of(lines_[static_cast<std::size_t>(i)]));
        shift_ += longest - shift_ > window_.width - 1 ? 1 : 0;
    }
}

std::vector<Bytes> Menu::visible() const {
    std::vector<Bytes> rows;
    for (int i = first_; i < std::min(count_of(lines_), first_ + window_.height); ++i) {
        const std::string_view line = as_text(lines_[static_cast<std::size_t>(i)]);
        Bytes& row = rows.emplace_back(1, i == selected_ ? '>' : ' ');
        append(row, as_bytes(line.substr(std::min(line.size(), static_cast<std::size_t>(shift_)),
                                         static_cast<std::size_t>(window_.width - 1))));
    }
    return rows;
}

void Screen::draw_image(Point origin, const LcdImage& image) {
    picture_.paste(image.to_image(), {std::min(origin.x, screen_size.width - image.size.width),
                                      std::min(origin.y, screen_size.height - image.size.height)});
}

void Screen::draw_text(Point origin, int width, ByteView text, Colors colors) {
    const int height = std::max(1, divide_up(count_of(text), width));
    std::vector<Bytes> lines;
    for (; !text.empty() && count_of(lines) < screen_size.height; text = text.subspan(lines.back().size()))
        lines.push_back(to_bytes(text.first(std::min(text.size(), static_cast<std::size_t>(width)))));
    draw_cells("text", origin, {width, height}, lines, colors);
}

void Screen::draw_menu(Point origin, const Menu& menu, Colors colors) {
    draw_cells("menu", origin, menu.window(), menu.visible(), colors);
}

void Screen::draw_cells(std::string_view what, Point origin, Size cells, const std::vector<Bytes>& lines,
                        Colors colors) {
    const Rect area = Rect::at(origin, {cells.width * character_cell.width, cells.height * character_cell.height});
    check_fits(what, area);
    picture_.fill(area, colors.background);
    Point cursor = origin;
    for (const Bytes& line : lines) {
        for (const std::uint8_t code : line) {
            if (code >= 0x20 && code < 0x7F) // what cannot be printed is a blank
                Font::built_in().draw(picture_, cursor, code, colors.foreground);
            cursor.x += character_cell.width;
        }
        cursor = {origin.x, cursor.y + character_cell.height};
    }
}

void Screen::check_fits(std::string_view what, Rect area) const {
    if (!picture_.bounds().contains(area))
        throw bad_input(
            format_text("LCDG_DMERR_RECT: this {} takes {} pixels from {},{} and does not fit on the 130x130 screen",
                        what, to_text(area.size()), area.x, area.y),
            "move it or make it smaller; a character takes 6x8 pixels");
}

} // namespace idisp::picos
