// FreeType draws the glyphs. libraqm chooses and places them, with HarfBuzz and FriBidi.
#include "idisp/text/typeface.hpp"

#include "idisp/image/resize.hpp"
#include "idisp/os/files.hpp"
#include "idisp/os/shared_library.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_COLOR_H
#include FT_MULTIPLE_MASTERS_H
#include FT_OUTLINE_H
#include FT_TRUETYPE_TABLES_H
#include <raqm.h>

#include <climits>
#include <map>

namespace idisp::text {
namespace {

struct Libraries {
    os::SharedLibrary library{"libraqm", "0", "drawing text in a font"};
    IDISP_FUNCTION_OF(library, FT_Done_Face);
    IDISP_FUNCTION_OF(library, FT_Done_FreeType);
    IDISP_FUNCTION_OF(library, FT_Done_MM_Var);
    IDISP_FUNCTION_OF(library, FT_Get_Char_Index);
    IDISP_FUNCTION_OF(library, FT_Get_MM_Var);
    IDISP_FUNCTION_OF(library, FT_Get_Sfnt_Table);
    IDISP_FUNCTION_OF(library, FT_Get_Var_Design_Coordinates);
    IDISP_FUNCTION_OF(library, FT_Init_FreeType);
    IDISP_FUNCTION_OF(library, FT_Load_Glyph);
    IDISP_FUNCTION_OF(library, FT_Load_Sfnt_Table);
    IDISP_FUNCTION_OF(library, FT_New_Memory_Face);
    IDISP_FUNCTION_OF(library, FT_Outline_Get_CBox);
    IDISP_FUNCTION_OF(library, FT_Outline_Translate);
    IDISP_FUNCTION_OF(library, FT_Palette_Set_Foreground_Color);
    IDISP_FUNCTION_OF(library, FT_Render_Glyph);
    IDISP_FUNCTION_OF(library, FT_Select_Size);
    IDISP_FUNCTION_OF(library, FT_Set_Charmap);
    IDISP_FUNCTION_OF(library, FT_Set_Pixel_Sizes);
    IDISP_FUNCTION_OF(library, FT_Set_Var_Design_Coordinates);
    IDISP_FUNCTION_OF(library, raqm_create);
    IDISP_FUNCTION_OF(library, raqm_destroy);
    IDISP_FUNCTION_OF(library, raqm_get_glyphs);
    IDISP_FUNCTION_OF(library, raqm_layout);
    IDISP_FUNCTION_OF(library, raqm_set_freetype_face_range);
    IDISP_FUNCTION_OF(library, raqm_set_freetype_load_flags);
    IDISP_FUNCTION_OF(library, raqm_set_par_direction);
    IDISP_FUNCTION_OF(library, raqm_set_text);
};

const Libraries& api() {
    static const Libraries libraries;
    return libraries;
}

/// Light hinting puts horizontal edges on whole pixels, and leaves the spacing as it was designed.
constexpr FT_Int32 as_outline = FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT;

Error damaged_glyph() {
    return bad_input("a glyph of the font cannot be drawn", "the font is damaged: use another copy");
}

/// A glyph's pixels, and where they start from its place on the baseline.
struct Drawn {
    Point offset;
    Image pixels;
};

/// FreeType gives blue, green, red and alpha, with the colours multiplied by the alpha.
Rgba from_bgra(const std::uint8_t* bytes) {
    const int alpha = bytes[3];
    const auto plain = [&](int value) { return low_byte(std::min(255, (value * 255 + alpha / 2) / alpha)); };
    return alpha == 0 ? Rgba{} : Rgba{plain(bytes[2]), plain(bytes[1]), plain(bytes[0]), bytes[3]};
}

std::uint8_t alpha_of_bit(const std::uint8_t* row, int x) {
    return (row[x / 8] & 0x80 >> x % 8) != 0 ? 255 : 0;
}

Drawn copy_of(const FT_GlyphSlotRec& slot, Rgba color) {
    const FT_Bitmap& bitmap = slot.bitmap;
    const bool has_colors = bitmap.pixel_mode == FT_PIXEL_MODE_BGRA;
    const bool has_bits = bitmap.pixel_mode == FT_PIXEL_MODE_MONO;
    if (!has_colors && !has_bits && bitmap.pixel_mode != FT_PIXEL_MODE_GRAY)
        return {};
    Image pixels({static_cast<int>(bitmap.width), static_cast<int>(bitmap.rows)});
    for (int y = 0; y < pixels.height(); ++y) {
        const std::uint8_t* row = bitmap.buffer + std::ptrdiff_t{y} * bitmap.pitch;
        for (int x = 0; x < pixels.width(); ++x) {
            if (has_colors)
                pixels.at(x, y) = from_bgra(row + std::ptrdiff_t{4} * x);
            else if (const std::uint8_t alpha = has_bits ? alpha_of_bit(row, x) : row[x]; alpha > 0)
                pixels.at(x, y) = {color.r, color.g, color.b, alpha};
        }
    }
    return {.offset = {slot.bitmap_left, -slot.bitmap_top}, .pixels = std::move(pixels)};
}

/// Where two glyphs of one colour meet within a pixel, their shares of it add up.
Rgba joined(Rgba below, Rgba above) {
    if (below.r != above.r || below.g != above.g || below.b != above.b)
        return over(below, above);
    above.a = low_byte(std::min(255, below.a + above.a));
    return above;
}

} // namespace

struct Typeface::State {
    Bytes file;
    std::unique_ptr<FT_LibraryRec_, decltype(Libraries::FT_Done_FreeType)> library{nullptr, api().FT_Done_FreeType};
    FT_Face face = nullptr; ///< The library owns it.
    Weight weight = Weight::regular;
    int size = 0;
    /// For a font of pictures, such as Noto Color Emoji or Terminus, the size of those that are selected. Otherwise 0.
    int picture_size = 0;
    std::map<std::pair<int, unsigned>, Rect> inks; ///< By size and glyph.

