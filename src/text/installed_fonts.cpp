#include "idisp/text/installed_fonts.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/shared_library.hpp"

#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <memory>
#include <set>

namespace idisp::text {
namespace {

struct Fontconfig {
    os::SharedLibrary library{"libfontconfig", "1", "finding a font by its name"};
    IDISP_FUNCTION_OF(library, FcConfigDestroy);
    IDISP_FUNCTION_OF(library, FcFontList);
    IDISP_FUNCTION_OF(library, FcFontSetDestroy);
    IDISP_FUNCTION_OF(library, FcInitLoadConfigAndFonts);
    IDISP_FUNCTION_OF(library, FcObjectSetBuild);
    IDISP_FUNCTION_OF(library, FcObjectSetDestroy);
    IDISP_FUNCTION_OF(library, FcPatternCreate);
    IDISP_FUNCTION_OF(library, FcPatternDestroy);
    IDISP_FUNCTION_OF(library, FcPatternGetInteger);
    IDISP_FUNCTION_OF(library, FcPatternGetString);
    IDISP_FUNCTION_OF(library, FcWeightToOpenType);

    Words strings(const FcPattern* font, const char* property) const {
        Words all;
        for (FcChar8* value = nullptr; FcPatternGetString(font, property, count_of(all), &value) == FcResultMatch;)
            all.emplace_back(reinterpret_cast<const char*>(value));
        return all;
    }

    int integer(const FcPattern* font, const char* property, int otherwise) const {
        int value = 0;
        return FcPatternGetInteger(font, property, 0, &value) == FcResultMatch ? value : otherwise;
    }
};

/// Makers call the same style by different words.
std::string plain_style(std::string_view style) {
    std::string plain = folded_name(style);
    for (const std::string_view nothing_special : {"regular", "normal", "book", "roman", "plain", "-"})
        if (const std::size_t at = plain.find(nothing_special); at != std::string::npos)
            plain.erase(at, nothing_special.size());
    constexpr std::string_view oblique = "oblique";
    if (const std::size_t at = plain.find(oblique); at != std::string::npos)
        plain.replace(at, oblique.size(), "italic");
    return plain;
}

int distance(Weight a, Weight b) {
    return std::abs(number_of(a) - number_of(b));
}

} // namespace

std::string folded_name(std::string_view name) {
    std::string result = to_lower(name);
    std::erase(result, ' ');
    return result;
}

int InstalledFonts::Entry::irregularity() const {
    return distance(file.weight, Weight::regular) + 10 * slant + 10 * std::abs(width - FC_WIDTH_NORMAL);
}

InstalledFonts::InstalledFonts() {
    const Fontconfig api;
    const std::unique_ptr<FcConfig, decltype(api.FcConfigDestroy)> config(api.FcInitLoadConfigAndFonts(),
                                                                          api.FcConfigDestroy);
    const std::unique_ptr<FcPattern, decltype(api.FcPatternDestroy)> any(api.FcPatternCreate(), api.FcPatternDestroy);
    const std::unique_ptr<FcObjectSet, decltype(api.FcObjectSetDestroy)> properties(
        api.FcObjectSetBuild(FC_FILE, FC_INDEX, FC_FAMILY, FC_STYLE, FC_FULLNAME, FC_WEIGHT, FC_SLANT, FC_WIDTH,
                             nullptr),
        api.FcObjectSetDestroy);
    const std::unique_ptr<FcFontSet, decltype(api.FcFontSetDestroy)> fonts(
        api.FcFontList(config.get(), any.get(), properties.get()), api.FcFontSetDestroy);
    std::set<os::Path> variable_files;
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        const FcPattern* font = fonts->fonts[i];
        Entry entry;
        entry.families = api.strings(font, FC_FAMILY);
        if (entry.families.empty())
            continue;
        entry.file.path = join(api.strings(font, FC_FILE), "");
        entry.file.index = api.integer(font, FC_INDEX, 0);
        entry.full_names = api.strings(font, FC_FULLNAME);
        if (const Words styles = api.strings(font, FC_STYLE); !styles.empty()) {
            entry.style = styles[0];
            entry.full_names.push_back(entry.families[0] + " " + entry.style);
        }
        entry.slant = api.integer(font, FC_SLANT, FC_SLANT_ROMAN);
        entry.width = api.integer(font, FC_WIDTH, FC_WIDTH_NORMAL);
        // A variable font is listed once for each named style, and once with a range in place of a weight.
        constexpr int is_a_range = -1;
        if (const int weight = api.integer(font, FC_WEIGHT, is_a_range); weight != is_a_range)
            entry.file.weight = static_cast<Weight>(api.FcWeightToOpenType(weight));
        else
            variable_files.insert(entry.file.path);
        entries_.push_back(std::move(entry));
    }
    for (Entry& entry : entries_)
        entry.has_any_weight = variable_files.contains(entry.file.path);
    std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
        return std::pair(a.irregularity(), a.file) < std::pair(b.irregularity(), b.file);
    });
}

