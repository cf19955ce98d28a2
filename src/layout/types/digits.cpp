#include "idisp/layout/types/digits.hpp"

#include "idisp/base/words.hpp"

#include <array>
#include <map>
#include <utility>

namespace idisp::layout {
namespace {

using Column = DigitFace::Column;
using Columns = DigitFace::Columns;

/// The strokes have their usual letters: a is at the top, b to f follow clockwise, and g is in the middle.
const std::map<char, std::string_view> strokes_of{
    {'0', "abcdef"}, {'2', "abdeg"},   {'3', "abcdg"},  {'4', "bcfg"}, {'5', "acdfg"}, {'6', "acdefg"},
    {'7', "abc"},    {'8', "abcdefg"}, {'9', "abcdfg"}, {'-', "g"},    {' ', ""},      {DigitFace::too_long, "adg"},
    {'A', "abcefg"}, {'C', "adef"},    {'E', "adefg"},  {'F', "aefg"}, {'H', "bcefg"}, {'L', "def"},
    {'O', "abcdef"}, {'P', "abefg"},   {'U', "bcdef"},  {'n', "ceg"},  {'o', "cdeg"},  {'r', "eg"}};

/// The half rows from `first` to `last`.
Column span(int first, int last) {
    return static_cast<Column>((2 << last) - (1 << first));
}

Columns from_strokes(DigitFace face, std::string_view strokes) {
    const int middle = face.half_rows / 2;
    const int bottom = face.half_rows - 1;
    const auto stroke = [&](const char* letter, int first, int last) {
        return contains(strokes, letter) ? span(first, last) : Column{0};
    };
    const auto across =
        static_cast<Column>(stroke("a", 0, 0) | stroke("g", middle, middle) | stroke("d", bottom, bottom));
    Columns columns(static_cast<std::size_t>(face.columns), across);
    columns.front() = static_cast<Column>(across | stroke("f", 0, middle) | stroke("e", middle, bottom));
    columns.back() = static_cast<Column>(across | stroke("b", 0, middle) | stroke("c", middle, bottom));
    return columns;
}

/// Empty if it cannot be drawn.
Columns glyph_of(DigitFace face, char character) {
    const int middle = face.half_rows / 2;
    const int bottom = face.half_rows - 1;
    const Column foot = span(bottom, bottom);
    if (character == '.')
        return {foot};
    if (character == ':')
        return {static_cast<Column>(span(middle - 1, middle - 1) | span(middle + 1, middle + 1))};
    if (character == '1') { // with a flag and a foot, so that it leaves no hole in a number
        Columns one{static_cast<Column>(span(0, 0) | foot), span(0, bottom), foot};
        one.insert(one.begin(), static_cast<std::size_t>(face.columns) - one.size(), 0);
        return one;
    }
    const auto strokes = strokes_of.find(character);
    return strokes != strokes_of.end() ? from_strokes(face, strokes->second) : Columns();
}

Columns columns_in(std::string_view blocks) {
    Columns columns;
    int half_row = 0;
    for (const std::string& line : split(blocks, '\n')) {
        columns.resize(std::max(columns.size(), line.size()));
        for (std::size_t x = 0; x < line.size(); ++x) {
            if (line[x] == block::full || line[x] == block::upper)
                columns[x] |= span(half_row, half_row);
            if (line[x] == block::full || line[x] == block::lower)
                columns[x] |= span(half_row + 1, half_row + 1);
        }
        half_row = std::min(half_row + 2, 14);
    }
    return columns;
}

char character_like(DigitFace face, const Columns& drawn) {
    for (const char character : DigitFace::characters()) {
        Columns glyph = glyph_of(face, character);
        std::erase(glyph, 0);
        if (glyph == drawn)
            return character;
    }
    return '?';
}

} // namespace

std::span<const DigitFace> DigitFace::all() {
    static constexpr std::array<DigitFace, 3> faces{{{3, 5}, {3, 7}, {4, 9}}};
    return faces;
}

std::string_view DigitFace::characters() {
    return "0123456789-.: #ACEFHLOPUnor";
}

std::optional<Columns> DigitFace::draw(std::string_view text) const {
    Columns all;
    for (const char character : text) {
        const Columns glyph = glyph_of(*this, character);
        if (glyph.empty())
            return std::nullopt;
        if (!all.empty())
            all.push_back(0);
        all.insert(all.end(), glyph.begin(), glyph.end());
    }
    return all;
}

std::string DigitFace::read(std::string_view blocks) const {
    Columns all = columns_in(blocks);
    all.push_back(0);
    std::string text;
    Columns glyph;
    for (const Column column : all) {
        if (column != 0)
            glyph.push_back(column);
        else if (!glyph.empty())
            text += character_like(*this, std::exchange(glyph, {}));
    }
    return text;
}

} // namespace idisp::layout
