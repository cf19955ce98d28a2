#include "idisp/layout/place/backdrop.hpp"

namespace idisp::layout {

Backdrop::Backdrop(const display::Firmware& firmware, const std::vector<Bitmap>& bitmaps)
    : bitmaps_(bitmaps), renderer_(firmware, Font::built_in(), [this](display::BitmapNumber) {
          return bitmap_ != nullptr ? std::optional(*bitmap_) : std::nullopt;
      }) {}

const Bitmap& Backdrop::of(const PlacedScreen& screen) {
    for (; drawn_ < screen.size(); ++drawn_) {
        const Placed& placed = screen[drawn_];
        if (const auto* patch = std::get_if<Patch>(&placed.art)) {
            patch->draw_on(renderer_.frame());
        } else if (const auto* box = std::get_if<RoundedBox>(&placed.art)) {
            box->draw_on(renderer_.frame());
        } else if (!placed.only_takes_presses) {
            const auto slot = placed.linkable.slots.empty() ? std::nullopt : placed.linkable.slots.front();
            bitmap_ = slot ? &bitmaps_.at(static_cast<std::size_t>(*slot)) : nullptr;
            if (!slot && !bitmap_fields(placed.object().type).empty())
                renderer_.frame().fill(placed.object().box, Rgb565::transparent);
            renderer_.draw(placed.object());
        }
    }
    return renderer_.frame();
}

} // namespace idisp::layout
