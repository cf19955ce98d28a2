#pragma once

#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/recipe.hpp"
#include "idisp/layout/types/button.hpp"

namespace idisp::layout {

/// An entry line above keys for a number.
struct Keypad : TypeDefaults {
    EntryRules rules;
    Button key; ///< How they all look.
    std::string erase_caption = "<";
    Rgba enter_color;
    Rgba enter_text_color;
    Rgba background;
    std::optional<std::string> sample;

    static ItemType type();
    static Keypad read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const;
    [[nodiscard]] std::vector<OwnButton> buttons(const Item& item) const;
};

} // namespace idisp::layout
