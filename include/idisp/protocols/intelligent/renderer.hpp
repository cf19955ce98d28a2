#pragma once

#include "idisp/protocols/intelligent/objects.hpp"
#include "idisp/text/font.hpp"

#include <functional>

namespace idisp::intelligent {

/// The bitmap with that number, if there is one.
using BitmapSource = std::function<std::optional<Bitmap>(BitmapNumber)>;

/// Draws objects as the firmware does, for previews and for the simulator. It reads their data by itself, so
/// that a mistake in the codec shows.
class Renderer {
public:
    static constexpr Rgb565 clear_color{0xFD20};

    Renderer(const Firmware& firmware, const Font& font, BitmapSource bitmaps);

    void clear();

    /// An interactive label draws nothing here, and a slider has its knob at the left end.
    void draw(const Object& object);
    void draw_button(const Object& button, bool pressed);

    /// Puts the knob as near to `touch_x` as it can go, and returns the slider's value there.
    int draw_slider(const Object& slider, int touch_x);

    /// Draws `text` in the style of a label or an interactive label, over what is there.
    void draw_text(const Object& label, ByteView text);

    [[nodiscard]] Bitmap& frame() { return frame_; }
    [[nodiscard]] const Bitmap& frame() const { return frame_; }

private:
    struct Pen {
        int scale = 1;
        int hspacing = 0;
        int vspacing = 0;
        Rgb565 color{};
        std::optional<Rgb565> background;
    };

    Size draw_bitmap(int number, Point origin, int scale);
    void draw_string(Point origin, const Pen& pen, ByteView text);
    void draw_glyph(Point origin, const Pen& pen, std::uint8_t code);

    /// Fills within the area that glyphs and bitmaps can reach.
    void paint(Rect area, Rgb565 color);

    const Firmware& firmware_;
    Font font_;
    BitmapSource bitmaps_;
    Bitmap frame_;
};

} // namespace idisp::intelligent
