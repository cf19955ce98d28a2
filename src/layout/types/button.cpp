#include "idisp/layout/types/button.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/image_keys.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {
namespace {

/// A button that goes to another screen.
struct Screenbutton : Button {
    static Screenbutton read(KeyReader& keys) {
        const std::optional<int> target = keys.screen("target");
        const bool is_current_tab = target == static_cast<int>(keys.own_screen());
        Screenbutton button{Button::read(keys, is_current_tab ? keys.theme().button : keys.theme().screenbutton)};
        button.target = target;
        return button;
    }

    explicit Screenbutton(Button button = {}) : Button(std::move(button)) {}
};

/// The keys that a screenbutton has too.
Keys look_and_publish_keys() {
    const Keys caption_keys{
        Key::color("text_color", "The colour of the text. Default: black, or white if color is dark."),
        Key::integer(
            "text_scale", 1, 255,
            "How many times the font is enlarged. Default: 1, or 2 if the button has no image and there is room."),
        Key::integer("text_x", 0, 255, "The text's distance from the left edge. Default: centred."),
        Key::integer("text_y", 0, 255, "The text's distance from the top edge. Default: centred."),
    };
    const Keys face_keys{
        Key::color("color", "Its colour, if it has no image. Default: blue."),
        Key::integer("radius", 0, 255, "The radius of its corners, if it has no image. Default: 8."),
        Key::integer("border", 0, 255, "The width of its border, if it has no image. Default: 0."),
        Key::color("border_color", "The colour of the border. Default: that of the text."),
        Key::of(ValueKind::text, "pressed_image", "The image while it is pressed. Default: the same."),
        Key::integer("pressed_bitmap", 0, 65535, "The bitmap while it is pressed. Default: the same."),
        image_scale_key(),
    };
    return Lettering::keys() + caption_keys + image_keys() + face_keys + panel::publish_keys();
}

} // namespace

ItemType button_type() {
    const Key submit = Key::of(ValueKind::text, "submit",
                               "The name of a keypad on its screen, whose entry it ends as OK does. The event has this "
                               "button's name, and its publish if it has one.");
    return read_as<Button>(
        {.name = "button",
         .sent_as = ObjectType::button,
         .keys = look_and_publish_keys() + panel::adjust_keys() + Keys{submit} + panel::device_keys()});
}

Button Button::read(KeyReader& keys) {
    return read(keys, keys.theme().button);
}

Button Button::read(KeyReader& keys, Rgba usual_color) {
    Button button;
    button.image = read_image(keys);
    button.pressed_image = read_further_image(keys, "pressed_image", "pressed_bitmap", button.image);
    button.scale = keys.integer("scale").value_or(1);
    button.color = keys.color("color").value_or(usual_color);
    button.radius = keys.integer("radius").value_or(Theme::control_radius);
    button.caption = Lettering::read(keys, "text_scale");
    button.text_x = keys.integer("text_x");
    button.text_y = keys.integer("text_y");
    button.text_scale = keys.integer("text_scale");
    button.text_color =
        keys.color("text_color").value_or(button.image.given() ? black : keys.theme().text_on(button.color));

    button.border = keys.integer("border").value_or(0);
    button.border_color = keys.color("border_color").value_or(button.text_color);
    if (button.image.given())
        keys.idle({"border", "border_color"}, "on an image", "draw the line in the image");
    if (button.border == 0)
        keys.idle({"border_color"}, R"(without a "border")", R"(add "border", its width in pixels)");
    if (button.pressed_image.given() && !keys.has("bitmap"))
        keys.fields().require("image");
    if (button.caption.has_font() && (button.image.bitmap || button.pressed_image.bitmap))
        keys.error("font", R"(a text in a "font" cannot be drawn on a "bitmap" that only the display has)",
                   R"(give the "image", or leave out the font)");
    check_control_image(keys, button.image, R"(the text's colour is "text_color")");
    if (!keys.has("text"))
        keys.idle({"text_x", "text_y", "text_scale", "text_color", "hspacing", "vspacing", "size", "weight", "align",
                   "valign"},
                  R"(without a "text")", "add one, or remove this key");
    button.caption.note_idle_keys(keys, "text_scale");
    return button;
}

void Button::describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& described) const {
    described.leads_to = target;
    if (!item.action)
        return;
    const auto& [by, limits] = item.action->step;
    if (item.action->kind == Action::Kind::adjust)
        described.form += format_text(" that adjusts {} by {} from {} to {}", item.action->object, by,
                                      limits.lowest.value_or(-1e18), limits.highest.value_or(1e18));
    else
        described.form += " that submits " + item.action->object;
}

ItemType screenbutton_type() {
    const Key target_key{
        .name = "target", .kind = ValueKind::target, .help = "The screen to go to, by name or number.", .max = 255};
    return read_as<Screenbutton>({.name = "screenbutton",
                                  .sent_as = ObjectType::screenbutton,
                                  .keys = Keys{target_key} + look_and_publish_keys(),
                                  .required = {"target"}});
}

Item own_button(const Item& owner, const std::string& key, const std::string& name, Rect box, const Button& button) {
    Item item = owner.member("button", key, box);
    item.name = name;
    item.details = std::make_shared<Button>(button);
    return item;
}

} // namespace idisp::layout