    /// Null if the file has no such font.
    [[nodiscard]] FT_Face open(FT_Long index) const {
        FT_Face opened = nullptr;
        const FT_Error error = api().FT_New_Memory_Face(library.get(), file.data(), std::ssize(file), index, &opened);
        return error == 0 ? opened : nullptr;
    }

    /// Its pictures are drawn as they are. Those of an emoji font are scaled.
    [[nodiscard]] bool is_bitmap_font() const { return !FT_IS_SCALABLE(face) && !FT_HAS_COLOR(face); }

    /// In the font's order.
    [[nodiscard]] std::vector<int> picture_sizes() const {
        std::vector<int> sizes;
        for (const FT_Bitmap_Size& stored :
             std::span(face->available_sizes, static_cast<std::size_t>(face->num_fixed_sizes)))
            sizes.push_back(std::max(1, static_cast<int>(stored.y_ppem / subpixels)));
        return sizes;
    }

    /// Selects the largest that are no larger than `most`, or else the smallest.
    void select_pictures(int most) {
        const std::vector<int> sizes = picture_sizes();
        picture_size = *std::min_element(sizes.begin(), sizes.end());
        for (const int stored : sizes)
            if (stored <= most)
                picture_size = std::max(picture_size, stored);
        const auto index = std::find(sizes.begin(), sizes.end(), picture_size) - sizes.begin();
        api().FT_Select_Size(face, static_cast<FT_Int>(index));
    }

    /// A variable font starts at whatever weight its maker chose, which is often the thinnest.
    void set_weight(Weight wanted) {
        constexpr FT_Fixed one = 0x10000;
        if (const auto* table = static_cast<const TT_OS2*>(api().FT_Get_Sfnt_Table(face, FT_SFNT_OS2)))
            weight = static_cast<Weight>(table->usWeightClass);
        FT_MM_Var* variations = nullptr;
        if (!FT_HAS_MULTIPLE_MASTERS(face) || api().FT_Get_MM_Var(face, &variations) != 0)
            return;
        std::vector<FT_Fixed> values(variations->num_axis);
        api().FT_Get_Var_Design_Coordinates(face, variations->num_axis, values.data());
        for (std::size_t i = 0; i < values.size(); ++i) {
            const FT_Var_Axis& axis = variations->axis[i];
            // Apple's oldest variable fonts count weight from 0.5 to 3, and start at their regular one.
            if (axis.tag != FT_MAKE_TAG('w', 'g', 'h', 't') || axis.maximum < 10 * one)
                continue;
            values[i] = std::max(axis.minimum, std::min(number_of(wanted) * one, axis.maximum));
            weight = static_cast<Weight>(values[i] / one);
        }
        api().FT_Set_Var_Design_Coordinates(face, variations->num_axis, values.data());
        api().FT_Done_MM_Var(library.get(), variations);
    }

    /// A length in a stored picture, at the size that is set.
    [[nodiscard]] int from_picture(FT_Pos length) const {
        const FT_Pos half = length < 0 ? -picture_size / 2 : picture_size / 2;
        return static_cast<int>((length * size + half) / picture_size);
    }

    [[nodiscard]] int picture_advance(unsigned glyph) const {
        const bool loaded = api().FT_Load_Glyph(face, glyph, FT_LOAD_COLOR) == 0;
        return loaded ? from_picture(face->glyph->metrics.horiAdvance) : size * subpixels / 4;
    }