FontFile InstalledFonts::find(const std::string& name, std::optional<Weight> weight) const {
    const Entry* entry = called(name);
    if (entry == nullptr)
        throw bad_input(format_text("no font called {} is installed", quote(name)), hint_for(name));
    return weight ? with_weight(*entry, *weight) : entry->file;
}

/// A family's first name counts most. Its further names, such as "Inter Thin", often stand for one of its styles.
const InstalledFonts::Entry* InstalledFonts::called(const std::string& name) const {
    const std::string wanted = folded_name(name);
    const auto is_wanted = [&](const std::string& candidate) { return folded_name(candidate) == wanted; };
    for (const Entry& entry : entries_)
        if (is_wanted(entry.families[0]))
            return &entry;
    for (const auto names : {&Entry::full_names, &Entry::families})
        for (const Entry& entry : entries_)
            if (std::any_of((entry.*names).begin(), (entry.*names).end(), is_wanted))
                return &entry;
    return nullptr;
}

FontFile InstalledFonts::with_weight(const Entry& entry, Weight weight) const {
    if (entry.has_any_weight)
        return {.path = entry.file.path, .index = entry.file.index, .weight = weight};
    FontFile nearest = entry.file;
    for (const Entry& other : entries_) {
        const bool is_sibling =
            other.families[0] == entry.families[0] && other.slant == entry.slant && other.width == entry.width;
        if (is_sibling && distance(other.file.weight, weight) < distance(nearest.weight, weight))
            nearest = other.file;
    }
    return nearest;
}

/// A name that starts with a family's is taken for one of that family's styles, however close another family's is.
std::string InstalledFonts::hint_for(const std::string& name) const {
    const std::string wanted = folded_name(name);
    std::set<std::string> known;
    std::string family;
    for (const Entry& entry : entries_) {
        known.insert(entry.families.begin(), entry.families.end());
        known.insert(entry.full_names.begin(), entry.full_names.end());
        if (wanted.starts_with(folded_name(entry.families[0])) && entry.families[0].size() > family.size())
            family = entry.families[0];
    }
    const std::string style = plain_style(wanted.substr(folded_name(family).size()));
    Words styles;
    for (const Entry& entry : entries_) {
        if (entry.families[0] != family || entry.style.empty())
            continue;
        if (plain_style(entry.style) == style)
            return format_text("did you mean {}?", quote(style.empty() ? family : family + " " + entry.style));
        if (std::find(styles.begin(), styles.end(), entry.style) == styles.end())
            styles.push_back(entry.style);
    }
    const bool asks_for_a_style = style.empty() || contains(style, "bold") || contains(style, "italic") ||
                                  contains(style, "light") || contains(style, "medium") || contains(style, "condensed");
    const Words all(known.begin(), known.end());
    if (!styles.empty() && (asks_for_a_style || !closest(name, all)))
        return format_text("the installed styles of {} are: {}", quote(family), join(styles, ", "));
    if (closest(name, all))
        return suggest(name, all);
    return "install it, or name a font file in the layout's folder; `fc-list : family` lists the installed ones";
}

} // namespace idisp::text
