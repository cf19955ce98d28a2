#pragma once

#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/button.hpp"

namespace idisp::layout {

/// A switch: a fixed rim, a live track with its knob, and an invisible button over both.
struct Toggle : TypeDefaults {
    Rgba color; ///< Only the knob takes it, as a message cannot colour the round ends.
    Rgba background;
    Size usual_size;
    std::optional<std::string> sample;

    static ItemType type();
    static Toggle read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const;
    [[nodiscard]] std::vector<OwnButton> buttons(const Item& item) const;
};

} // namespace idisp::layout