    [[nodiscard]] Drawn draw_picture(unsigned glyph, Rgba color) const {
        if (api().FT_Load_Glyph(face, glyph, FT_LOAD_COLOR) != 0 || face->glyph->format != FT_GLYPH_FORMAT_BITMAP)
            return {};
        const Drawn stored = copy_of(*face->glyph, color);
        if (stored.pixels.bounds().empty())
            return {};
        const Size wanted{std::max(1, from_picture(stored.pixels.width())),
                          std::max(1, from_picture(stored.pixels.height()))};
        return {.offset = {from_picture(stored.offset.x), from_picture(stored.offset.y)},
                .pixels = resize(stored.pixels, stored.pixels.bounds(), wanted)};
    }

    [[nodiscard]] bool load_outline(unsigned glyph, FT_Int32 flags) const {
        return api().FT_Load_Glyph(face, glyph, flags) == 0 && face->glyph->format == FT_GLYPH_FORMAT_OUTLINE;
    }

    /// `shift` is in subpixels. A glyph in a kind of colour that FreeType cannot draw falls back on its outline.
    [[nodiscard]] Drawn draw(unsigned glyph, int shift, Rgba color) const {
        if (picture_size > 0)
            return draw_picture(glyph, color);
        api().FT_Palette_Set_Foreground_Color(face, {color.b, color.g, color.r, 255});
        const bool in_color = FT_HAS_COLOR(face) && load_outline(glyph, as_outline | FT_LOAD_COLOR);
        if (!in_color && !load_outline(glyph, as_outline))
            throw damaged_glyph();
        api().FT_Outline_Translate(&face->glyph->outline, shift, 0);
        if (api().FT_Render_Glyph(face->glyph, FT_RENDER_MODE_NORMAL) != 0)
            throw damaged_glyph();
        return copy_of(*face->glyph, color);
    }

