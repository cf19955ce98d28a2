#include "idisp/layout/fit/encode_art.hpp"

#include "idisp/display/cost.hpp"
#include "idisp/image/reduce.hpp"
#include "idisp/layout/fit/join.hpp"
#include "idisp/layout/place/pictures.hpp"

#include <set>

namespace idisp::layout {
namespace {

using display::screen_area;

/// Where an object may paint when its screen is drawn.
Rect painted_area(const Placed& placed, const display::Firmware& firmware) {
    const display::Object& object = placed.object();
    if (placed.only_takes_presses || object.type == ObjectType::interactivelabel)
        return {};
    if (placed.art.index() != 0 || object.type == ObjectType::rectangle)
        return object.box;
    const auto data = decode_data(object, firmware);
    if (!data || (placed.item != nullptr && (placed.item->data || placed.item->face.bitmap)))
        return screen_area;
    const auto text_area = [&](Point offset, ByteView text, const display::TextStyle& style) {
        const Size size = measure(text, style);
        return Rect{object.box.x + offset.x, object.box.y + offset.y, size.width, size.height + style.vspacing};
    };
    if (const auto* label = std::get_if<display::LabelData>(&*data))
        return text_area({}, label->text, label->style);
    if (const auto* button = std::get_if<display::ButtonData>(&*data))
        return placed.bitmap_box.unite(text_area(button->text_offset, button->text, button->style));
    const Rect track = placed.bitmap_box;
    return object.type == ObjectType::slider
               ? track.unite({track.x, track.y + track.height / 3, track.width, display::knob_size})
               : track;
}

/// A text's lines, so that they can be joined to other neighbours, or not at all.
void add_bands(const Patch& patch, std::vector<Patch>& bands) {
    constexpr int least_gap = 4;
    int top = 0;
    int gap = 0;
    for (int y = 0; y < patch.pixels.height() + least_gap; ++y) {
        const auto row = y < patch.pixels.height()
                             ? std::span(&patch.pixels.at(0, y), static_cast<std::size_t>(patch.pixels.width()))
                             : std::span<const Rgb565>();
        gap = std::all_of(row.begin(), row.end(), [](Rgb565 pixel) { return pixel == Rgb565::transparent; }) ? gap + 1
                                                                                                             : 0;
        if (gap != least_gap)
            continue;
        const Bitmap band = patch.pixels.crop({0, top, patch.pixels.width(), y + 1 - gap - top});
        if (const Rect ink = opaque_bounds(band); !ink.empty())
            bands.push_back({{patch.origin.x + ink.x, patch.origin.y + top + ink.y}, band.crop(ink), patch.item});
        top = y + 1 - gap;
    }
}

/// Takes out the patches that only other such patches are drawn over. Those can be drawn last and in any order, once
/// each has the pixels that end up on top.
std::vector<Patch> lift_patches(PlacedScreen& screen, const display::Firmware& firmware) {
    const auto is_patch = [](const Placed& placed) { return std::holds_alternative<Patch>(placed.art); };
    if (std::none_of(screen.begin(), screen.end(), is_patch))
        return {};
    Raster<std::uint8_t> painted_later(screen_area.size());
    std::vector<Patch> lifted;
    PlacedScreen kept;
    for (auto placed = screen.rbegin(); placed != screen.rend(); ++placed) {
        auto* patch = std::get_if<Patch>(&placed->art);
        const auto covered = patch != nullptr ? painted_later.crop(patch->box()) : Raster<std::uint8_t>();
        if (patch != nullptr && std::count(covered.pixels().begin(), covered.pixels().end(), 1) == 0 &&
            !flat_color(patch->pixels)) {
            lifted.push_back(std::move(*patch));
        } else {
            painted_later.fill(painted_area(*placed, firmware), 1);
            kept.push_back(std::move(*placed));
        }
    }
    screen.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
    Bitmap top(screen_area.size(), Rgb565::transparent);
    std::for_each(lifted.rbegin(), lifted.rend(), [&](const Patch& patch) { patch.draw_on(top); });
    std::vector<Patch> bands;
    for (Patch& patch : lifted) {
        const Bitmap shown = top.crop(patch.box());
        std::transform(shown.pixels().begin(), shown.pixels().end(), patch.pixels.pixels().begin(),
                       patch.pixels.pixels().begin(),
                       [](Rgb565 on_top, Rgb565 own) { return own == Rgb565::transparent ? own : on_top; });
        add_bands(patch, bands);
    }
    return bands;
}

/// Chooses the pieces for art. It stores nothing, so a choice can be thrown away.
class PieceChooser {
public:
    PieceChooser(const display::Firmware& firmware, Encoding encoding) : firmware_(firmware), encoding_(encoding) {}

