#include "idisp/layout/fit/passes.hpp"

#include "idisp/base/format.hpp"
#include "idisp/layout/fit/final_picture.hpp"

namespace idisp::layout {
namespace {

/// After a screenbutton, the whole screen is drawn anyway.
bool can_do_damage(const Placed& placed) {
    const ObjectType type = placed.object().type;
    const bool has_a_knob = type == ObjectType::slider && !placed.only_takes_presses;
    return (type == ObjectType::button || has_a_knob) && !placed.is_raw();
}

class Repairer {
public:
    explicit Repairer(Draft& draft) : draft_(draft), beneath_(draft.screens.size()), above_(draft.screens.size()) {
        for (const PlacedScreen& screen : draft.screens)
            spare_objects_.push_back(spare_objects(screen, draft.firmware));
    }

    void run() {
        for (std::size_t s = 0; s < draft_.screens.size(); ++s)
            look_at_screen(s);
        for (const auto& [slot, sliders] : sliders_with_one_track_)
            repair_sliders(sliders);
        for (std::size_t s = 0; s < draft_.screens.size(); ++s)
            insert_new_objects(s);
    }

private:
    struct Where {
        std::size_t screen = 0;
        int index = 0;
    };

    struct SliderRepair {
        Where where;
        Bitmap track;
    };

    Placed& at(Where where) { return draft_.screens[where.screen][static_cast<std::size_t>(where.index)]; }

    void look_at_screen(std::size_t s) {
        Rect area;
        for (const Placed& placed : draft_.screens[s])
            if (can_do_damage(placed))
                area = area.unite(reach_of(placed));
        if (area.empty())
            return;
        const FinalPicture picture(draft_.screens[s], area.intersect(intelligent::screen_area), draft_.artwork,
                                   draft_.firmware);
        for (Where where{.screen = s}; where.index < count_of(draft_.screens[s]); ++where.index) {
            const Placed& placed = at(where);
            if (!can_do_damage(placed) || count_of(draft_.artwork.bitmaps()) > 2 * intelligent::max_bitmaps)
                continue;
            if (!has_pixels(placed)) {
                if (lies_on(picture, where.index, placed.object().box))
                    warn_of_numbered_bitmap(placed);
            } else if (placed.object().type == ObjectType::button) {
                repair_button(picture, where);
            } else {
                look_at_slider(picture, where);
            }
        }
    }

    static bool has_pixels(const Placed& placed) {
        const auto& slots = placed.linkable.slots;
        return std::find(slots.begin(), slots.end(), std::nullopt) == slots.end();
    }

    /// All that a touch can draw on.
    [[nodiscard]] Rect reach_of(const Placed& placed) const {
        const Rect box = placed.object().box;
        const intelligent::ButtonData data = button_data(placed, draft_.firmware);
        Rect reach = box.unite(
            Rect::at({box.x + data.text_offset.x, box.y + data.text_offset.y}, measure(data.text, data.style)));
        for (const std::optional<intelligent::Slot>& slot : placed.linkable.slots)
            if (const Bitmap* face = draft_.artwork.find(slot))
                reach = reach.unite(enlarged_box(box.origin(), face->size(), data.scale));
        return reach;
    }

    void repair_button(const FinalPicture& picture, Where where) {
        Placed& button = at(where);
        intelligent::ButtonData data = button_data(button, draft_.firmware);
        const Bitmap& up = *draft_.artwork.find(button.slot(0));
        const Bitmap& down = *draft_.artwork.find(button.slot(1));
        SafeButton safe = make_safe(picture, where.index, button.object().box.origin(), data, up, down);
        if (safe.up == up && safe.down == down && !safe.caption_is_apart)
            return;
        if (button.has_numbered_bitmap)
            return warn_of_numbered_bitmap(button);
        const bool needs_picture = safe.holes_show && !button.only_takes_presses;
        if (!take_objects(where, (needs_picture ? 1 : 0) + (safe.caption_is_apart ? 1 : 0)))
            return warn_of_full_screen(button);
        if (needs_picture)
            beneath_[where.screen][where.index] = face_as_picture(button, draft_.spare_ids.take(), draft_.firmware);
        if (safe.caption_is_apart) {
            above_[where.screen][where.index] = caption_as_label(button, draft_.spare_ids.take(), draft_.firmware);
            data.text.clear();
            button.linkable.object.data = encode_data(data, draft_.firmware);
        }
        button.linkable.slots = {draft_.artwork.store(std::move(safe.up)), draft_.artwork.store(std::move(safe.down))};
    }

