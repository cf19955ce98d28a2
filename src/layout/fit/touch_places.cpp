#include "idisp/layout/fit/passes.hpp"

#include "idisp/base/format.hpp"

#include <numeric>

namespace idisp::layout {
namespace {

/// For each screen of the layout, its position on the display.
using Order = std::vector<int>;

Order order_as_written(const std::vector<PlacedScreen>& screens) {
    Order order(screens.size());
    std::iota(order.begin(), order.end(), 0);
    return order;
}

/// An object that is given as `data` is sent as it is.
bool is_ours_to_fit(const Placed& placed) {
    return is_touchable(placed.linkable.object.type) && placed.item != nullptr && !placed.item->data;
}

/// The screen that a screenbutton is meant to go to.
std::optional<int> target_of(const Placed& placed) {
    if (placed.object().type != ObjectType::screenbutton || placed.is_raw())
        return std::nullopt;
    return placed.object().data.at(0);
}

/// A screenbutton takes a place for each screen that it moves on by, wrapping round.
int places_for(const Placed& placed, std::size_t screen, const Order& order) {
    if (!is_ours_to_fit(placed))
        return 0;
    const std::optional<int> target = target_of(placed);
    if (!target || order.size() == 1)
        return 1;
    const int distance = order.at(static_cast<std::size_t>(*target)) - order.at(screen);
    return (distance + count_of(order)) % count_of(order);
}

int places_for(const PlacedScreen& objects, std::size_t screen, const Order& order) {
    int sum = 0;
    for (const Placed& placed : objects)
        sum += places_for(placed, screen, order);
    return sum;
}

std::string spell_out_places(const Layout& layout, const PlacedScreen& objects, std::size_t screen,
                             const Order& order) {
    std::size_t buttons = 0;
    std::size_t sliders = 0;
    std::map<int, std::pair<std::size_t, int>> by_target; // how many go there, and the places that they take
    for (const Placed& placed : objects) {
        const int places = places_for(placed, screen, order);
        if (places == 0)
            continue;
        if (const std::optional<int> target = target_of(placed)) {
            auto& [count, sum] = by_target[*target];
            ++count;
            sum += places;
        } else if (placed.object().type == ObjectType::slider) {
            ++sliders;
        } else {
            ++buttons;
        }
    }
    Words terms;
    for (const auto& [count, noun] : {std::pair{buttons, "button"}, {sliders, "slider"}})
        if (count > 0)
            terms.push_back(format_text("{} for {}", count, counted(count, noun)));
    for (const auto& [target, taken] : by_target)
        terms.push_back(format_text("{} for {} to screen {}", taken.second, counted(taken.first, "screenbutton"),
                                    layout.describe_screen(static_cast<std::size_t>(target))));
    return join(terms, " + ");
}

std::string advise_on_order(const Layout& layout, const std::vector<PlacedScreen>& screens, Order order, int most) {
    while (std::next_permutation(order.begin() + 1, order.end())) { // the display starts on the first, so that stays
        Words names(screens.size());
        bool fits = true;
        for (std::size_t s = 0; s < screens.size(); ++s) {
            fits = fits && places_for(screens[s], s, order) <= most;
            names.at(static_cast<std::size_t>(order[s])) = layout.describe_screen(s);
        }
        if (fits)
            return "a screenbutton needs one touch place for each step forwards to its target; everything fits with "
                   "the screens in the "
                   "order " +
                   join(names, ", ");
    }
    return screens.size() > 2 ? "no other order of the screens fits either; move some buttons to another screen"
                              : "move some buttons to another screen";
}

class ScreenFitter {
public:
    explicit ScreenFitter(Draft& draft) : draft_(draft), passing_id_(draft.layout.passing_id()) {}

