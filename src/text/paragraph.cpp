#include "idisp/text/paragraph.hpp"

#include "idisp/base/unicode.hpp"
#include "idisp/text/line_breaks.hpp"

#include <utf8proc.h>

#include <numeric>

namespace idisp::text {
namespace {

/// With LF for each character that ends a line, and a space for a tab.
std::u32string plain_characters(std::string_view text) {
    constexpr std::u32string_view line_ends = U"\v\f\u0085\u2028\u2029";
    std::u32string characters = to_code_points(text);
    std::erase(characters, U'\r');
    for (char32_t& character : characters) {
        if (character == '\t')
            character = ' ';
        else if (line_ends.find(character) != std::u32string_view::npos)
            character = '\n';
    }
    return characters;
}

bool starts_right_to_left(std::u32string_view text) {
    for (const char32_t character : text) {
        const auto direction = utf8proc_get_property(static_cast<utf8proc_int32_t>(character))->bidi_class;
        if (direction == UTF8PROC_BIDI_CLASS_L)
            return false;
        if (direction == UTF8PROC_BIDI_CLASS_R || direction == UTF8PROC_BIDI_CLASS_AL)
            return true;
    }
    return false;
}

std::int64_t advance_of(const std::vector<Typeface::Glyph>& glyphs) {
    std::int64_t advance = 0;
    for (const Typeface::Glyph& glyph : glyphs)
        advance += glyph.advance;
    return advance;
}

int to_whole_pixels(std::int64_t length) {
    constexpr std::int64_t longest = 1 << 22;
    return static_cast<int>(std::clamp<std::int64_t>(divide_up<std::int64_t>(length, subpixels), 0, longest));
}

int nearest_pixel(std::int64_t length) {
    const std::int64_t half = length < 0 ? -subpixels / 2 : subpixels / 2;
    return static_cast<int>((length + half) / subpixels);
}

/// Finds where the lines of one paragraph end. Lengths are in subpixels.
class LineBreaker {
public:
    LineBreaker(std::u32string_view text, const std::vector<Typeface::Glyph>& glyphs, std::int64_t hyphen_width)
        : text_(text), line_starts_(line_starts(text)), letter_starts_(letter_starts(text)),
          distances_(text.size() + 1), hyphen_width_(hyphen_width) {
        for (const Typeface::Glyph& glyph : glyphs)
            distances_.at(glyph.character + 1) += glyph.advance;
        std::partial_sum(distances_.begin(), distances_.end(), distances_.begin());
    }

    [[nodiscard]] bool may_break_at(std::size_t at) const { return at == text_.size() || line_starts_[at]; }
    [[nodiscard]] bool shows_hyphen_at(std::size_t at) const {
        return at < text_.size() && line_starts_[at] && text_[at - 1] == soft_hyphen;
    }

    /// Spaces at the end of a line take no room.
    [[nodiscard]] std::size_t without_spaces(std::size_t start, std::size_t end) const {
        while (end > start && text_[end - 1] == ' ')
            --end;
        return end;
    }

    [[nodiscard]] std::int64_t width_of(std::size_t start, std::size_t end) const {
        const std::int64_t letters = distances_[without_spaces(start, end)] - distances_[start];
        return letters + (shows_hyphen_at(end) ? hyphen_width_ : 0);
    }

    [[nodiscard]] std::size_t end_of_word(std::size_t start) const {
        std::size_t end = start + 1;
        while (!may_break_at(end))
            ++end;
        return end;
    }

