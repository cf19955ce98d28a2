#pragma once

#include "idisp/layout/live_shape.hpp"
#include "idisp/protocols/intelligent/renderer.hpp"
#include "idisp/protocols/intelligent/sim/board.hpp"

namespace idisp::sim {

/// The part of the firmware that shows the current screen, and handles touches and texts.
class TouchScreen {
public:
    TouchScreen(Board& board, const Font& font);

    /// Resets the LCD and draws the current screen from flash, as after every command.
    void redraw();
    void show(int screen);
    /// Makes screen 0 the current one. It is not shown until the next redraw.
    void go_to_first() { current_ = 0; }
    void touch(Point point);

    /// A line from the ext port, CR included.
    void message(std::string_view line);

    const Bitmap& frame() { return renderer().frame(); }
    [[nodiscard]] const intelligent::Screen& objects() const { return objects_; }
    [[nodiscard]] int current() const { return current_; }

    /// What can be read in each interactive label that has had a text.
    [[nodiscard]] std::map<intelligent::ObjectId, layout::LabelView> read_labels() const;

private:
    /// Drawing waits until the pixels are needed, as most redraws are never looked at.
    intelligent::Renderer& renderer();
    [[nodiscard]] std::optional<Bitmap> load_bitmap(intelligent::BitmapNumber number) const;
    [[nodiscard]] std::optional<int> sector_of(int bitmap) const;
    [[nodiscard]] const intelligent::Object* find_label(intelligent::ObjectId id) const;
    void log_drawing(const intelligent::Object& object);
    void spend_on_glyphs(std::size_t count);
    void log_hit(const Rect& box, int type);
    void press(const intelligent::Object& button);
    void send_event(const std::string& text);

    Board& board_;
    intelligent::Renderer renderer_;
    Font font_;
    Bitmap without_texts_;
    bool drawn_ = false;
    int current_ = 0;
    int screens_ = 0;
    store::BitmapList bitmaps_;
    intelligent::Screen objects_;
    /// For each label, the lines that have been drawn. A text replaces only the characters that it covers.
    std::map<intelligent::ObjectId, Words> texts_;
    std::map<intelligent::ObjectId, std::int64_t> turns_; ///< Which message each label had last.
    std::int64_t messages_drawn_ = 0;
};

} // namespace idisp::sim
