#pragma once

#include "idisp/layout/item.hpp"
#include "idisp/layout/theme.hpp"

namespace idisp::layout {

struct Page {
    Offset at{};
    std::string name;
    std::optional<Rgba> background;
    std::vector<Item> items;
};

struct Layout {
    const intelligent::Firmware* firmware = nullptr; ///< Null if the file names none.
    Theme theme;
    panel::Identity identity;
    std::vector<Page> screens;
    std::vector<Bitmap> bitmaps;

    /// For messages: the screen's name in quotes, or its number.
    [[nodiscard]] std::string describe_screen(std::size_t screen) const;
    /// Whether a screenbutton is for its own screen on a firmware that cannot stay there, and so gets no touches.
    [[nodiscard]] bool is_only_drawn(std::optional<int> target, std::size_t screen,
                                     const intelligent::Firmware& on) const;
    /// The id of the invisible screenbuttons that pass over screens on the way to a target. No item has it.
    [[nodiscard]] intelligent::ObjectId passing_id() const;
};

/// Hands out the lowest ids that a layout has not used.
class IdPool {
public:
    void reserve(intelligent::ObjectId id) { used_[static_cast<std::size_t>(id)] = true; }

    /// Wraps round, but a display's store is full long before.
    intelligent::ObjectId take();

private:
    std::vector<bool> used_ = std::vector<bool>(65536);
    std::size_t next_ = 0;
};

/// Reads a layout without opening its images. Problems go to `source`; only a syntax error throws.
Layout read_layout(Source& source);

/// The published firmware has one bitmap for all sliders. This chooses it for those that show their value, and cuts off
/// what lies beyond its reach.
void fit_grooves(Layout& layout, Source& source);

/// Gives an id to each item that has none. That of a named item follows from its name, its type and its form, and the
/// others are numbered from 0. Reports a name or an id that stands twice on one screen.
void assign_ids(Layout& layout, Source& source);

/// Gives each button with an `Action` what it needs of the object that it acts on, or reports that there is none.
void link_actions(Layout& layout, Source& source);

} // namespace idisp::layout
