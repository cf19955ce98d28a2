// FreeType draws the glyphs. libraqm chooses and places them, with HarfBuzz and FriBidi.
#include "idisp/text/typeface.hpp"

#include "idisp/os/shared_library.hpp"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H
#include <raqm.h>

namespace idisp::text {
namespace {

struct Libraries {
    os::SharedLibrary library{"libraqm.so.0", "drawing text in a font", "libraqm0"};
    IDISP_FUNCTION_OF(library, FT_Done_FreeType);
    IDISP_FUNCTION_OF(library, FT_Get_Char_Index);
    IDISP_FUNCTION_OF(library, FT_Init_FreeType);
    IDISP_FUNCTION_OF(library, FT_Load_Glyph);
    IDISP_FUNCTION_OF(library, FT_New_Memory_Face);
    IDISP_FUNCTION_OF(library, FT_Outline_Translate);
    IDISP_FUNCTION_OF(library, FT_Render_Glyph);
    IDISP_FUNCTION_OF(library, FT_Set_Charmap);
    IDISP_FUNCTION_OF(library, FT_Set_Pixel_Sizes);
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

} // namespace

struct Typeface::State {
    Bytes file;
    std::unique_ptr<FT_LibraryRec_, decltype(Libraries::FT_Done_FreeType)> library{nullptr, api().FT_Done_FreeType};
    FT_Face face = nullptr; ///< The library owns it.
    int size = 0;
};

Typeface::Typeface(const FontFile& file) : state_(std::make_unique<State>()) {
    constexpr std::size_t largest_file = std::size_t{256} << 20;
    os::refuse_special_file(file.path);
    state_->file = os::read_file(file.path, largest_file);
    FT_Library library = nullptr;
    if (api().FT_Init_FreeType(&library) != 0)
        throw std::bad_alloc();
    state_->library.reset(library);
    if (api().FT_New_Memory_Face(library, state_->file.data(), std::ssize(state_->file), file.index, &state_->face) !=
        0)
        throw bad_input(file.path + " is not a font, or is damaged", "give a TrueType, OpenType or WOFF file");
    if (!FT_IS_SCALABLE(state_->face))
        throw bad_input(file.path + " is a font of fixed-size pictures, and has no outlines",
                        "give a TrueType, OpenType or WOFF font with outlines");
    if (state_->face->charmap == nullptr && state_->face->num_charmaps > 0) // as in a symbol font
        api().FT_Set_Charmap(state_->face, state_->face->charmaps[0]);
}

Typeface::~Typeface() = default;

bool Typeface::has(char32_t character) const {
    return api().FT_Get_Char_Index(state_->face, character) != 0;
}

void Typeface::set_size(int size) {
    if (std::exchange(state_->size, size) != size)
        api().FT_Set_Pixel_Sizes(state_->face, 0, static_cast<FT_UInt>(size));
}

int Typeface::ascent() const {
    const int em = std::max<int>(1, state_->face->units_per_EM);
    return std::clamp((state_->face->ascender * state_->size + em / 2) / em, 0, 4 * state_->size);
}

int Typeface::line_height() const {
    const int em = std::max<int>(1, state_->face->units_per_EM);
    return std::clamp((state_->face->height * state_->size + em / 2) / em, state_->size, 8 * state_->size);
}

void Typeface::draw(Coverage& canvas, unsigned glyph, int x, int y) {
    // Light hinting puts horizontal edges on whole pixels, and leaves the spacing as it was designed.
    FT_GlyphSlot slot = state_->face->glyph;
    if (api().FT_Load_Glyph(state_->face, glyph, FT_LOAD_NO_BITMAP | FT_LOAD_TARGET_LIGHT) != 0 ||
        slot->format != FT_GLYPH_FORMAT_OUTLINE)
        throw bad_input("a glyph of the font cannot be drawn", "the font is damaged: use another copy");
    const int fraction = x & (subpixels - 1);
    api().FT_Outline_Translate(&slot->outline, fraction, 0);
    if (api().FT_Render_Glyph(slot, FT_RENDER_MODE_NORMAL) != 0)
        throw bad_input("a glyph of the font cannot be drawn", "the font is damaged: use another copy");
    const FT_Bitmap& ink = slot->bitmap;
    const Rect place{(x - fraction) / subpixels + slot->bitmap_left, y - slot->bitmap_top, static_cast<int>(ink.width),
                     static_cast<int>(ink.rows)};
    const Rect area = place.intersect(canvas.bounds());
    for (int row = area.y; row < area.bottom(); ++row)
        for (int column = area.x; column < area.right(); ++column)
            canvas.at(column, row) = low_byte(
                std::min(255, canvas.at(column, row) + ink.buffer[(row - place.y) * ink.pitch + column - place.x]));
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
    for (const raqm_glyph_t& glyph : std::span(first, count)) {
        const auto face = std::find_if(faces.begin(), faces.end(),
                                       [&](const Typeface* any) { return any->state_->face == glyph.ftface; });
        glyphs.push_back({*face, glyph.index, glyph.cluster, glyph.x_advance, {glyph.x_offset, glyph.y_offset}});
    }
    return glyphs;
}

} // namespace idisp::text
