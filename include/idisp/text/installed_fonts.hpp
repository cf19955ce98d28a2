#pragma once

#include "idisp/base/types.hpp"
#include "idisp/os/file_record.hpp"

namespace idisp::text {

/// How thick a font's strokes are, from 100 to 900 as in CSS.
enum class Weight : int { regular = 400, bold = 700 };

/// One font in a file, which may hold several.
struct FontFile {
    os::Path path;
    int index = 0;
    Weight weight = Weight::regular; ///< Only a variable font follows it.

    auto operator<=>(const FontFile&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// A font's name without its spaces and capitals, for comparing.
std::string folded_name(std::string_view name);

/// The fonts that fontconfig knows.
class InstalledFonts {
public:
    InstalledFonts();

    /// A family's regular font, such as "DejaVu Sans", or one of its styles, such as "DejaVu Sans Bold". Only letter
    /// case and spaces may differ: where fontconfig would take another font, this throws. With a weight, it gives the
    /// family's nearest font that slants in the same way.
    [[nodiscard]] FontFile find(const std::string& name, std::optional<Weight> weight = {}) const;

private:
    struct Entry {
        FontFile file;
        Words families; ///< Never empty.
        Words full_names;
        std::string style;
        int slant = 0;
        int width = 0;
        bool has_any_weight = false; ///< It is a variable font.

        /// How far its weight, slant and width are from the regular ones.
        [[nodiscard]] int irregularity() const;
    };

    [[nodiscard]] const Entry* called(const std::string& name) const;
    [[nodiscard]] FontFile with_weight(const Entry& entry, Weight weight) const;
    [[nodiscard]] std::string hint_for(const std::string& name) const;

    std::vector<Entry> entries_; ///< The most regular first.
};

} // namespace idisp::text
