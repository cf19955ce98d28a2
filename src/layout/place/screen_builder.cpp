#include "idisp/layout/place/screen_builder.hpp"

#include "idisp/base/format.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/place/placed.hpp"

#include <array>

namespace idisp::layout {
namespace {

using intelligent::screen_area;

std::string off_screen_message(const Item& item, Rect box) {
    const bool lost = box.x >= screen_area.width || box.y >= screen_area.height;
    return format_text("this {} is {}off the 480x320 screen: it ends at {},{}", item.type->name, lost ? "" : "partly ",
                       box.right(), box.bottom());
}

Rgba mean_color(const Bitmap& pixels) {
    std::array<std::int64_t, 3> sums{};
    for (const Rgb565 pixel : pixels.pixels()) {
        const Rgba color = to_rgba(pixel);
        sums[0] += color.r;
        sums[1] += color.g;
        sums[2] += color.b;
    }
    const std::int64_t count = std::max<std::int64_t>(1, pixels.size().area());
    return {low_byte(sums[0] / count), low_byte(sums[1] / count), low_byte(sums[2] / count), 255};
}

void reserve_ids(const Item& item, IdPool& pool) {
    pool.reserve(item.id);
    for (const intelligent::ObjectId id : item.look_ids)
        pool.reserve(id);
}

} // namespace

ScreenBuilder::ScreenBuilder(Source& source, const Layout& layout, const intelligent::Firmware& firmware,
                             Artwork& artwork)
    : source_(source), layout_(layout), firmware_(firmware), artwork_(artwork) {
    // Backgrounds and tiles get their ids last, so that changing an image never moves the ids that scripts use.
    for (const Page& page : layout.screens)
        for (const Item& item : page.items)
            reserve_ids(item, spare_ids_);
    artwork.start_on_icons(layout);
}

PlacedScreen ScreenBuilder::build(std::size_t screen) {
    const Page& page = layout_.screens.at(screen);
    screen_number_ = screen;
    backdrop_.reset();
    if (page.background) {
        const Bytes data = encode_data(intelligent::RectangleData{to_rgb565(*page.background)}, firmware_);
        Placed& background = screen_.emplace_back();
        background.linkable.object = {ObjectType::rectangle, spare_ids_.take(), screen_area, data};
        background.at = page.at;
    }
    for (const Item& item : page.items)
        if (count_of(artwork_.bitmaps()) <= intelligent::max_bitmaps) // past that, the checks will refuse it anyway
            place(item);
    for (const std::function<void()>& finish : std::exchange(when_complete_, {}))
        finish();
    widen_open_labels(screen_);
    return std::exchange(screen_, {});
}

void ScreenBuilder::place(const Item& item) {
    if (item.broken) { // a missing file is worth knowing of in the same run
        for (const ImageSource& image : item.details->images())
            artwork_.load(image);
    } else if (!item.data) {
        item.details->place(item, *this);
    } else if (check_length(item, item.data->size())) {
        add_bytes(item, item.type->sent_as, item.box({}), *item.data);
    }
}

const Bitmap& ScreenBuilder::beneath() {
    if (!backdrop_)
        backdrop_.emplace(firmware_, artwork_.bitmaps());
    return backdrop_->of(screen_);
}

std::optional<Rgba> ScreenBuilder::color_beneath(Rect box) {
    const std::optional<Rgb565> flat = flat_color(beneath().crop(box.intersect(screen_area)));
    const bool is_bare = flat == intelligent::Renderer::clear_color && !theme().is_chosen();
    if (!flat || is_bare)
        return std::nullopt;
    return to_rgba(*flat);
}

Rgba ScreenBuilder::mean_color_beneath(Rect box) {
    return mean_color(beneath().crop(box.intersect(screen_area)));
}

/// The theme's muted colour comes from its own style, so that gives way too where it could not be read.
Rgba ScreenBuilder::text_color(std::optional<Rgba> own, std::optional<Rgba> background, Rect box) {
    if (!theme().is_chosen() || (own && own != theme().muted))
        return own.value_or(theme().text);
    const Rgba behind = background ? *background : mean_color_beneath(box);
    if (own && contrast_ratio(*own, behind) >= readable_contrast)
        return *own;
    return theme().text_on(behind);
}

bool ScreenBuilder::is_only_drawn(std::optional<int> target) const {
    return layout_.is_only_drawn(target, screen_number_, firmware_);
}

Placed* ScreenBuilder::add(const Item& item, ObjectType type, Rect box, const intelligent::ObjectData& data) {
    return add_bytes(item, type, box, encode_data(data, firmware_));
}

Placed* ScreenBuilder::add_bytes(const Item& item, ObjectType type, Rect box, Bytes data) {
    constexpr int largest = 65535;
    if (box.right() > largest || box.bottom() > largest) {
        source_.error(item.at,
                      format_text("this {} ends at {},{}, and the protocol's limit is {}", item.type->name, box.right(),
                                  box.bottom(), largest),
                      "make it smaller; the screen is 480x320");
        return nullptr;
    }
    if (count_of(data) > intelligent::max_object_data) {
        source_.error(item.at,
                      format_text("this {} needs {} bytes, and an object can hold {}", item.type->name, data.size(),
                                  intelligent::max_object_data),
                      "split the text");
        return nullptr;
    }
    const bool is_further_object = !screen_.empty() && screen_.back().item == &item;
    return &append(item, {type, is_further_object ? spare_ids_.take() : item.id, box, std::move(data)});
}

Placed& ScreenBuilder::append(const Item& item, intelligent::Object object) {
    Placed& placed = screen_.emplace_back();
    placed.linkable.object = std::move(object);
    placed.item = &item;
    placed.at = item.at;
    return placed;
}

void ScreenBuilder::add_live_labels(const Item& item, Rect box, Rect area,
                                    const std::vector<intelligent::LabelData>& looks, bool is_open_ended) {
    Placed* first = add(item, ObjectType::interactivelabel, box, looks.front());
    if (first == nullptr)
        return;
    first->live_area = area;
    first->is_open_ended = is_open_ended;
    for (std::size_t look = 1; look < looks.size(); ++look)
        append(item,
               {ObjectType::interactivelabel, item.look_ids.at(look - 1), box, encode_data(looks[look], firmware_)});
}

void ScreenBuilder::add_rectangle(const Item& item, Rect box, Rgb565 color) {
    add(item, ObjectType::rectangle, box, intelligent::RectangleData{color});
}

void ScreenBuilder::add_patch(const Item& item, Patch patch) {
    const Rect box = patch.box();
    count_art(item, box.size());
    if (box.empty())
        return;
    patch.item = &item;
    Placed& placed = append(item, {ObjectType::picture, item.id, box, {}});
    placed.bitmap_box = box;
    placed.art = std::move(patch);
}

void ScreenBuilder::add_rounded_box(const Item& item, Rect box, const BoxStyle& style) {
    constexpr std::int64_t largest_patch = 1600; // a small one is best sent together with its neighbours
    constexpr Rect worth_keeping{0, 0, 4 * screen_area.width, 4 * screen_area.height};
    if (box.intersect(screen_area).empty())
        return;
    box = box.intersect(worth_keeping);
    RoundedBox shape = RoundedBox::make(box, style, beneath());
    count_art(item, shape.corners.size());
    if (shape.corner > 0 && box.size().area() <= largest_patch && firmware_.bitmap_area().contains(box))
        add_patch(item, {.origin = box.origin(), .pixels = shape.at_size(box.size())});
    else
        append(item, {ObjectType::picture, item.id, box, {}}).art = std::move(shape);
}

void ScreenBuilder::add_press_area(const Item& item, Rect box, const intelligent::ButtonData& data,
                                   std::function<void(Placed&, const Bitmap&)> finish) {
    when_complete_.emplace_back(
        [this, index = screen_.size(), finish = std::move(finish)] { finish(screen_[index], beneath()); });
    append(item, {item.type->sent_as, item.id, box, encode_data(data, firmware_)}).only_takes_presses = true;
}

void ScreenBuilder::count_art(const Item& item, Size size) {
    constexpr std::int64_t most_pixels = 100'000'000;
    art_pixels_ += size.area();
    if (art_pixels_ > most_pixels)
        source_.fail(item.at, "the texts, pictures and round corners up to here have more than 100 megapixels",
                     "use fewer or smaller ones: a display stores less than four");
}

bool ScreenBuilder::check_length(const Item& item, std::size_t bytes) {
    if (bytes <= intelligent::max_object_data)
        return true;
    source_.error(item.at,
                  format_text("this {} has more than the {} bytes that an object can hold", item.type->name,
                              intelligent::max_object_data),
                  "split it into several");
    return false;
}

void ScreenBuilder::warn_if_off_screen(const Item& item, Rect box, bool can_resize) {
    if (screen_area.contains(box))
        return;
    const bool resizing_helps = can_resize && !box.intersect(screen_area).empty();
    source_.warn(item.at, off_screen_message(item, box),
                 resizing_helps ? R"(move it, or make it smaller with "resize")" : "move it or make it smaller");
}

std::optional<TextFlaw> ScreenBuilder::label_flaw(const Item& item, Rect box, Size needed, Rect ink) const {
    if (needed.width > box.width || needed.height > box.height)
        return overflow(needed, box.size(), "box", needed);
    const Rect used = item.width || item.height ? box : item.box(needed);
    if (!screen_area.contains(used))
        return TextFlaw{.message = off_screen_message(item, used), .remedy = "move it or make it smaller"};
    return cut_by_screen_edge(ink, firmware_);
}

} // namespace idisp::layout