    /// As many words as fit or, if not even one does, as many letters, and at least one.
    [[nodiscard]] std::size_t end_of_line(std::size_t start, std::int64_t width) const {
        std::size_t after_word = 0;
        std::size_t after_letter = 0;
        for (std::size_t end = start + 1; end <= text_.size(); ++end) {
            const bool is_inside_letter = end < text_.size() && (!letter_starts_[end] || text_[end] == ' ');
            if (is_inside_letter && !may_break_at(end))
                continue;
            const bool fits = width_of(start, end) <= width;
            if (!fits && after_letter > 0 && !shows_hyphen_at(end))
                break;
            if (fits || after_letter == 0)
                after_letter = end;
            if (after_letter == end && may_break_at(end))
                after_word = end;
        }
        return after_word > 0 ? after_word : after_letter;
    }

private:
    std::u32string_view text_;
    std::vector<bool> line_starts_;
    std::vector<bool> letter_starts_;
    std::vector<std::int64_t> distances_; ///< From the paragraph's start to each character.
    std::int64_t hyphen_width_;
};

} // namespace

Paragraphs::Paragraphs(std::string_view text, FontShelf& shelf, const TextFormat& format)
    : text_(plain_characters(text)), faces_(choose_fonts(text_, shelf, format.fonts, format.size)), size_(format.size),
      line_gap_(format.line_gap) {
    if (format.wrap_width && text_.find(soft_hyphen) != std::u32string::npos)
        hyphen_face_ = choose_fonts(U"-", shelf, format.fonts, size_).front();
    const std::shared_ptr<Typeface> first = shelf.open(format.fonts.front());
    first->set_size(size_);
    ascent_ = first->ascent();
    pitch_ = first->line_height() + line_gap_;
    for (std::size_t start = 0; start <= text_.size();) {
        const std::size_t end = std::min(text_.find('\n', start), text_.size());
        add_paragraph(start, end, format.wrap_width);
        start = end + 1;
    }
}

void Paragraphs::add_paragraph(std::size_t start, std::size_t end, std::optional<int> wrap_width) {
    const std::u32string_view text = std::u32string_view(text_).substr(start, end - start);
    const bool right_to_left = starts_right_to_left(text);
    add_line(start, end, false, right_to_left);
    if (!wrap_width || lines_.back().width <= *wrap_width || text.empty())
        return;

    const std::int64_t hyphen_width = hyphen_face_ ? advance_of(shape(0, 0, true, false)) : 0;
    const LineBreaker breaker(text, lines_.back().glyphs, hyphen_width);
    lines_.pop_back();
    for (std::size_t first = 0; first < text.size();) {
        const std::size_t last = breaker.end_of_line(first, std::int64_t{*wrap_width} * subpixels);
        const bool starts_word = first == 0 || breaker.may_break_at(first);
        if (starts_word && !breaker.may_break_at(last)) {
            const std::size_t word_end = breaker.end_of_word(first);
            const int width = to_whole_pixels(breaker.width_of(first, word_end));
            if (width > cut_word_width_) {
                cut_word_width_ = width;
                cut_word_ = to_utf8(text.substr(first, breaker.without_spaces(first, word_end) - first));
            }
        }
        // Each line is shaped again, as letters join and kern within it.
        add_line(start + first, start + breaker.without_spaces(first, last), breaker.shows_hyphen_at(last),
                 right_to_left);
        first = last;
    }
}

void Paragraphs::add_line(std::size_t start, std::size_t end, bool ends_in_hyphen, bool right_to_left) {
    std::vector<Typeface::Glyph> glyphs = shape(start, end, ends_in_hyphen, right_to_left);
    const int width = to_whole_pixels(advance_of(glyphs));
    lines_.push_back({.glyphs = std::move(glyphs), .width = width, .right_to_left = right_to_left});
}

std::vector<Typeface::Glyph> Paragraphs::shape(std::size_t start, std::size_t end, bool ends_in_hyphen,
                                               bool right_to_left) const {
    std::u32string line = text_.substr(start, end - start);
    std::vector<Typeface*> faces;
    for (std::size_t at = start; at < end; ++at)
        faces.push_back(faces_[at].get());
    if (ends_in_hyphen) {
        line += U'-';
        faces.push_back(hyphen_face_.get());
    }
    return Typeface::shape(line, faces, right_to_left);
}

Size Paragraphs::size() const {
    const auto widest =
        std::max_element(lines_.begin(), lines_.end(), [](const Line& a, const Line& b) { return a.width < b.width; });
    return {widest->width, count_of(lines_) * pitch_ - line_gap_};
}

int Paragraphs::baseline(std::size_t line, const Typeface::Glyph& glyph) const {
    return static_cast<int>(line) * pitch_ + ascent_ - nearest_pixel(glyph.offset.y);
}

void Paragraphs::draw(Image& canvas, std::size_t line, Point origin, Rgba color) const {
    const int reach = 4 * size_; // of a glyph's ink from its place
    std::int64_t pen = std::int64_t{origin.x} * subpixels;
    for (const Typeface::Glyph& glyph : lines_.at(line).glyphs) {
        const std::int64_t x = pen + glyph.offset.x;
        const int y = origin.y + baseline(line, glyph);
        pen += glyph.advance;
        const bool is_near = x / subpixels > -reach && x / subpixels < canvas.width() + reach && y >= -reach &&
                             y <= canvas.height() + reach;
        if (!is_near)
            continue;
        glyph.face->set_size(size_);
        glyph.face->draw(canvas, glyph.index, static_cast<int>(x), y, color);
    }
}

Rect Paragraphs::ink(std::size_t line, Point origin) const {
    Rect all;
    std::int64_t pen = 0;
    for (const Typeface::Glyph& glyph : lines_.at(line).glyphs) {
        glyph.face->set_size(size_);
        const Rect own = glyph.face->ink(glyph.index);
        const int left = nearest_pixel(pen + glyph.offset.x + own.x);
        const int right = nearest_pixel(pen + glyph.offset.x + own.right());
        const int top = nearest_pixel(own.y);
        const int bottom = nearest_pixel(own.bottom());
        all = all.unite({origin.x + left, origin.y + baseline(line, glyph) + top, right - left, bottom - top});
        pen += glyph.advance;
    }
    return all;
}

} // namespace idisp::text
