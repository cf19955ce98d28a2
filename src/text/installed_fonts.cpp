#include "idisp/text/installed_fonts.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/os/shared_library.hpp"

#include <fontconfig/fontconfig.h>

#include <memory>
#include <set>

namespace idisp::text {
namespace {

struct Fontconfig {
    os::SharedLibrary library{"libfontconfig.so.1", "finding a font by its name", "libfontconfig1"};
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

std::string folded(std::string_view name) {
    std::string result = to_lower(name);
    std::erase(result, ' ');
    return result;
}

} // namespace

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
    for (int i = 0; fonts && i < fonts->nfont; ++i) {
        const FcPattern* font = fonts->fonts[i];
        Entry entry{{join(api.strings(font, FC_FILE), ""), api.integer(font, FC_INDEX, 0)},
                    api.strings(font, FC_FAMILY),
                    api.strings(font, FC_FULLNAME)};
        const Words styles = api.strings(font, FC_STYLE);
        if (!entry.families.empty() && !styles.empty())
            entry.full_names.push_back(entry.families[0] + " " + styles[0]);
        entry.irregularity = std::abs(api.integer(font, FC_WEIGHT, FC_WEIGHT_MEDIUM) - FC_WEIGHT_REGULAR) +
                             2 * api.integer(font, FC_SLANT, 0) +
                             2 * std::abs(api.integer(font, FC_WIDTH, FC_WIDTH_NORMAL) - FC_WIDTH_NORMAL);
        entries_.push_back(std::move(entry));
    }
    std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
        return std::tie(a.irregularity, a.file) < std::tie(b.irregularity, b.file);
    });
}

FontFile InstalledFonts::find(const std::string& name) const {
    const std::string wanted = folded(name);
    std::set<std::string> known;
    for (const auto names : {&Entry::families, &Entry::full_names}) {
        for (const Entry& entry : entries_) {
            for (const std::string& candidate : entry.*names) {
                if (folded(candidate) == wanted)
                    return entry.file;
                known.insert(candidate);
            }
        }
    }
    const Words all(known.begin(), known.end());
    throw bad_input(
        format_text("no font called {} is installed", quote(name)),
        closest(name, all)
            ? suggest(name, all)
            : "install it, or name a font file in the layout's folder; `fc-list : family` lists the installed ones");
}

} // namespace idisp::text