    [[nodiscard]] std::vector<Piece> pieces_for(const Patch& patch) const {
        return cut_picture(patch.pixels, patch.origin, 1, firmware_);
    }

    /// One small bitmap can serve all four corners, because rectangles then cover the three that are not wanted at
    /// each. Boxes of any size share it. A larger bitmap needs fewer objects.
    std::vector<Piece> pieces_for(const RoundedBox& shape, std::int64_t object_cost) {
        const Size whole = shape.box.size();
        const auto shortened = [&](int side) { return side >= 3 * shape.corner ? 2 * shape.corner : side; };
        std::vector<Size> sprites{{shortened(whole.width), shortened(whole.height)}};
        // Where a firmware cannot draw bitmaps it still draws rectangles, so there the choice would show.
        if (encoding_ == Encoding::plain && firmware_.bitmap_area().contains(shape.box))
            sprites = {whole};
        else if (shape.corner > 0 && firmware_.bitmap_area().contains(shape.box))
            sprites.insert(sprites.end(), {{shortened(whole.width), whole.height}, whole});
        std::vector<Piece> best;
        std::optional<std::int64_t> lowest;
        for (const Size sprite : sprites) {
            if (lowest && sprite.area() > display::max_drawn_pixels)
                continue;
            std::vector<Piece> pieces = with_sprite(shape, sprite);
            if (const std::int64_t cost = cost_of(pieces, object_cost); !lowest || cost < *lowest) {
                lowest = cost;
                best = std::move(pieces);
            }
        }
        for (const Piece& piece : best)
            if (piece.bitmap)
                chosen_.insert(piece.bitmap.get());
        return best;
    }

private:
    [[nodiscard]] std::vector<Piece> with_sprite(const RoundedBox& shape, Size size) {
        const Rect box = shape.box;
        const Bitmap sprite = shape.at_size(size);
        const display::ContentHash hash = display::content_hash(sprite);
        std::vector<Piece> pieces;
        for (const int y : size.area() > 0 ? std::set{box.y, box.bottom() - size.height} : std::set<int>())
            for (const int x : std::set{box.x, box.right() - size.width})
                add_cut(sprite, hash, {x, y}, pieces);
        for (const auto& [part, color] : shape.flat_parts(size))
            if (const Rect visible = part.intersect(screen_area); !visible.empty())
                pieces.push_back({visible, {}, 1, color});
        return pieces;
    }

    /// A sprite is cut in the same way wherever it is clear of the screen's edges, so that is done only once.
    void add_cut(const Bitmap& sprite, display::ContentHash hash, Point origin, std::vector<Piece>& pieces) {
        const bool is_clear = firmware_.bitmap_area().contains(Rect::at(origin, sprite.size()));
        const Point cut_at = is_clear ? Point() : origin;
        const auto [cut, is_new] = cuts_.try_emplace({hash, cut_at.x, cut_at.y});
        if (is_new) {
            cut->second = cut_picture(sprite, cut_at, 1, firmware_);
            for (Piece& piece : cut->second)
                if (piece.bitmap)
                    piece.bitmap =
                        bitmaps_.try_emplace(display::content_hash(*piece.bitmap), piece.bitmap).first->second;
        }
        for (Piece piece : cut->second) {
            piece.box.x += origin.x - cut_at.x;
            piece.box.y += origin.y - cut_at.y;
            pieces.push_back(std::move(piece));
        }
    }

    [[nodiscard]] std::int64_t cost_of(const std::vector<Piece>& pieces, std::int64_t object_cost) const {
        std::set<const Bitmap*> counted;
        std::int64_t cost = object_cost * std::ssize(pieces);
        for (const Piece& piece : pieces)
            if (piece.bitmap && !chosen_.contains(piece.bitmap.get()) && counted.insert(piece.bitmap.get()).second)
                cost += display::bitmap_cost(piece.bitmap->size());
        return cost;
    }

