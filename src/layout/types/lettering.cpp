#include "idisp/layout/types/lettering.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/text/paragraph.hpp"

namespace idisp::layout {
namespace {

constexpr int smallest_font_size = 4;

text::Weight parse_weight(std::string_view word) {
    const std::string name = lower_case(trim(word));
    if (name != "bold" && name != "regular" && name != "normal")
        throw bad_input(format_text("unknown weight {}", quote(word)), R"(give "regular", "bold", or 100 to 900)");
    return name == "bold" ? text::Weight::bold : text::Weight::regular;
}

Bytes to_built_in_font(std::string_view text) {
    try {
        return to_cp437(text);
    } catch (const Error& error) {
        if (contains(text, std::string_view("\0", 1)))
            throw;
        throw bad_input(error.what(), R"(the built-in font lacks it; give the object a "font", such as "DejaVu Sans")");
    }
}

std::optional<text::Weight> read_weight(const KeyReader& keys) {
    const Json* given = keys.fields().find("weight");
    if (given != nullptr && given->as<std::string>() != nullptr && !whole_number(*given))
        return keys.parsed("weight", parse_weight);
    if (const auto number = keys.integer("weight"))
        return static_cast<text::Weight>(*number);
    return std::nullopt;
}

/// Not if the object has keys for the built-in font, or a face that needs no text or cannot be drawn on.
bool takes_the_themes_font(const KeyReader& keys, const std::string& scale_key) {
    const bool wants_built_in_font = keys.has(scale_key) || keys.has("hspacing");
    const bool has_numbered_face = keys.has("bitmap") || keys.has("pressed_bitmap");
    const bool is_only_an_image = keys.has("image") && !keys.has("text");
    return keys.theme().is_chosen() && !wants_built_in_font && !has_numbered_face && !is_only_an_image;
}

/// Empty after reporting why one cannot be opened.
std::vector<text::FontFile> find_fonts(const Lettering& lettering, text::FontShelf& shelf, Source& source) {
    std::vector<text::FontFile> files;
    for (const std::string& name : lettering.fonts) {
        source.attempt(lettering.fonts_at, [&] { files.push_back(shelf.find(name, lettering.weight)); });
    }
    if (files.size() < lettering.fonts.size())
        return {};
    if (!lettering.weight)
        return files;
    constexpr int close_enough = 200;
    const int wanted = number_of(*lettering.weight);
    const auto weight_of = [&](const text::FontFile& file) { return number_of(shelf.open(file)->weight()); };
    const auto is_close = [&](const text::FontFile& file) {
        return std::abs(weight_of(file) - wanted) <= close_enough;
    };
    if (std::none_of(files.begin(), files.end(), is_close))
        source.warn(lettering.fonts_at,
                    format_text("{} has no weight near {}, and is drawn at {}", quote(lettering.fonts[0]), wanted,
                                weight_of(files[0])),
                    "name a variable font, an installed family, or the file of that weight");
    return files;
}

/// Reports a bitmap font that lacks the size.
bool check_own_sizes(const Lettering& lettering, const std::vector<text::FontFile>& files, ScreenBuilder& screen) {
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::vector<int> sizes = screen.artwork().fonts().open(files[i])->own_sizes();
        if (sizes.empty() || std::binary_search(sizes.begin(), sizes.end(), lettering.font_size))
            continue;
        Words listed;
        for (const int size : sizes)
            listed.push_back(std::to_string(size));
        screen.source().error(
            lettering.fonts_at,
            format_text("{} is a bitmap font, and has no size {}", quote(lettering.fonts[i]), lettering.font_size),
            R"(give a "size" that it has: )" + join(listed, ", "));
        return false;
    }
    return true;
}

} // namespace

Keys spacing_keys() {
    return {Key::integer("hspacing", 0, 255, "Pixels between characters. Default: 1."),
            Key::integer("vspacing", 0, 255, "Pixels between lines. Default: 1.")};
}

Key valign_key() {
    return Key::choice("valign", valign_names,
                       "Where the text stands in the height. Default: top, or middle on a button.");
}

void note_idle_alignment(KeyReader& keys, bool aligns_lines) {
    if (!keys.has("width") && !aligns_lines)
        keys.idle({"align"}, R"(without a "width")", "add the width to align it in");
    if (!keys.has("height"))
        keys.idle({"valign"}, R"(without a "height")", "add the height to align it in");
}

