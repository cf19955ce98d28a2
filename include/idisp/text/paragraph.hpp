#pragma once

#include "idisp/text/font_shelf.hpp"

namespace idisp::text {

struct TextFormat {
    std::vector<FontFile> fonts; ///< At least one. The first sets the height of a line.
    int size = 16;
    std::optional<int> wrap_width = {};
    int line_gap = 0;
};

/// A text that has been broken into lines and shaped.
class Paragraphs {
public:
    struct Line {
        std::vector<Typeface::Glyph> glyphs;
        int width = 0; ///< In pixels.
        bool right_to_left = false;
    };

    /// Throws if no font draws some of the characters.
    Paragraphs(std::string_view text, FontShelf& shelf, const TextFormat& format);

    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    [[nodiscard]] Size size() const;
    /// From the top down to the line on which the first letters stand.
    [[nodiscard]] int ascent() const { return ascent_; }
    /// The widest word that was wider than a line, and so had to be cut. Empty if there is none.
    [[nodiscard]] const std::string& cut_word() const { return cut_word_; }
    [[nodiscard]] int cut_word_width() const { return cut_word_width_; }

    /// For these, `origin` is the top left of the whole text; the caller moves it sideways to align a line.
    void draw(Image& canvas, std::size_t line, Point origin, Rgba color) const;
    /// The pixels that the line reaches at least halfway into.
    [[nodiscard]] Rect ink(std::size_t line, Point origin) const;

private:
    void add_paragraph(std::size_t start, std::size_t end, std::optional<int> wrap_width);
    void add_line(std::size_t start, std::size_t end, bool ends_in_hyphen, bool right_to_left);
    [[nodiscard]] std::vector<Typeface::Glyph> shape(std::size_t start, std::size_t end, bool ends_in_hyphen,
                                                     bool right_to_left) const;
    [[nodiscard]] int baseline(std::size_t line, const Typeface::Glyph& glyph) const;

    std::u32string text_;
    std::vector<std::shared_ptr<Typeface>> faces_; ///< One for each character.
    std::shared_ptr<Typeface> hyphen_face_;        ///< Only for a text with soft hyphens.
    int size_;
    int line_gap_;
    int ascent_ = 0;
    int pitch_ = 0;
    std::vector<Line> lines_;
    std::string cut_word_;
    int cut_word_width_ = 0;
};

} // namespace idisp::text
