#include "idisp/text/font_shelf.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/text/line_breaks.hpp"

#include <utf8proc.h>

#include <set>

namespace idisp::text {
namespace {

const utf8proc_property_t& property_of(char32_t character) {
    return *utf8proc_get_property(static_cast<utf8proc_int32_t>(character));
}

/// Joiners, direction marks and the like steer the shaping, and need no glyph.
bool needs_no_glyph(char32_t character) {
    return character == '\n' || property_of(character).ignorable != 0;
}

bool is_meant_to_be_blank(char32_t character) {
    constexpr char32_t empty_braille_cell = U'\u2800';
    const auto category = property_of(character).category;
    return needs_no_glyph(character) || category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CC ||
           category == UTF8PROC_CATEGORY_CF || character == empty_braille_cell;
}

/// U+FE0F asks for an emoji, and U+FE0E for a plain symbol. Emoji fonts also have digits and a wide space, which are
/// only meant as parts of emoji.
bool is_preferred_kind(const Typeface& face, std::u32string_view letter) {
    if (letter.find(U'\uFE0F') != std::u32string_view::npos)
        return face.has_color();
    const bool wants_plain = letter.back() == U'\uFE0E' || letter.back() < 0x80;
    const bool is_emoji_font = face.has_color() && face.glyph_for('a') == 0 && face.glyph_for('A') == 0;
    return !(wants_plain && is_emoji_font);
}

bool has_ink(Typeface& face, unsigned glyph) {
    return glyph != 0 && face.ink(glyph).size() != Size();
}

/// Each round goes through all the fonts, and asks less of them than the round before.
enum class Round : std::uint8_t {
    own_glyphs,        ///< The font has a glyph for each character of the letter.
    made_by_shaping,   ///< HarfBuzz may make one, such as a narrow space from the space.
    single_characters, ///< A letter and its accent may come from different fonts.
};

class Chooser {
public:
    explicit Chooser(std::u32string_view text) : text_(text), starts_(letter_starts(text)), chosen_(text.size()) {}

    [[nodiscard]] bool done() const { return std::find(chosen_.begin(), chosen_.end(), nullptr) == chosen_.end(); }

    /// Gives the font all the letters that it can draw, of those that have none yet.
    void offer(const std::shared_ptr<Typeface>& face, Round round) {
        for (std::size_t start = 0; start < text_.size();) {
            std::size_t end = start + 1;
            if (!chosen_[start]) {
                while (end < text_.size() && !chosen_[end])
                    ++end;
                offer_run(face, round, start, end);
            }
            start = end;
        }
    }

    /// The characters that no font has drawn, each once.
    [[nodiscard]] std::u32string missing() const {
        std::set<char32_t> seen;
        std::u32string characters;
        for (std::size_t at = 0; at < text_.size(); ++at)
            if (!chosen_[at] && seen.insert(text_[at]).second)
                characters += text_[at];
        return characters;
    }

    std::vector<std::shared_ptr<Typeface>> result() && { return std::move(chosen_); }

private:
    /// What becomes of a character when its neighbours are shaped with it.
    enum class Shaped : std::uint8_t { blank, inked, missing };

    void offer_run(const std::shared_ptr<Typeface>& face, Round round, std::size_t start, std::size_t end) {
        const std::u32string_view run = text_.substr(start, end - start);
        std::vector<Shaped> shaped;
        for (std::size_t at = 0, length = 0; at < run.size(); at += length) {
            length = 1;
            while (round != Round::single_characters && at + length < run.size() && !starts_[start + at + length])
                ++length;
            const std::u32string_view letter = run.substr(at, length);
            if (round == Round::own_glyphs && !(has_glyphs(*face, letter) && is_preferred_kind(*face, letter)))
                continue;
            if (!draws_by_itself(*face, letter)) {
                if (shaped.empty())
                    shaped = shape(*face, run);
                if (!draws_when_shaped(letter, std::span(shaped).subspan(at, length)))
                    continue;
            }
            std::fill_n(&chosen_[start + at], length, face);
        }
    }

