// The part of the placer for what can be touched: buttons and sliders.
#include "idisp/layout/place/placer.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/slider.hpp"

#include <numeric>

namespace idisp::layout {
namespace {

constexpr Size smallest_slider{display::knob_left_margin + display::knob_right_margin + 1, 30};

/// A face this small goes out during the poll that it has to wait for, so shrinking it gains nothing.
constexpr std::int64_t pixels_sent_free = 1024;

display::TextStyle caption_style(const Item& item, std::optional<Size> room) {
    const bool generated = !item.face.given();
    const Rgba color =
        item.text_color.value_or(generated ? contrast_to(item.color.value_or(default_face_color)) : black);
    display::TextStyle style{item.text_scale.value_or(generated ? 2 : 1), item.hspacing, item.vspacing,
                             to_rgb565(color)};
    const Size ink = ink_size(item.text, style);
    if (!item.text_scale && room && (ink.width + 4 > room->width || ink.height + 4 > room->height))
        style.scale = 1;
    return style;
}

/// The display starts all lines at one x, so the shorter ones get spaces in front.
Bytes aligned_lines(ByteView text, Align align) {
    Words lines = split(as_text(text), '\n');
    std::size_t longest = 0;
    for (const std::string& line : lines)
        longest = std::max(longest, line.size());
    for (std::string& line : lines)
        line.insert(0, static_cast<std::size_t>(offset_for(align, static_cast<int>(longest - line.size()))), ' ');
    return to_bytes(join(lines, "\n"));
}

/// The smallest enlargement at which a face of this size can be drawn.
int scale_for(Size size) {
    int scale = 1;
    while (Size{size.width / scale, size.height / scale}.area() > display::max_drawn_pixels)
        ++scale;
    return scale;
}

} // namespace

Rect caption_box(const Item& button, Size caption, Rect box) {
    const auto offset = [](std::optional<Align> align, int spare) {
        const int margin = std::clamp(spare / 2, 0, caption_margin);
        return margin + offset_for(align.value_or(Align::middle), spare - 2 * margin);
    };
    return Rect::at({box.x + button.text_x.value_or(offset(button.align, box.width - caption.width)),
                     box.y + button.text_y.value_or(offset(button.valign, box.height - caption.height))},
                    caption);
}

Size default_button_size(Size caption) {
    return {std::max(80, caption.width + 32), std::max(44, caption.height + 20)};
}

bool Placer::check_generated_size(const Item& item, Rect box) {
    const bool possible =
        !box.empty() && box.width <= display::screen_area.width && box.height <= display::screen_area.height;
    if (!possible)
        source_.error(item.at, format_text("a generated button cannot be {}", to_text(box.size())),
                      "give a size from 1x1 to 480x320");
    return possible;
}

void Placer::place_button(const Item& item) {
    display::ButtonData button;
    button.target = item.target;
    button.scale = item.scale;
    std::optional<Look> up;
    std::optional<Look> down;
    Rect box = item.box(default_button_size(ink_size(item.text, caption_style(item, std::nullopt))));
    if (item.face.given()) {
        up = look_of(item.face, item);
        down = item.pressed.given() ? look_of(item.pressed, item) : up;
        if (!up || !down)
            return;
        const Size size = up->pixels ? up->pixels->size() : Size{};
        box = item.box({std::min(size.width, 16384) * item.scale, std::min(size.height, 16384) * item.scale});
    } else if (!check_generated_size(item, box)) {
        return;
    } else {
        button.scale = scale_for(box.size());
        FaceStyle style = style_for(item, box);
        style.size = {box.width / button.scale, box.height / button.scale};
        style.radius /= button.scale;
        auto faces =
            std::find_if(faces_.begin(), faces_.end(), [&](const ButtonFaces& known) { return known.style == style; });
        if (faces == faces_.end())
            faces = faces_.insert(faces, button_faces(style));
        up = Look{faces->up};
        down = Look{faces->down};
    }

    add_button(item, std::move(button), box, std::move(*up), std::move(*down));
}

void Placer::add_button(const Item& item, display::ButtonData button, Rect box, Look up, Look down) {
    keep_off_edges(up, item, button.scale);
    keep_off_edges(down, item, button.scale);
    const Rect drawn = up.pixels ? Rect::at(item.origin, {std::min(up.pixels->width(), 16384) * button.scale,
                                                          std::min(up.pixels->height(), 16384) * button.scale})
                                 : box;
    if (up.pixels && down.pixels && up.pixels->size().area() > pixels_sent_free) {
        if (const int block = std::gcd(block_size(*up.pixels), block_size(*down.pixels));
            button.scale <= 65535 / block) {
            up.pixels = shrink(*up.pixels, block);
            down.pixels = shrink(*down.pixels, block);
            button.scale *= block;
        }
    }
    if (!check_drawable(up, item, item.face.at) || !check_drawable(down, item, item.pressed.at))
        return;
    warn_if_off_screen(item, box);
    add_caption(button, item, box);
    button.bitmap = up.number;
    button.pressed_bitmap = down.number;
    add(item, sent_as(item.type), box, encode_data(button, firmware_),
        {slot_for(std::move(up)), slot_for(std::move(down))}, drawn);
}

void Placer::add_caption(display::ButtonData& button, const Item& item, Rect box) {
    constexpr int largest_offset = 255;
    if (item.text.empty())
        return;
    button.text = aligned_lines(item.text, item.align.value_or(Align::start));
    button.style = caption_style(item, box.size());
    const Size ink = ink_size(item.text, button.style);
    button.text_offset = caption_box(item, ink, Rect::at({}, box.size())).origin();
    if (std::max(button.text_offset.x, button.text_offset.y) > largest_offset)
        source_.error(item.text_at,
                      format_text("centred, the text would be {} pixels from the edge, and the protocol's limit is {}",
                                  std::max(button.text_offset.x, button.text_offset.y), largest_offset),
                      R"(give "text_x" and "text_y")");
    const TextSize size{.key = "text_scale", .value = button.style.scale};
    warn_unless_text_fits(source_, item.text_at, size, [&](int scale) -> std::optional<TextFlaw> {
        display::TextStyle style = button.style;
        style.scale = scale;
        const Rect block = caption_box(item, ink_size(item.text, style), box);
        if (!box.contains(block))
            return overflow(block.size(), box.size(), "button", {block.right() - box.x, block.bottom() - box.y});
        return cut_by_screen_edge(built_in_ink(block.origin(), button.text, style), firmware_);
    });
}

void Placer::place_slider(const Item& item) {
    std::optional<Look> track = item.face.given() ? look_of(item.face, item) : Look{};
    if (!track)
        return;
    const Rect box = item.box(track->pixels ? track->pixels->size() : default_slider);
    const Size size = track->pixels ? track->pixels->size() : box.size();
    const bool too_low = !item.face.given() && size.height < smallest_slider.height;
    if (!item.face.bitmap && (size.width < smallest_slider.width || too_low))
        return source_.error(item.at, format_text("a {} slider has no room for its knob to move", to_text(size)),
                             "make it at least " + to_text(smallest_slider));
    if (!item.face.given() && size.area() > display::max_drawn_pixels)
        return source_.error(
            item.at,
            format_text("a {} slider has more than the {} pixels that can be drawn", to_text(size),
                        display::max_drawn_pixels),
            format_text("at this width, make it at most {} high", display::max_drawn_pixels / size.width));
    if (!item.face.given())
        track->pixels = slider_track(style_for(item, box));
    keep_off_edges(*track, item, 1);
    if (!check_drawable(*track, item, item.face.at))
        return;
    warn_if_off_screen(item, box);
    const Rect drawn = track->pixels ? Rect::at(item.origin, track->pixels->size()) : box;
    if (!item.face.bitmap)
        check_slider_range(source_, item, drawn, firmware_);
    const Bytes data = encode_data(display::SliderData{track->number}, firmware_);
    add(item, sent_as(item.type), box, data, {slot_for(std::move(*track))}, drawn);
}

std::optional<Placer::Look> Placer::look_of(const Face& face, const Item& item) {
    if (face.bitmap)
        return Look{std::nullopt, *face.bitmap};
    const auto bitmap = artwork_.load(face, item).pixels;
    return bitmap != nullptr ? std::optional(Look{*bitmap}) : std::nullopt;
}

std::optional<display::Slot> Placer::slot_for(Look look) {
    return look.pixels ? artwork_.store(std::move(*look.pixels)) : artwork_.written_out(look.number);
}

void Placer::keep_off_edges(Look& look, const Item& item, int scale) const {
    if (!look.pixels || !firmware_.breaks_at_edges)
        return;
    const Rect area = firmware_.bitmap_area();
    const Rect kept = look.pixels->bounds().intersect(
        {0, 0, (area.width - item.origin.x) / scale, (area.height - item.origin.y) / scale});
    if (!kept.empty())
        look.pixels = look.pixels->crop(kept);
}

bool Placer::check_drawable(const Look& look, const Item& item, Offset at) {
    if (!look.pixels || look.pixels->size().area() <= display::max_drawn_pixels)
        return true;
    source_.error(at,
                  format_text("a {} is one bitmap of at most {} pixels, and this image is {}", name_of(item.type),
                              display::max_drawn_pixels, to_text(look.pixels->size())),
                  item.type == ItemType::slider ? R"(make it smaller with "resize")"
                                                : R"(make it smaller with "resize"; "scale" enlarges it again)");
    return false;
}

FaceStyle Placer::style_for(const Item& item, Rect box) {
    FaceStyle style{box.size(), item.color.value_or(default_face_color), item.radius.value_or(default_radius),
                    std::nullopt};
    if (has_art_) { // which cannot be judged by its objects
        if (const auto flat = flat_color(beneath().crop(box.intersect(display::screen_area))))
            style.backdrop = to_rgba(*flat);
        return style;
    }
    constexpr std::ptrdiff_t deepest_look = 256; // keeps the work linear on a screen with thousands of objects
    for (auto below = screen_.rbegin(); below != screen_.rend() && below - screen_.rbegin() < deepest_look; ++below) {
        const display::Object& object = below->linkable.object;
        if (object.box.intersect(box).empty())
            continue;
        const auto data = decode_data(object, firmware_);
        if (const auto* flat = data ? std::get_if<display::RectangleData>(&*data) : nullptr;
            flat != nullptr && object.box.contains(box))
            style.backdrop = to_rgba(flat->color);
        break;
    }
    return style;
}

} // namespace idisp::layout
