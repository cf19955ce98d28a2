#pragma once

#include "idisp/base/words.hpp"
#include "idisp/os/files.hpp"

namespace idisp::text {

/// One font in a file, which may hold several.
struct FontFile {
    os::Path path;
    int index = 0;

    auto operator<=>(const FontFile&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// The fonts that fontconfig knows.
class InstalledFonts {
public:
    InstalledFonts();

    /// A family's regular font, such as "DejaVu Sans", or one of its styles, such as "DejaVu Sans Bold". Only letter
    /// case and spaces may differ: where fontconfig would take another font, this throws.
    [[nodiscard]] FontFile find(const std::string& name) const;

private:
    struct Entry {
        FontFile file;
        Words families;
        Words full_names;
        int irregularity = 0; ///< How far its weight, slant and width are from the regular ones.
    };
    std::vector<Entry> entries_;
};

} // namespace idisp::text