    void look_at_slider(const FinalPicture& picture, Where where) {
        const Placed& slider = at(where);
        const Bitmap& track = *draft_.artwork.find(slider.slot(0));
        SafeTrack safe = make_safe(picture, where.index, slider.object().box.origin(), track);
        if (!track.bounds().contains(knob_area(track.bounds())))
            draft_.source.warn(
                slider.at,
                format_text("the knob reaches below this {} track, and leaves a trail there", to_text(track.size())),
                "make the image at least 30 pixels high");
        if (safe.knob_does_harm)
            draft_.source.warn(slider.at,
                               "the knob passes over a text or a bitmap that only the display can draw, and erases it",
                               R"(move that clear of the knob, or give a fixed text a "font")");
        if (slider.has_numbered_bitmap) {
            if (safe.pixels != track)
                warn_of_numbered_bitmap(slider);
        } else if (draft_.firmware.slider_bitmap) {
            sliders_with_one_track_[slider.slot(0)].push_back({where, std::move(safe.pixels)});
        } else {
            repair_sliders({{where, std::move(safe.pixels)}});
        }
    }

    /// These sliders must keep having the same bitmap. It gets the holes of all, and their colours if they agree.
    void repair_sliders(const std::vector<SliderRepair>& sliders) {
        const Bitmap original = *draft_.artwork.find(at(sliders.front().where).slot(0));
        const Rect knob = knob_area(original.bounds()).intersect(original.bounds());
        Bitmap track = original;
        for (const SliderRepair& repair : sliders)
            for (std::size_t i = 0; i < track.pixels().size(); ++i)
                if (repair.track.pixels()[i] == Rgb565::transparent)
                    track.pixels()[i] = Rgb565::transparent;
        if (track != original && !put_whole_track_beneath(sliders))
            track = original;

        const Bitmap under_knob = sliders.front().track.crop(knob);
        const auto agrees = [&](const SliderRepair& repair) { return repair.track.crop(knob) == under_knob; };
        const bool all_agree = std::all_of(sliders.begin(), sliders.end(), agrees);
        if (all_agree)
            track.paste(under_knob, knob.origin());
        for (const SliderRepair& repair : sliders) {
            if (!all_agree && repair.track.crop(knob) != original.crop(knob))
                draft_.source.warn(
                    at(repair.where).at,
                    format_text("this slider's knob will leave marks: firmware {} has one bitmap for all sliders, and "
                                "they have different things in the knob's way",
                                draft_.firmware.name),
                    R"(give the image a "background", and keep other objects clear of the knob)");
            if (track != original)
                at(repair.where).linkable.slots = {draft_.artwork.store(track)};
        }
    }

    bool put_whole_track_beneath(const std::vector<SliderRepair>& sliders) {
        for (const SliderRepair& repair : sliders) {
            if (!take_objects(repair.where, 1)) {
                warn_of_full_screen(at(repair.where));
                return false;
            }
        }
        for (const SliderRepair& repair : sliders)
            beneath_[repair.where.screen][repair.where.index] =
                face_as_picture(at(repair.where), draft_.spare_ids.take(), draft_.firmware);
        return true;
    }

    /// False if the screen has no room for that many more.
    bool take_objects(Where where, int count) {
        if (count > 0 && count > spare_objects_[where.screen])
            return false;
        spare_objects_[where.screen] -= count;
        return true;
    }

    void warn_of_numbered_bitmap(const Placed& placed) {
        draft_.source.warn(
            placed.at,
            format_text("a touch draws this {}'s bitmap again, over what lies on it", placed.item->type->name),
            R"(give an "image" in place of the "bitmap", and idisp prevents that)");
    }

    void warn_of_full_screen(const Placed& placed) {
        draft_.source.warn(
            placed.at,
            format_text("a touch erases what lies on this {}, as the screen has no room for the objects that "
                        "would prevent it",
                        placed.item->type->name),
            "move some objects to another screen");
    }

    void insert_new_objects(std::size_t s) {
        PlacedScreen all;
        for (int index = 0; index < count_of(draft_.screens[s]); ++index) {
            if (beneath_[s].contains(index))
                all.push_back(std::move(beneath_[s][index]));
            all.push_back(std::move(at({s, index})));
            if (above_[s].contains(index))
                all.push_back(std::move(above_[s][index]));
        }
        draft_.screens[s] = std::move(all);
    }

    Draft& draft_;
    std::vector<int> spare_objects_;
    /// For each screen, the objects to put beneath and above those with these indexes.
    std::vector<std::map<int, Placed>> beneath_;
    std::vector<std::map<int, Placed>> above_;
    std::map<std::optional<intelligent::Slot>, std::vector<SliderRepair>> sliders_with_one_track_;
};

} // namespace

void prevent_touch_damage(Draft& draft) {
    Repairer(draft).run();
}

} // namespace idisp::layout