    static bool has_glyphs(const Typeface& face, std::u32string_view letter) {
        return std::all_of(letter.begin(), letter.end(),
                           [&](char32_t c) { return needs_no_glyph(c) || face.glyph_for(c) != 0; });
    }

    static bool draws_by_itself(Typeface& face, std::u32string_view letter) {
        const auto draws = [&](char32_t c) { return is_meant_to_be_blank(c) || has_ink(face, face.glyph_for(c)); };
        return has_glyphs(face, letter) && std::all_of(letter.begin(), letter.end(), draws);
    }

    /// The letters of an icon font are blank, but a word of them becomes an icon.
    static bool draws_when_shaped(std::u32string_view letter, std::span<const Shaped> shaped) {
        const Shaped worst = *std::max_element(shaped.begin(), shaped.end());
        return worst == Shaped::inked ||
               (worst == Shaped::blank && std::all_of(letter.begin(), letter.end(), is_meant_to_be_blank));
    }

    static std::vector<Shaped> shape(Typeface& face, std::u32string_view run) {
        std::u32string line(run);
        std::replace(line.begin(), line.end(), U'\n', U'\u200B');
        std::map<std::size_t, Shaped> by_first_character;
        for (const Typeface::Glyph& glyph : Typeface::shape(line, std::vector(line.size(), &face), false)) {
            Shaped& shaped = by_first_character[glyph.character];
            if (glyph.index == 0)
                shaped = Shaped::missing;
            else if (has_ink(face, glyph.index))
                shaped = std::max(shaped, Shaped::inked);
        }
        std::vector<Shaped> all(run.size());
        for (std::size_t at = 0; at < run.size(); ++at) {
            const auto own = by_first_character.find(at);
            if (own != by_first_character.end())
                all[at] = own->second;
            else if (at > 0) // it is part of the glyph before
                all[at] = all[at - 1];
        }
        return all;
    }

    std::u32string_view text_;
    std::vector<bool> starts_;
    std::vector<std::shared_ptr<Typeface>> chosen_;
};

Error cannot_draw(const std::u32string& missing, FontShelf& shelf, std::span<const FontFile> fonts) {
    for (const FontFile& font : fonts) {
        const std::shared_ptr<Typeface> face = shelf.open(font);
        const auto is_in_font = [&](char32_t character) { return face->glyph_for(character) != 0; };
        const auto found = std::find_if(missing.begin(), missing.end(), is_in_font);
        if (found != missing.end() && face->has_color_tables())
            return bad_input(
                format_text("{} has {} only as COLR version 1 or SVG, which cannot be drawn", font.path,
                            describe_character(*found)),
                R"(web fonts are often of that kind; use one with pictures, such as the installed "Noto Color Emoji" (on Debian: fonts-noto-color-emoji))");
    }
    Words described;
    for (const char32_t character : missing)
        described.push_back(describe_character(character));
    const char32_t highest = *std::max_element(missing.begin(), missing.end());
    const bool has_emoji = highest >= U'\U0001F000' && highest <= U'\U0001FAFF';
    return bad_input(
        format_text("{} {}", fonts.size() == 1 ? "the font lacks" : "none of the fonts has", join(described, ", ")),
        format_text(R"(add a font that has them, as in "font": ["DejaVu Sans", "{}"])",
                    has_emoji ? "Noto Color Emoji" : "Noto Sans CJK SC"));
}

} // namespace

std::vector<std::shared_ptr<Typeface>> choose_fonts(std::u32string_view text, FontShelf& shelf,
                                                    std::span<const FontFile> fonts, int size) {
    Chooser chooser(text);
    for (const Round round : {Round::own_glyphs, Round::made_by_shaping, Round::single_characters}) {
        for (const FontFile& font : fonts) {
            if (chooser.done())
                break;
            const std::shared_ptr<Typeface> face = shelf.open(font);
            face->set_size(size);
            chooser.offer(face, round);
        }
    }
    if (!chooser.done())
        throw cannot_draw(chooser.missing(), shelf, fonts);
    return std::move(chooser).result();
}

} // namespace idisp::text
