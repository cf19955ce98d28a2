#include "idisp/layout/place/placer.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/live_text.hpp"
#include "idisp/layout/place/pictures.hpp"

namespace idisp::layout {

using display::screen_area;

Size ink_size(ByteView text, const display::TextStyle& style) {
    const Size size = measure(text, style);
    return {std::max(0, size.width - style.hspacing), size.height};
}

Placer::Placer(Source& source, const Layout& layout, const display::Firmware& firmware, Artwork& artwork)
    : source_(source), firmware_(firmware), artwork_(artwork) {
    // Backgrounds and tiles get theirs last, so that changing an image never moves the ids that scripts use.
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            spare_ids_.reserve(item.id);
}

PlacedScreen Placer::place(const Page& page) {
    if (page.background) {
        const Bytes data = encode_data(display::RectangleData{to_rgb565(*page.background)}, firmware_);
        screen_.push_back({{{ObjectType::rectangle, spare_ids_.take(), screen_area, data}, {}}, nullptr, page.at});
    }
    for (const Item& item : page.items)
        if (count_of(artwork_.bitmaps()) <= display::max_bitmaps) // past that, the checks will refuse it anyway
            place(item);
    return std::exchange(screen_, {});
}

void Placer::place(const Item& item) {
    if (item.broken) { // a missing file is worth knowing of in the same run
        artwork_.load(item.face, item.image_options, Artwork::Extent::screenful);
        artwork_.load(item.pressed, item.image_options, Artwork::Extent::screenful);
    } else if (count_of(item.data ? *item.data : item.text) > display::max_object_data) {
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
        return add(item, ObjectType::rectangle, item.box({}),
                   encode_data(display::RectangleData{to_rgb565(item.color.value_or(black))}, firmware_));
    case ItemType::picture:
        return place_picture(item);
    case ItemType::slider:
        return place_slider(item);
    case ItemType::button:
    case ItemType::screenbutton:
        return place_button(item);
    case ItemType::label:
    case ItemType::interactivelabel:
        return place_label(item);
    case ItemType::bar:
        return place_bar(item);
    }
}

void Placer::place_label(const Item& item) {
    const bool interactive = item.type == ItemType::interactivelabel;
    display::LabelData label{{item.scale, item.hspacing, item.vspacing, to_rgb565(item.color.value_or(black))},
                             {},
                             interactive ? Bytes() : item.text};
    if (item.background)
        label.background = to_rgb565(*item.background);
    else if (interactive)
        source_.warn(item.at, "this interactivelabel has no background, so each text is drawn over the last",
                     R"(add "background", and "chars" to pad shorter texts)");

    Size room = measure(item.text, label.style);
    if (interactive) {
        const int padded = measure(Bytes(static_cast<std::size_t>(item.chars.value_or(1)), ' '), label.style).width;
        if (item.chars && room.width > padded && item.overflow == Overflow::spill)
            source_.warn(item.text_at,
                         format_text("the sample is longer than {}",
                                     counted(static_cast<std::size_t>(*item.chars), "character")),
                         R"(raise "chars")");
        room.width = item.chars ? padded : std::max(padded, room.width);
        if (!item.rows.empty()) {
            const int height = measure(Bytes(item.rows.size() - 1, '\n'), label.style).height;
            if (room.height > height)
                source_.warn(item.text_at,
                             format_text("the sample has more lines than the {}", counted(item.rows.size(), "row")),
                             "give one text for each row");
            room.height = height;
        }
    }
    const Rect box = item.box(room);
    const Rect ink = Rect::at(item.origin, {std::max(0, room.width - item.hspacing), room.height});
    if (!box.contains(ink))
        source_.warn(
            item.text_at,
            format_text("the text needs {} pixels and overflows its {} box", to_text(ink.size()), to_text(box.size())),
            R"(leave out "width" and "height", or lower "scale")");
    warn_if_off_screen(item, item.width || item.height
                                 ? Rect::at(item.origin, {std::max(ink.width, item.width.value_or(0)),
                                                          std::max(ink.height, box.height)})
                                 : ink);
    add(item, sent_as(item.type), box, encode_data(label, firmware_));
}

void Placer::place_bar(const Item& item) {
    const Rect box = item.box({});
    const BarShape shape = BarShape::of(box.size());
    if (shape.cells.area() == 0)
        return source_.error(
            item.at, format_text("a bar cannot be {}", to_text(box.size())),
            "it is made of blocks of 5x8 pixels: make it at least that large, and no larger than the screen");
    if (shape.pixels() != box.size())
        source_.report(Severity::note, item.at,
                       format_text("this bar's blocks fill {} of its {}", to_text(shape.pixels()), to_text(box.size())),
                       "to fill it all, make the height a multiple of 8 and the width one of 5 x height / 8");
    warn_if_off_screen(item, box);
    const Rgb565 empty = to_rgb565(item.background.value_or(parse_color("silver")));
    const display::LabelData blocks{{shape.scale, 0, 0, to_rgb565(item.color.value_or(default_face_color))}, empty, {}};
    const Point origin{box.x, box.y + offset_for(Align::middle, box.height - shape.pixels().height)};
    add(item, ObjectType::interactivelabel, Rect::at(origin, shape.pixels()), encode_data(blocks, firmware_));
    add(item, ObjectType::rectangle, box,
        encode_data(display::RectangleData{empty}, firmware_)); // until the first value
}

void Placer::place_picture(const Item& item) {
    if (const auto number = item.face.bitmap) {
        const auto slot = artwork_.written_out(*number);
        warn_if_off_screen(item, item.box({}));
        return add(item, sent_as(item.type), item.box({}),
                   encode_data(display::PictureData{*number, item.scale}, firmware_), {slot}, item.box({}));
    }
    const auto [bitmap, size] = artwork_.load(item.face, item.image_options, Artwork::Extent::screenful);
    if (bitmap == nullptr)
        return;
    const auto enlarged = [&](int side) {
        return static_cast<int>(std::min<std::int64_t>(std::int64_t{side} * item.scale, 1 << 24));
    };
    const Rect whole = Rect::at(item.origin, {enlarged(size.width), enlarged(size.height)});
    warn_if_off_screen(item, whole);
    if (item.box(whole.size()) != whole)
        source_.warn(item.at, format_text(R"("width" and "height" do not resize this {} image)", to_text(whole.size())),
                     format_text(R"(for that, write "resize": "{}")", to_text(item.box(whole.size()).size())));
    for (Piece& piece : cut_picture(*bitmap, item.origin, item.scale, firmware_)) {
        if (piece.color)
            add(item, ObjectType::rectangle, piece.box, encode_data(display::RectangleData{*piece.color}, firmware_));
        else
            add(item, sent_as(item.type), piece.box == whole ? item.box(whole.size()) : piece.box,
                encode_data(display::PictureData{{}, piece.scale}, firmware_),
                {artwork_.store(std::move(piece.bitmap))}, piece.box);
    }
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

void Placer::warn_if_off_screen(const Item& item, Rect box) {
    if (screen_area.contains(box))
        return;
    const bool lost = box.x >= screen_area.width || box.y >= screen_area.height;
    source_.warn(item.at,
                 format_text("this {} is {}off the 480x320 screen: it ends at {},{}", name_of(item.type),
                             lost ? "" : "partly ", box.right(), box.bottom()),
                 item.face.image && !lost ? R"(move it, or make it smaller with "resize")"
                                          : "move it or make it smaller");
}

} // namespace idisp::layout
