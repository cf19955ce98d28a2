#include "idisp/layout/place/backdrop.hpp"

namespace idisp::layout {
namespace {

/// #000008 is 0001, which is a colour like any other for a rectangle or a text. In the backdrop it would mark the pixel
/// as unknown, so black stands in for it.
intelligent::Object without_transparent_color(intelligent::Object object, const intelligent::Firmware& firmware) {
    const auto replace = [](Rgb565& color) { color = color == Rgb565::transparent ? Rgb565::black : color; };
    std::optional<intelligent::ObjectData> data = decode_data(object, firmware);
    if (!data)
        return object;
    if (auto* rectangle = std::get_if<intelligent::RectangleData>(&*data))
        replace(rectangle->color);
    if (auto* button = std::get_if<intelligent::ButtonData>(&*data))
        replace(button->style.color);
    if (auto* label = std::get_if<intelligent::LabelData>(&*data)) {
        replace(label->style.color);
        if (label->background)
            replace(*label->background);
    }
    object.data = encode_data(*data, firmware);
    return object;
}

} // namespace

Backdrop::Backdrop(const intelligent::Firmware& firmware, const std::vector<Bitmap>& bitmaps)
    : firmware_(firmware), bitmaps_(bitmaps), renderer_(firmware, Font::built_in(), [this](intelligent::BitmapNumber) {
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
            const std::optional<intelligent::Slot> slot = placed.slot(0);
            bitmap_ = slot ? &bitmaps_.at(static_cast<std::size_t>(*slot)) : nullptr;
            if (!slot && !bitmap_fields(placed.object().type).empty())
                renderer_.frame().fill(placed.object().box, Rgb565::transparent);
            renderer_.draw(without_transparent_color(placed.object(), firmware_));
        }
    }
    return renderer_.frame();
}

} // namespace idisp::layout
