#include "idisp/layout/types/rectangle.hpp"

#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"

namespace idisp::layout {

ItemType Rectangle::type() {
    const Keys keys{
        Key::color("color", "The colour to fill it with."),
        Key::integer("radius", 0, 255, "The radius of its corners. Default: 0."),
        Key::integer("border", 0, 255, "The width of a line along its inside. Default: 0."),
        Key::color("border_color", "The colour of that line. Default: black."),
    };
    return {
        .name = "rectangle", .sent_as = ObjectType::rectangle, .keys = keys, .required = {"width", "height", "color"}};
}

Rectangle Rectangle::read(KeyReader& keys) {
    Rectangle rectangle;
    rectangle.style.fill = keys.color("color").value_or(black);
    rectangle.style.radius = keys.integer("radius").value_or(0);
    rectangle.style.border = keys.integer("border").value_or(0);
    rectangle.style.edge = keys.color("border_color").value_or(black);
    if (rectangle.style.border == 0)
        keys.idle({"border_color"}, R"(without a "border")", R"(add "border", its width in pixels)");
    return rectangle;
}

void Rectangle::place(const Item& item, ScreenBuilder& screen) const {
    const Rect box = item.box({});
    screen.warn_if_off_screen(item, box);
    if (style.radius > 0 || style.border > 0)
        screen.add_rounded_box(item, box, style);
    else
        screen.add_rectangle(item, box, to_rgb565(style.fill));
}

} // namespace idisp::layout
