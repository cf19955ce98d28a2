#include "idisp/layout/place/placed.hpp"

namespace idisp::layout {

intelligent::ButtonData button_data(const Placed& button, const intelligent::Firmware& firmware) {
    const std::optional<intelligent::ObjectData> data = decode_data(button.object(), firmware);
    const auto* own = data ? std::get_if<intelligent::ButtonData>(&*data) : nullptr;
    return own != nullptr ? *own : intelligent::ButtonData();
}

Placed caption_as_label(const Placed& button, intelligent::ObjectId id, const intelligent::Firmware& firmware) {
    const intelligent::ButtonData data = button_data(button, firmware);
    const Point origin{button.object().box.x + data.text_offset.x, button.object().box.y + data.text_offset.y};
    const intelligent::LabelData text{.style = data.style, .background = std::nullopt, .text = data.text};
    Placed label;
    label.linkable.object = {ObjectType::label, id, Rect::at(origin, measure(data.text, data.style)),
                             encode_data(text, firmware)};
    label.item = button.item;
    label.at = button.at;
    return label;
}

Placed face_as_picture(const Placed& button, intelligent::ObjectId id, const intelligent::Firmware& firmware) {
    const intelligent::ButtonData data = button_data(button, firmware);
    const intelligent::PictureData face{.bitmap = data.bitmap, .scale = data.scale};
    Placed picture = button;
    picture.linkable.object = {ObjectType::picture, id, button.object().box, encode_data(face, firmware)};
    picture.linkable.slots = {button.slot(0)};
    return picture;
}

} // namespace idisp::layout
