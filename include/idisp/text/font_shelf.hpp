#pragma once

#include "idisp/text/typeface.hpp"

#include <map>

namespace idisp::text {

/// Finds fonts by the names that a layout gives them, and keeps the latest few open.
class FontShelf {
public:
    explicit FontShelf(os::Path folder) : folder_(std::move(folder)) {}

    /// A name is a file from the folder or, if there is no such file and it does not look like one, an installed font.
    /// "#" and a number or a name behind a file choose one of the fonts in it. Throws if the font cannot be opened.
    FontFile find(const std::string& name, std::optional<Weight> weight = {});
    std::shared_ptr<Typeface> open(const FontFile& file);

    /// Every file that was asked for, in order of first use.
    [[nodiscard]] const std::vector<os::Path>& files() const { return files_; }

private:
    FontFile look_up(const std::string& name, std::optional<Weight> weight);
    int index_in(const FontFile& collection, const std::string& choice);

    os::Path folder_;
    std::optional<InstalledFonts> installed_;
    std::map<std::pair<std::string, std::optional<Weight>>, FontFile> found_;
    std::map<FontFile, std::shared_ptr<Typeface>> open_;
    std::vector<os::Path> files_;
};

/// For each character, the first of the fonts that really draws it, set to `size`. A letter with its accents, or an
/// emoji with all its parts, comes from one font if any has them all. Throws, naming them all, if no font draws some.
std::vector<std::shared_ptr<Typeface>> choose_fonts(std::u32string_view text, FontShelf& shelf,
                                                    std::span<const FontFile> fonts, int size);

} // namespace idisp::text
