#pragma once

#include "idisp/picos/lcd.hpp"

/// The display manager's rules for putting objects on the screen.
namespace idisp::picos {

constexpr Size character_cell{6, 8};

/// In the order of their numbers.
inline const Words color_names{"white",   "black",  "red",   "green",  "blue", "cyan",
                               "magenta", "yellow", "brown", "orange", "pink"};
Rgba color_of(std::size_t number);

struct Colors {
    Rgba background = black;
    Rgba foreground = white;
};

enum class Move : std::uint8_t { down, up, left, right };

/// A list with a selection, seen through a window of character cells whose first column is the cursor's.
class Menu {
public:
    Menu(std::vector<Bytes> lines, Size window) : lines_(std::move(lines)), window_(window) {}

    void move(Move move);

    [[nodiscard]] Size window() const { return window_; }

    /// What the window shows, cursor included.
    [[nodiscard]] std::vector<Bytes> visible() const;

private:
    std::vector<Bytes> lines_;
    Size window_;
    int selected_ = 0;
    int first_ = 0;
    int shift_ = 0;
};

/// Each call draws over what is there, or throws LCDG_DMERR_RECT and draws nothing.
class Screen {
public:
    /// An image that would overhang is moved back onto the screen.
    void draw_image(Point origin, const LcdImage& image);

    /// Wraps after every `width` characters, wherever that falls.
    void draw_text(Point origin, int width, ByteView text, Colors colors);
    void draw_menu(Point origin, const Menu& menu, Colors colors);

    [[nodiscard]] const Image& picture() const { return picture_; }

private:
    void draw_cells(std::string_view what, Point origin, Size cells, const std::vector<Bytes>& lines, Colors colors);
    void check_fits(std::string_view what, Rect area) const;

    Image picture_{screen_size, black};
};

} // namespace idisp::picos