    const display::Firmware& firmware_;
    Encoding encoding_;
    std::map<std::tuple<display::ContentHash, int, int>, std::vector<Piece>> cuts_;
    std::map<display::ContentHash, std::shared_ptr<const Bitmap>> bitmaps_; ///< Equal ones are the same one.
    std::set<const Bitmap*> chosen_;
};

/// An object that is there already, or the pieces for some art.
struct Step {
    const Placed* object = nullptr;
    std::vector<Piece> pieces = {};
    const Item* item = nullptr;
    int joined_with = 0;
};

std::vector<std::vector<Step>> plan(const std::vector<PlacedScreen>& screens, std::vector<PatchSet> lifted,
                                    PieceChooser chooser) {
    join_patches(lifted);
    std::vector<std::vector<Step>> steps(screens.size());
    for (std::size_t s = 0; s < screens.size(); ++s) {
        for (const Placed& placed : screens[s]) {
            if (const auto* patch = std::get_if<Patch>(&placed.art))
                steps[s].push_back({nullptr, chooser.pieces_for(*patch), placed.item});
            else if (const auto* box = std::get_if<RoundedBox>(&placed.art))
                steps[s].push_back({nullptr, chooser.pieces_for(*box, lifted[s].object_cost), placed.item});
            else
                steps[s].push_back({&placed});
        }
        for (const Patch& patch : lifted[s].patches)
            steps[s].push_back({nullptr, chooser.pieces_for(patch), patch.item, patch.others});
    }
    return steps;
}

/// With the objects that may yet be added to make its touches work.
std::int64_t most_objects_for(const std::vector<Step>& steps, const display::Firmware& firmware) {
    std::int64_t objects = 0;
    int for_touches = 0;
    for (const Step& step : steps) {
        objects += step.object != nullptr ? 1 : std::ssize(step.pieces);
        if (step.object != nullptr && is_touchable(step.object->object().type))
            for_touches += step.object->object().type == ObjectType::screenbutton ? 4 : 1;
    }
    return objects + std::min(for_touches, firmware.touchable_objects);
}

Placed to_object(const Piece& piece, const Step& step, const display::Firmware& firmware, Artwork& artwork,
                 display::ObjectId id) {
    if (piece.color)
        return {
            {{ObjectType::rectangle, id, piece.box, encode_data(display::RectangleData{*piece.color}, firmware)}, {}},
            step.item,
            step.item->at};
    return {{{ObjectType::picture, id, piece.box, encode_data(display::PictureData{{}, piece.scale}, firmware)},
             {artwork.store(*piece.bitmap)}},
            step.item,
            step.item->at,
            piece.box,
            {},
            false,
            step.joined_with};
}

} // namespace

void encode_art(std::vector<PlacedScreen>& screens, const display::Firmware& firmware, Encoding encoding,
                Artwork& artwork, IdPool& spare_ids) {
    std::vector<PatchSet> lifted;
    lifted.reserve(screens.size());
    for (PlacedScreen& screen : screens)
        lifted.push_back({encoding == Encoding::plain ? std::vector<Patch>() : lift_patches(screen, firmware),
                          display::object_cost});
    std::vector<std::vector<Step>> steps;
    // On a screen with too many objects, each is made to count for more and more until they fit.
    for (const std::int64_t next_cost : {400, 2000, 8000, 30000, 0}) {
        steps = plan(screens, lifted, {firmware, encoding});
        bool fits = true;
        for (std::size_t s = 0; s < screens.size(); ++s) {
            const bool is_hopeless = count_of(screens[s]) > firmware.objects_per_screen;
            if (!is_hopeless && most_objects_for(steps[s], firmware) > firmware.objects_per_screen) {
                lifted[s].object_cost = next_cost;
                fits = false;
            }
        }
        if (fits)
            break;
    }
    std::vector<PlacedScreen> encoded(screens.size());
    for (std::size_t s = 0; s < screens.size(); ++s) {
        for (Step& step : steps[s]) {
            if (step.object != nullptr)
                encoded[s].push_back(*step.object);
            for (Piece& piece : step.pieces)
                encoded[s].push_back(to_object(piece, step, firmware, artwork, spare_ids.take()));
        }
    }
    screens = std::move(encoded);
}

} // namespace idisp::layout
