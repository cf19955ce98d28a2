#pragma once

#include "idisp/layout/types/blocks.hpp"
#include "idisp/layout/types/looks.hpp"

namespace idisp::layout {

/// A round patch in the colour of its state. With no value it is pale.
struct Lamp : TypeDefaults {
    Looks looks;
    Size usual_size;
    std::optional<std::string> sample;

    static ItemType type();
    static Lamp read(KeyReader& keys);
    void place(const Item& item, ScreenBuilder& screen) const;
    void describe(const Item& item, const intelligent::Firmware& firmware, Symbol& symbol) const;
};

} // namespace idisp::layout
