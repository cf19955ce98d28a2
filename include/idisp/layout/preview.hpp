#pragma once

#include "idisp/layout/compile.hpp"
#include "idisp/text/font.hpp"

#include <map>

namespace idisp::layout {

/// Screens to look at, from a layout or from a stream.
struct Scene {
    const intelligent::Firmware* firmware = &intelligent::documented_firmware;
    intelligent::Config config;
    std::map<intelligent::BitmapNumber, Bitmap> bitmaps;

    SymbolTable symbols; ///< A stream has none.
    bool shows_samples = true;
    std::vector<std::pair<LiveSymbol, Bytes>> messages; ///< Drawn in order, after the samples.

    /// The position of the screen with this name or number. Throws if there is none.
    [[nodiscard]] std::size_t find_screen(std::string_view name_or_number) const;
    /// Has a live label, row or bar show this text. Throws as sending it would.
    void show_text(const std::string& target, std::string_view text, const TextWarning& warn);

    static Scene of(Compiled compiled);
    static Scene of(const intelligent::Stream& stream, const intelligent::Firmware& firmware);
};

/// One screen as the display would show it, with samples in its interactive labels. A bitmap that only the
/// display has is drawn as a grey chequer.
Bitmap render_screen(const Scene& scene, std::size_t screen, const Font& font);

/// All screens side by side under their names; a single screen is given as it is.
Bitmap render_sheet(const Scene& scene, const Font& font);

} // namespace idisp::layout
