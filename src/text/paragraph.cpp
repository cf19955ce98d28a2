#include "idisp/text/paragraph.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

#include <utf8proc.h>

#include <set>

namespace idisp::text {
namespace {

const utf8proc_property_t& property_of(char32_t character) {
    return *utf8proc_get_property(static_cast<utf8proc_int32_t>(character));
}

/// Joiners, direction marks and the like steer the shaping, and need no glyph.
bool is_invisible(char32_t character) {
    return character == '\n' || property_of(character).ignorable != 0;
}

bool belongs_to_previous(char32_t character) {
    const auto category = property_of(character).category;
    return (category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME) ||
           (is_invisible(character) && character != '\n');
}

bool starts_right_to_left(std::u32string_view text) {
    for (const char32_t character : text)
        if (const auto direction = property_of(character).bidi_class; direction == UTF8PROC_BIDI_CLASS_L ||
                                                                      direction == UTF8PROC_BIDI_CLASS_R ||
                                                                      direction == UTF8PROC_BIDI_CLASS_AL)
            return direction != UTF8PROC_BIDI_CLASS_L;
    return false;
}

/// After a space or a hyphen, and between Chinese or Japanese characters, which have no spaces.
bool may_break_between(char32_t before, char32_t after) {
    const auto is_ideograph = [](char32_t c) {
        return (c >= 0x3000 && c < 0xA000) || (c >= 0xFF00 && c < 0xFF61) || c >= 0x20000;
    };
    const auto category = property_of(after).category;
    if (after == ' ' || belongs_to_previous(after))
        return false;
    if (before == ' ' || before == U'\u200B')
        return true;
    const bool is_letter = category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO;
    return is_letter && (before == '-' || is_ideograph(before) || is_ideograph(after));
}

int width_of(const std::vector<Typeface::Glyph>& glyphs) {
    std::int64_t width = 0;
    for (const Typeface::Glyph& glyph : glyphs)
        width += glyph.advance;
    return static_cast<int>(std::clamp<std::int64_t>(divide_up<std::int64_t>(width, subpixels), 0, 1 << 22));
}

/// Where the line that starts at `start` ends. A word that is wider than the line is broken too.
std::size_t end_of_line(std::u32string_view text, const std::vector<int>& advances, std::size_t start, int width) {
    std::size_t last_break = 0;
    std::int64_t used = 0;
    for (std::size_t at = start; at < text.size(); ++at) {
        if (at > start && may_break_between(text[at - 1], text[at]))
            last_break = at;
        used += advances[at];
        if (at > start && used > std::int64_t{width} * subpixels && text[at] != ' ' && !belongs_to_previous(text[at]))
            return last_break > 0 ? last_break : at;
    }
    return text.size();
}

} // namespace

Typeface& FontShelf::open(const std::string& name) {
    if (const auto known = by_name_.find(name); known != by_name_.end())
        return *known->second;
    FontFile file{os::join_path(folder_, name == "-" ? "./-" : name)};
    const std::string suffix = lower_case(name.substr(std::min(name.rfind('.'), name.size())));
    const bool looks_like_file =
        contains(name, "/") || (suffix.size() > 3 && contains(".ttf .ttc .otf .otc .woff .woff2 .pfb", suffix));
    if (!looks_like_file && (!os::exists(file.path) || os::is_folder(file.path)))
        file = (installed_ ? *installed_ : installed_.emplace()).find(name);
    if (std::find(files_.begin(), files_.end(), file.path) == files_.end())
        files_.push_back(file.path);
    return *(by_name_[name] = &by_file_.try_emplace(file, file).first->second);
}

Paragraphs::Paragraphs(std::string_view text, std::vector<Typeface*> faces, int size, std::optional<int> wrap_width,
                       int line_gap)
    : faces_(std::move(faces)), size_(size), line_gap_(line_gap) {
    for (Typeface* face : faces_)
        face->set_size(size);
    ascent_ = faces_.front()->ascent();
    pitch_ = faces_.front()->line_height() + line_gap;
    std::u32string characters = to_code_points(text);
    std::erase(characters, U'\r');
    std::replace(characters.begin(), characters.end(), U'\t', U' ');
    const std::vector<Typeface*> chosen = faces_for(characters);
    for (std::size_t start = 0; start <= characters.size();) {
        const std::size_t length = std::min(characters.find('\n', start), characters.size()) - start;
        add_paragraph(std::u32string_view(characters).substr(start, length), std::span(chosen).subspan(start, length),
                      wrap_width);
        start += length + 1;
    }
}

/// A letter and its marks come from one font if any has them all.
std::vector<Typeface*> Paragraphs::faces_for(std::u32string_view text) const {
    const auto first_with = [&](std::u32string_view characters) {
        const auto found = std::find_if(faces_.begin(), faces_.end(), [&](const Typeface* face) {
            return std::all_of(characters.begin(), characters.end(),
                               [&](char32_t c) { return is_invisible(c) || face->has(c); });
        });
        return found != faces_.end() ? *found : nullptr;
    };
    std::vector<Typeface*> chosen;
    std::set<char32_t> missing;
    Words described;
    while (!text.empty()) {
        const std::u32string_view cluster(text.begin(),
                                          std::find_if_not(text.begin() + 1, text.end(), belongs_to_previous));
        Typeface* const for_all = first_with(cluster);
        for (const char32_t character : cluster) {
            chosen.push_back(for_all != nullptr ? for_all : first_with({&character, 1}));
            if (chosen.back() == nullptr && missing.insert(character).second)
                described.push_back(describe_character(character));
        }
        text.remove_prefix(cluster.size());
    }
    if (!missing.empty())
        throw bad_input(format_text("{} {}", faces_.size() == 1 ? "the font lacks" : "none of the fonts has",
                                    join(described, ", ")),
                        R"(add a font that has them, as in "font": ["DejaVu Sans", "Noto Sans CJK SC"])");
    return chosen;
}

void Paragraphs::add_paragraph(std::u32string_view text, std::span<Typeface* const> faces,
                               std::optional<int> wrap_width) {
    const bool right_to_left = starts_right_to_left(text);
    const auto add_line = [&](std::vector<Typeface::Glyph> glyphs) {
        const int width = width_of(glyphs);
        lines_.push_back({std::move(glyphs), width, right_to_left});
    };
    std::vector<Typeface::Glyph> whole = Typeface::shape(text, faces, right_to_left);
    if (!wrap_width || width_of(whole) <= *wrap_width)
        return add_line(std::move(whole));
    std::vector<int> advances(text.size());
    for (const Typeface::Glyph& glyph : whole)
        advances.at(glyph.character) += glyph.advance;
    for (std::size_t start = 0; start < text.size();) { // each line is shaped again, as letters join and kern within it
        const std::size_t end = end_of_line(text, advances, start, *wrap_width);
        const std::u32string_view line = text.substr(start, text.substr(start, end - start).find_last_not_of(' ') + 1);
        add_line(Typeface::shape(line, faces.subspan(start, line.size()), right_to_left));
        start = end;
    }
}

Size Paragraphs::size() const {
    const auto widest =
        std::max_element(lines_.begin(), lines_.end(), [](const Line& a, const Line& b) { return a.width < b.width; });
    return {widest->width, count_of(lines_) * pitch_ - line_gap_};
}

void Paragraphs::draw(Coverage& canvas, std::size_t line, Point origin) const {
    const int reach = 4 * size_; // of a glyph's ink from its place
    const int baseline = origin.y + static_cast<int>(line) * pitch_ + ascent_;
    if (baseline < -reach || baseline > canvas.height() + reach)
        return;
    std::int64_t pen = std::int64_t{origin.x} * subpixels;
    for (const Typeface::Glyph& glyph : lines_.at(line).glyphs) {
        if (const std::int64_t x = pen + glyph.offset.x;
            x / subpixels > -reach && x / subpixels < canvas.width() + reach) {
            glyph.face->set_size(size_);
            glyph.face->draw(canvas, glyph.index, static_cast<int>(x),
                             baseline - (glyph.offset.y + (glyph.offset.y < 0 ? -1 : 1) * subpixels / 2) / subpixels);
        }
        pen += glyph.advance;
    }
}

} // namespace idisp::text
