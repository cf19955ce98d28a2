#include "idisp/layout/place/art.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/types/table.hpp"

namespace idisp::layout {

namespace {

/// Four corners and four lines, so that the inside is left as it is.
void add_outline(const Item& item, Rect box, const BoxStyle& style, ScreenBuilder& screen) {
    const int half = std::min(box.width, box.height) / 2;
    const int border = std::min(style.border, half + 1);
    const int corner = std::min(style.radius, half);
    const Rect inside = box.inset(border);
    for (const int y : {box.y, box.bottom() - border})
        if (box.width > 2 * corner)
            screen.add_rectangle(item, {box.x + corner, y, box.width - 2 * corner, border}, to_rgb565(style.edge));
    for (const int x : {box.x, box.right() - border})
        if (box.height > 2 * corner)
            screen.add_rectangle(item, {x, box.y + corner, border, box.height - 2 * corner}, to_rgb565(style.edge));
    if (corner == 0)
        return;
    const auto coverage = [&](Point at) {
        const bool is_inside = !inside.empty() && inside.contains(Rect::at(at, {1, 1}));
        const int hole = is_inside ? rounded_coverage(inside, std::max(0, corner - border), at.x, at.y) : 0;
        return low_byte(std::max(0, rounded_coverage(box, corner, at.x, at.y) - hole));
    };
    for (const Point origin : {box.origin(), Point{box.right() - corner, box.y}, Point{box.x, box.bottom() - corner},
                               Point{box.right() - corner, box.bottom() - corner}}) {
        Image arc({corner, corner}, style.edge);
        for (int y = 0; y < corner; ++y)
            for (int x = 0; x < corner; ++x)
                arc.at(x, y).a = coverage({origin.x + x, origin.y + y});
        screen.add_patch(item, blend(arc, origin, screen.beneath(), screen.firmware().bitmap_area()));
    }
}

/// A filled box. With round corners or a border it is a card, which idisp draws.
struct Rectangle : Details {
    BoxStyle style;
    bool is_outline = false;

    static Rectangle read(KeyReader& keys) {
        Rectangle rectangle;
        const std::optional<Rgba> fill = keys.parsed("color", parse_background).value_or(keys.theme().card);
        rectangle.is_outline = !fill;
        rectangle.style.fill = fill.value_or(black);
        rectangle.style.radius = keys.integer("radius").value_or(keys.has("color") ? 0 : Theme::card_radius);
        rectangle.style.border = keys.integer("border").value_or(0);
        rectangle.style.edge = keys.color("border_color").value_or(keys.theme().muted);
        if (rectangle.is_outline && rectangle.style.border == 0)
            keys.error("color", "a transparent rectangle shows nothing", R"(add "border", its width in pixels)");
        if (rectangle.style.border == 0)
            keys.idle({"border_color"}, R"(without a "border")", R"(add "border", its width in pixels)");
        return rectangle;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const Rect box = item.box({});
        screen.warn_if_off_screen(item, box);
        if (is_outline)
            add_outline(item, box, style, screen);
        else if (style.radius > 0 || style.border > 0)
            screen.add_rounded_box(item, box, style);
        else
            screen.add_rectangle(item, box, to_rgb565(style.fill));
    }
};

} // namespace

ItemType rectangle_type() {
    const Keys keys{
        Key::color("color", "The colour to fill it with, or transparent for only its border."),
        Key::integer("radius", 0, 255, "The radius of its corners. Default: 0."),
        Key::integer("border", 0, 255, "The width of its border, which lies within its box. Default: 0."),
        Key::color("border_color", "The colour of the border. Default: black."),
    };
    return read_as<Rectangle>({.name = "rectangle",
                               .sent_as = ObjectType::rectangle,
                               .keys = keys,
                               .required = {"width", "height"},
                               .required_without_theme = {"color"}});
}

} // namespace idisp::layout
