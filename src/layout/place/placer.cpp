#include "idisp/layout/place/placer.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/place/pictures.hpp"

namespace idisp::layout {

using display::screen_area;

Placer::Placer(Source& source, const Layout& layout, const display::Firmware& firmware, Artwork& artwork)
    : source_(source), layout_(layout), firmware_(firmware), artwork_(artwork) {
    // Backgrounds and tiles get theirs last, so that changing an image never moves the ids that scripts use.
    for (const Page& page : layout.screens) {
        for (const Item& item : page.items) {
            spare_ids_.reserve(item.id);
            has_art_ = has_art_ || item.is_artwork();
        }
    }
    artwork.start_on_icons(layout);
}

PlacedScreen Placer::place(std::size_t screen) {
    const Page& page = layout_.screens.at(screen);
    screen_number_ = screen;
    backdrop_.reset();
    if (page.background) {
        const Bytes data = encode_data(display::RectangleData{to_rgb565(*page.background)}, firmware_);
        screen_.push_back({{{ObjectType::rectangle, spare_ids_.take(), screen_area, data}, {}}, nullptr, page.at});
    }
    for (const Item& item : page.items)
        if (count_of(artwork_.bitmaps()) <= display::max_bitmaps) // past that, the checks will refuse it anyway
            place(item);
    make_press_faces();
    return std::exchange(screen_, {});
}

void Placer::place(const Item& item) {
    if (item.broken) { // a missing file is worth knowing of in the same run
        artwork_.load(item.face, item);
        artwork_.load(item.pressed, item);
    } else if (std::max(count_of(item.data ? *item.data : item.text), count_of(item.unicode)) >
               display::max_object_data) {
        source_.error(item.at,
                      format_text("this {} has more than the {} bytes that an object can hold", name_of(item.type),
                                  display::max_object_data),
                      "split it into several");
    } else if (item.data) {
        add(item, sent_as(item.type), item.box({}), *item.data);
    } else {
        place_by_type(item);
    }
}

void Placer::place_by_type(const Item& item) {
    switch (item.type) {
    case ItemType::rectangle:
        warn_if_off_screen(item, item.box({}));
        if (item.is_artwork())
            return place_rounded_box(item, item.box({}), item.radius.value_or(0), item.color.value_or(black));
        return add(item, ObjectType::rectangle, item.box({}),
                   encode_data(display::RectangleData{to_rgb565(item.color.value_or(black))}, firmware_));
    case ItemType::picture:
        return item.blends ? place_soft_picture(item) : place_picture(item);
    case ItemType::slider:
        return place_slider(item);
    case ItemType::button:
    case ItemType::screenbutton:
        return item.fonts.empty() ? place_button(item) : place_font_text(item);
    case ItemType::label:
        return item.fonts.empty() ? place_label(item) : place_font_text(item);
    case ItemType::interactivelabel:
        return place_live_label(item);
    case ItemType::bar:
        return place_bar(item);
    }
}

void Placer::place_picture(const Item& item) {
    if (const auto number = item.face.bitmap) {
        const auto slot = artwork_.written_out(*number);
        warn_if_off_screen(item, item.box({}));
        return add(item, sent_as(item.type), item.box({}),
                   encode_data(display::PictureData{*number, item.scale}, firmware_), {slot}, item.box({}));
    }
    const Artwork::Loaded image = artwork_.load(item.face, item);
    if (!image.pixels)
        return;
    const Rect whole = picture_box(item, image.size);
    for (Piece& piece : cut_picture(*image.pixels, whole.origin(), item.scale, firmware_)) {
        if (has_art_ && !piece.color && piece.scale == 1)
            add_patch(item, {piece.box.origin(), *piece.bitmap});
        else if (piece.color)
            add(item, ObjectType::rectangle, piece.box, encode_data(display::RectangleData{*piece.color}, firmware_));
        else
            add(item, sent_as(item.type),
                piece.box == whole && whole.origin() == item.origin ? item.box(whole.size()) : piece.box,
                encode_data(display::PictureData{{}, piece.scale}, firmware_), {artwork_.store(*piece.bitmap)},
                piece.box);
    }
}

Rect Placer::picture_box(const Item& item, Size image) {
    const auto enlarged = [&](int side) {
        return static_cast<int>(std::min<std::int64_t>(std::int64_t{side} * item.scale, 1 << 24));
    };
    const Size size{enlarged(image.width), enlarged(image.height)};
    const Rect whole =
        aligned(size, item.box(size), item.align.value_or(Align::start), item.valign.value_or(Align::start));
    warn_if_off_screen(item, whole);
    if (item.size_is_own && !item.align && !item.valign && item.box(size) != whole)
        source_.warn(item.at, format_text(R"("width" and "height" do not resize this {} image)", to_text(size)),
                     format_text(R"(for that, write "resize": "{}")", to_text(item.box(size).size())));
    return whole;
}

void Placer::add(const Item& item, ObjectType type, Rect box, Bytes data,
                 std::vector<std::optional<display::Slot>> slots, Rect bitmap_box) {
    constexpr int largest = 65535;
    if (box.right() > largest || box.bottom() > largest)
        return source_.error(item.at,
                             format_text("this {} ends at {},{}, and the protocol's limit is {}", name_of(item.type),
                                         box.right(), box.bottom(), largest),
                             "make it smaller; the screen is 480x320");
    if (count_of(data) > display::max_object_data)
        return source_.error(item.text_at,
                             format_text("this {} needs {} bytes, and an object can hold {}", name_of(item.type),
                                         data.size(), display::max_object_data),
                             "split the text");
    const bool further_piece = !screen_.empty() && screen_.back().item == &item;
    screen_.push_back({{{type, further_piece ? spare_ids_.take() : item.id, box, std::move(data)}, std::move(slots)},
                       &item,
                       item.at,
                       bitmap_box});
}

std::string off_screen_message(const Item& item, Rect box) {
    const bool lost = box.x >= screen_area.width || box.y >= screen_area.height;
    return format_text("this {} is {}off the 480x320 screen: it ends at {},{}", name_of(item.type),
                       lost ? "" : "partly ", box.right(), box.bottom());
}

void Placer::warn_if_off_screen(const Item& item, Rect box) {
    if (screen_area.contains(box))
        return;
    const bool may_resize = item.face.image && !box.intersect(screen_area).empty();
    source_.warn(item.at, off_screen_message(item, box),
                 may_resize ? R"(move it, or make it smaller with "resize")" : "move it or make it smaller");
}

} // namespace idisp::layout