    /// The firmware takes touches only on the first 20 objects, so a later button gets a copy at the front. The
    /// original is drawn over it, unless it only takes presses. The invisible screenbuttons go to the front as well.
    PlacedScreen fit(const PlacedScreen& objects, std::size_t screen, const Order& order) {
        PlacedScreen front;
        PlacedScreen staying_pressed;
        PlacedScreen drawn;
        for (const Placed& placed : objects) {
            const int places = places_for(placed, screen, order);
            for (int step = 1; step < places; ++step)
                front.push_back(passing_press(placed, (static_cast<int>(screen) + step) % count_of(order)));
            if (places == 0 && is_ours_to_fit(placed))
                add_likeness_of(placed, drawn);
            else if (can_stay_pressed(placed))
                staying_pressed.push_back(with_pressed_face(placed));
            else
                drawn.push_back(placed);
        }
        front.insert(front.end(), staying_pressed.begin(), staying_pressed.end());
        // Each copy pushes the rest down by one, which can push another touchable out of reach.
        const auto first_copy = std::ssize(front);
        for (int i = count_of(drawn) - 1; i >= 0 && i + count_of(front) >= draft_.firmware.touchable_objects; --i) {
            const auto late = drawn.begin() + i;
            if (!is_ours_to_fit(*late))
                continue;
            front.insert(front.begin() + first_copy, *late);
            if (late->only_takes_presses)
                drawn.erase(late);
        }
        front.insert(front.end(), drawn.begin(), drawn.end());
        return front;
    }

private:
    /// The screen is drawn again right after such a press, and at the front its line lies beneath its card. So it needs
    /// no second face to take the line away, which saves a bitmap.
    static bool can_stay_pressed(const Placed& placed) { return placed.only_takes_presses && target_of(placed); }

    static Placed with_pressed_face(Placed button) {
        button.linkable.slots = {button.slot(1), button.slot(1)};
        return button;
    }

    Placed passing_press(const Placed& button, int screen_reached) {
        Placed press;
        intelligent::ButtonData data;
        if (can_stay_pressed(button)) {
            press.linkable.slots = with_pressed_face(button).linkable.slots;
            press.item = button.item;
            press.only_takes_presses = true;
            data.scale = button_data(button, draft_.firmware).scale;
        } else {
            const intelligent::Slot invisible = draft_.artwork.store(Bitmap({1, 1}, Rgb565::transparent));
            press.linkable.slots = {invisible, invisible};
        }
        data.target = screen_reached;
        press.linkable.object = {ObjectType::screenbutton, passing_id_, button.object().box,
                                 encode_data(data, draft_.firmware)};
        press.at = button.at;
        return press;
    }

    /// A picture and a label that look like the button, and take no touch.
    void add_likeness_of(const Placed& button, PlacedScreen& drawn) {
        drawn.push_back(face_as_picture(button, button.object().id, draft_.firmware));
        if (!button_data(button, draft_.firmware).text.empty())
            drawn.push_back(caption_as_label(button, draft_.spare_ids.take(), draft_.firmware));
    }

    Draft& draft_;
    intelligent::ObjectId passing_id_;
};

} // namespace

int spare_objects(const PlacedScreen& screen, const intelligent::Firmware& firmware) {
    constexpr int most_for_a_screenbutton = 4;
    int for_touches = 0;
    for (const Placed& placed : screen)
        if (is_touchable(placed.object().type))
            for_touches += target_of(placed) ? most_for_a_screenbutton : 1;
    return firmware.objects_per_screen - count_of(screen) - std::min(for_touches, firmware.touchable_objects);
}

std::vector<int> count_touch_places(const Draft& draft) {
    const Order order = order_as_written(draft.screens);
    std::vector<int> places;
    for (const PlacedScreen& screen : draft.screens) {
        if (draft.firmware.ignores_targets)
            places.push_back(places_for(screen, places.size(), order));
        else
            places.push_back(static_cast<int>(std::count_if(screen.begin(), screen.end(), is_ours_to_fit)));
    }
    return places;
}

void fit_touch_places(Draft& draft) {
    auto& [source, layout, firmware, artwork, spare_ids, screens] = draft;
    if (!firmware.ignores_targets || count_of(screens) > firmware.screens_shown) // too many are an error of their own
        return;
    const Order order = order_as_written(screens);
    bool fits = true;
    for (std::size_t s = 0; s < screens.size(); ++s) {
        if (const int places = places_for(screens[s], s, order); places > firmware.touchable_objects) {
            source.error(layout.screens[s].at,
                         format_text("firmware {} has {} touch places on a screen, and this one needs {}: {}",
                                     firmware.name, firmware.touchable_objects, places,
                                     spell_out_places(layout, screens[s], s, order)),
                         advise_on_order(layout, screens, order, firmware.touchable_objects));
            fits = false;
        }
    }
    ScreenFitter fitter(draft);
    for (std::size_t s = 0; s < screens.size() && fits; ++s)
        screens[s] = fitter.fit(screens[s], s, order);
}

} // namespace idisp::layout