    [[nodiscard]] Rect measure(unsigned glyph) const {
        if (FT_HAS_COLOR(face) || picture_size > 0) {
            const Drawn drawn = draw(glyph, 0, black);
            const Rect used = drawn.pixels.bounds_without({});
            return {(drawn.offset.x + used.x) * subpixels, (drawn.offset.y + used.y) * subpixels,
                    used.width * subpixels, used.height * subpixels};
        }
        if (!load_outline(glyph, as_outline))
            throw damaged_glyph();
        FT_BBox box{};
        api().FT_Outline_Get_CBox(&face->glyph->outline, &box);
        return {static_cast<int>(box.xMin), static_cast<int>(-box.yMax), static_cast<int>(box.xMax - box.xMin),
                static_cast<int>(box.yMax - box.yMin)};
    }
};

Typeface::Typeface(const FontFile& file) : state_(std::make_unique<State>()) {
    constexpr std::size_t largest_file = std::size_t{256} << 20;
    os::refuse_special_file(file.path);
    state_->file = os::read_file(file.path, largest_file);
    concerning(file.path, [&] { os::refuse_lfs_pointer(state_->file); });
    FT_Library library = nullptr;
    if (api().FT_Init_FreeType(&library) != 0)
        throw std::bad_alloc();
    state_->library.reset(library);
    FT_Face face = state_->face = state_->open(file.index);
    if (face == nullptr)
        throw bad_input(file.path + " is not a font, or is damaged", "give a TrueType, OpenType or WOFF file");
    if (!FT_IS_SCALABLE(face) && !FT_HAS_FIXED_SIZES(face))
        throw bad_input(file.path + " has neither outlines nor pictures that can be drawn", "give another font");
    if (!FT_IS_SCALABLE(face))
        state_->select_pictures(INT_MAX);
    if (face->charmap == nullptr && face->num_charmaps > 0) // as in a symbol font
        api().FT_Set_Charmap(face, face->charmaps[0]);
    state_->set_weight(file.weight);
}

Typeface::~Typeface() = default;

Words Typeface::names_in_file() const {
    constexpr FT_Long most_fonts = 1000;
    const auto text_of = [](const char* name) { return std::string(name != nullptr ? name : ""); };
    Words names;
    for (FT_Long index = 0; index < std::min(state_->face->num_faces, most_fonts); ++index) {
        const std::unique_ptr<FT_FaceRec, decltype(Libraries::FT_Done_Face)> face(state_->open(index),
                                                                                  api().FT_Done_Face);
        names.push_back(face ? text_of(face->family_name) + " " + text_of(face->style_name) : "");
    }
    return names;
}

Weight Typeface::weight() const {
    return state_->weight;
}

bool Typeface::has_color() const {
    return FT_HAS_COLOR(state_->face);
}

unsigned Typeface::glyph_for(char32_t character) const {
    return api().FT_Get_Char_Index(state_->face, character);
}

bool Typeface::has_color_tables() const {
    const auto has_table = [&](FT_ULong tag) {
        FT_ULong length = 0;
        return api().FT_Load_Sfnt_Table(state_->face, tag, 0, nullptr, &length) == 0;
    };
    return has_table(FT_MAKE_TAG('C', 'O', 'L', 'R')) || has_table(FT_MAKE_TAG('S', 'V', 'G', ' '));
}

std::vector<int> Typeface::own_sizes() const {
    if (!state_->is_bitmap_font())
        return {};
    std::vector<int> sizes = state_->picture_sizes();
    std::sort(sizes.begin(), sizes.end());
    return sizes;
}

void Typeface::set_size(int size) {
    if (size == state_->size)
        return;
    state_->size = size;
    if (state_->is_bitmap_font()) {
        state_->select_pictures(size);
        state_->size = state_->picture_size;
    } else if (state_->picture_size == 0) {
        api().FT_Set_Pixel_Sizes(state_->face, 0, static_cast<FT_UInt>(size));
    }
}

int Typeface::ascent() const {
    if (state_->picture_size > 0)
        return state_->from_picture(state_->face->size->metrics.ascender / subpixels);
    const int em = std::max<int>(1, state_->face->units_per_EM);
    return std::clamp((state_->face->ascender * state_->size + em / 2) / em, 0, 4 * state_->size);
}

int Typeface::line_height() const {
    if (state_->picture_size > 0)
        return std::max(state_->size, state_->from_picture(state_->face->size->metrics.height / subpixels));
    const int em = std::max<int>(1, state_->face->units_per_EM);
    return std::clamp((state_->face->height * state_->size + em / 2) / em, state_->size, 8 * state_->size);
}

Rect Typeface::ink(unsigned glyph) {
    const std::pair key(state_->size, glyph);
    if (const auto known = state_->inks.find(key); known != state_->inks.end())
        return known->second;
    return state_->inks[key] = state_->measure(glyph);
}

void Typeface::draw(Image& canvas, unsigned glyph, int x, int y, Rgba color) {
    const int shift = x & (subpixels - 1);
    const Drawn drawn = state_->draw(glyph, shift, color);
    const Point origin{(x - shift) / subpixels + drawn.offset.x, y + drawn.offset.y};
    const Rect area = Rect::at(origin, drawn.pixels.size()).intersect(canvas.bounds());
    for (int row = area.y; row < area.bottom(); ++row) {
        for (int column = area.x; column < area.right(); ++column) {
            Rgba& pixel = canvas.at(column, row);
            pixel = joined(pixel, drawn.pixels.at(column - origin.x, row - origin.y));
        }
    }
}

std::vector<Typeface::Glyph> Typeface::shape(std::u32string_view line, std::span<Typeface* const> faces,
                                             bool right_to_left) {
    if (line.empty())
        return {};
    const std::unique_ptr<raqm_t, decltype(Libraries::raqm_destroy)> shaper(api().raqm_create(), api().raqm_destroy);
    const std::vector<std::uint32_t> characters(line.begin(), line.end());
    bool shaped = api().raqm_set_text(shaper.get(), characters.data(), characters.size()) &&
                  api().raqm_set_par_direction(shaper.get(), right_to_left ? RAQM_DIRECTION_RTL : RAQM_DIRECTION_LTR) &&
                  api().raqm_set_freetype_load_flags(shaper.get(), FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP);
    for (std::size_t i = 0; i < faces.size(); ++i)
        shaped = shaped && api().raqm_set_freetype_face_range(shaper.get(), faces[i]->state_->face, i, 1);
    if (!shaped || !api().raqm_layout(shaper.get()))
        throw bad_input("the text cannot be laid out in this font", "try another font");
    std::size_t count = 0;
    const raqm_glyph_t* first = api().raqm_get_glyphs(shaper.get(), &count);
    std::vector<Glyph> glyphs;
    for (const raqm_glyph_t& placed : std::span(first, count)) {
        Typeface* face = *std::find_if(faces.begin(), faces.end(),
                                       [&](const Typeface* any) { return any->state_->face == placed.ftface; });
        Glyph glyph{.face = face,
                    .index = placed.index,
                    .character = placed.cluster,
                    .advance = placed.x_advance,
                    .offset = {placed.x_offset, placed.y_offset}};
        if (face->state_->picture_size > 0) { // HarfBuzz has measured it at the stored size
            const bool takes_no_room = glyph.advance == 0 && !face->state_->is_bitmap_font();
            glyph.advance = takes_no_room ? 0 : face->state_->picture_advance(glyph.index);
            glyph.offset = {};
        }
        glyphs.push_back(glyph);
    }
    return glyphs;
}

} // namespace idisp::text
