#pragma once

#include "idisp/text/typeface.hpp"

#include <map>

namespace idisp::text {

/// Opens each font once.
class FontShelf {
public:
    /// A name is a file from `folder` or, if there is no such file and it does not look like one, an installed font.
    explicit FontShelf(os::Path folder) : folder_(std::move(folder)) {}

    Typeface& open(const std::string& name);
    /// Every file that was asked for, in order of first use.
    [[nodiscard]] const std::vector<os::Path>& files() const { return files_; }

private:
    os::Path folder_;
    std::optional<InstalledFonts> installed_;
    std::map<std::string, Typeface*> by_name_;
    std::map<FontFile, Typeface> by_file_;
    std::vector<os::Path> files_;
};

/// A text that has been broken into lines and shaped. Its typefaces must outlive it.
class Paragraphs {
public:
    struct Line {
        std::vector<Typeface::Glyph> glyphs;
        int width = 0; ///< In pixels.
        bool right_to_left = false;
    };

    /// Each character is taken from the first of `faces` that has it. Throws, naming them all, if some are in none.
    Paragraphs(std::string_view text, std::vector<Typeface*> faces, int size, std::optional<int> wrap_width,
               int line_gap);

    [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }
    [[nodiscard]] Size size() const;
    /// `origin` is the top left of the whole text; the caller moves it sideways to align a line.
    void draw(Coverage& canvas, std::size_t line, Point origin) const;

private:
    [[nodiscard]] std::vector<Typeface*> faces_for(std::u32string_view text) const;
    void add_paragraph(std::u32string_view text, std::span<Typeface* const> faces, std::optional<int> wrap_width);

    std::vector<Typeface*> faces_;
    int size_;
    int line_gap_;
    int ascent_ = 0;
    int pitch_ = 0;
    std::vector<Line> lines_;
};

} // namespace idisp::text