Keys Lettering::keys() {
    const Keys own{
        Key::of(ValueKind::text, "text",
                "The text; \\n starts a new line. Without a font, it can have the characters of code page 437."),
        Key::of(
            ValueKind::texts, "font",
            "A font file, from the layout's folder, or an installed family's name. A list is tried in order for each "
            "character. FILE.ttc#N or FILE.ttc#NAME is one font of a collection."),
        Key::integer("size", smallest_font_size, 400, "The font's size in pixels, as in CSS. Default: 16."),
        {.name = "weight",
         .kind = ValueKind::weight,
         .help = "How thick the font's strokes are: regular (400), bold (700), or 100 to 900. Default: regular.",
         .min = 100,
         .max = 900},
        Key::choice("align", align_names, "Where the text stands in the width. Default: left, or center on a button."),
        valign_key(),
    };
    return own + spacing_keys();
}

Keys Lettering::font_keys() {
    Keys chosen = keys();
    std::erase_if(chosen,
                  [](const Key& key) { return key.name != "font" && key.name != "size" && key.name != "weight"; });
    return chosen;
}

Lettering Lettering::read(KeyReader& keys, const std::string& scale_key, std::string_view text_key) {
    Lettering lettering;
    lettering.at = keys.at(text_key);
    if (keys.has("font")) {
        lettering.fonts = keys.each("font", parse_path);
        lettering.fonts_at = keys.at("font");
    } else if (takes_the_themes_font(keys, scale_key)) {
        lettering.fonts = {std::string(Theme::font)};
        lettering.fonts_at = keys.fields().source().reused(keys.theme().at, keys.at(), "the theme's font");
    }
    if (keys.has("font") || lettering.has_font())
        lettering.text = keys.parsed(text_key, compose).value_or("");
    else
        lettering.characters = keys.parsed(text_key, to_built_in_font).value_or(Bytes());
    lettering.font_size = keys.integer("size").value_or(lettering.font_size);
    lettering.weight = read_weight(keys);
    lettering.align = keys.choice<Align>("align");
    lettering.valign = keys.choice<Align>("valign");
    lettering.hspacing = keys.integer("hspacing").value_or(1);
    lettering.vspacing = keys.integer("vspacing").value_or(lettering.has_font() ? 0 : 1);
    return lettering;
}

void Lettering::note_idle_keys(KeyReader& keys, const std::string& scale_key) const {
    if (has_font()) {
        keys.idle({scale_key}, R"(beside "font")", R"("size" sets the font's size)");
        keys.idle({"hspacing"}, R"(beside "font")", "remove it");
    } else {
        keys.idle({"size"}, R"(without a "font")", format_text(R"("{}" enlarges the built-in font)", scale_key));
        keys.idle({"weight"}, R"(without a "font")", "the built-in font has only one");
    }
}

bool Lettering::has_several_lines() const {
    return contains(as_text(characters), "\n") || contains(text, "\n") || contains(text, "\u2028") ||
           contains(text, "\u2029");
}

TextSize Lettering::size_key(ScreenBuilder& screen) const {
    text::FontShelf& shelf = screen.artwork().fonts();
    const std::vector<int> own_sizes = shelf.open(shelf.find(fonts.front(), weight))->own_sizes();
    return {.key = "size", .value = font_size, .least = smallest_font_size, .only = own_sizes};
}

Lettering::Typesetter Lettering::typesetter(ScreenBuilder& screen, std::optional<int> wrap_width) const {
    text::FontShelf& shelf = screen.artwork().fonts();
    const text::TextFormat format{
        .fonts = find_fonts(*this, shelf, screen.source()), .wrap_width = wrap_width, .line_gap = vspacing};
    if (format.fonts.empty() || !check_own_sizes(*this, format.fonts, screen))
        return {};
    Typesetter set_in_size = [this, &shelf, format](int size) {
        text::TextFormat sized = format;
        sized.size = size;
        return text::Paragraphs(text, shelf, sized);
    };
    const bool can_be_set = screen.source().attempt(at, [&] { set_in_size(font_size); });
    return can_be_set ? set_in_size : nullptr;
}

} // namespace idisp::layout
