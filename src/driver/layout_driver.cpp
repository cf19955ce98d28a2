#include "engine_kinds.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/driver/engine.hpp"
#include "idisp/driver/places.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace idisp::driver {
namespace {

/// The engine's `struct slider`. It has the fewest decimals that give each of the slider's steps exactly, or
/// else as many as fit in an event.
std::string slider_row(const layout::Symbol& slider) {
    const layout::SliderScale scale = slider.slider.value_or(layout::SliderScale());
    const layout::Range range = scale.range.value_or(layout::Range());
    const double step = (range.max - range.min) / scale.steps;
    const double largest = std::max({std::abs(range.min), std::abs(range.max), std::abs(range.max - range.min)});
    constexpr double most_digits = 2e9;
    if (largest > most_digits)
        throw bad_input(
            format_text("the range of the slider {} is beyond what an event can hold", quote(slider.name_or_id())),
            R"(keep "min" and "max" within 1e9)");
    const int decimals = decimals_for({range.min, step}, largest, most_digits);
    const double unit = std::pow(10, decimals);
    return c_struct({std::llround(range.min * unit), std::llround(step * unit), scale.steps, scale.start(),
                     scale.span(), decimals});
}

std::string keypad_row(const layout::Symbol& keypad, Texts& texts) {
    const layout::Recipe recipe = keypad.shape->recipe();
    const layout::EntryRules& rules = recipe.entry;
    constexpr double rounding_noise = 1e-6;
    const double unit = std::pow(10, rules.decimals);
    const double lowest = std::max(0.0, std::ceil(rules.min.value_or(0) * unit - rounding_noise));
    const bool has_highest = rules.max && *rules.max < INT32_MAX;
    const double highest = has_highest ? std::floor(rules.max.value_or(0) * unit + rounding_noise) : largest_fixed;
    if (lowest >= largest_fixed || (has_highest && highest >= largest_fixed))
        throw bad_input(format_text("the range of the keypad {} has more digits than a driver can compare",
                                    quote(keypad.name_or_id())),
                        R"(lower its "decimals" or its range to nine digits in all)");
    const TextAt range = texts.add_text(as_bytes(rules.range_in_words()));
    const int longest_entry = std::min(layout::EntryRules::most_digits, recipe.characters.width);
    return c_struct({std::llround(lowest), std::llround(highest), number_of(range), longest_entry, rules.decimals,
                     rules.is_secret ? 1 : 0});
}

int engine_key_for(const std::string& key) {
    if (key == "toggle")
        return layout_engine::key_flip;
    if (key == "point")
        return layout_engine::key_point;
    if (key == "erase")
        return layout_engine::key_erase;
    return key == "enter" ? int{layout_engine::key_enter} : key.front();
}

/// For the header. It is empty for a key, as its toggle or keypad has been described already.
std::string meaning_of_control(const layout::Symbol& control) {
    if (control.sent_as == intelligent::ObjectType::slider)
        return "A slider. It gives its number.";
    if (control.sent_as == intelligent::ObjectType::screenbutton)
        return "A screenbutton. It gives the new screen.";
    return control.key.empty() ? "A button. It gives 0." : "";
}

/// The live object that a button's action names. A keypad is on the button's own screen. Of several numbers, any will
/// do.
const layout::Symbol& object_of(const layout::Action& action, std::size_t screen, const layout::SymbolTable& symbols) {
    for (const layout::SymbolTable::Screen& any : symbols.screens())
        for (const layout::Symbol& object : any.objects)
            if (object.shape && object.name == action.object &&
                (action.kind == layout::Action::Kind::adjust || object.screen == screen))
                return object;
    throw std::logic_error("a button acts on nothing");
}

/// The tables for all that can be touched.
class Controls {
public:
    Controls(const layout::SymbolTable& symbols, const Places& places, CommonTables& common)
        : symbols_(symbols), places_(places), common_(common) {
        for (const layout::SymbolTable::Screen& screen : symbols.screens()) {
            for (const layout::Symbol& object : screen.objects) {
                common.pass_over(object.publish);
                common.pass_over(object.feeds.front());
                if (!object.takes_touches)
                    continue;
                for (const Control& control :
                     object.action ? std::vector{control_for(*object.action, object)} : controls_for(object)) {
                    const Members members{number_of(object.id), number_of(object.sent_as),
                                          control.name,         control.place,
                                          control.row,          control.key};
                    screens_of_[members] |= ScreenBits{1} << object.screen;
                }
            }
        }
    }

    [[nodiscard]] std::string text() const {
        CTable controls("struct control", "controls", "{0, 0, 0, 0, 0, 0, 0}");
        for (const auto& [members, screens] : screens_of_) {
            Members all = members;
            all.insert(all.begin(), screens);
            controls.add(c_struct(all));
        }
        return c_switch("SLIDERS", sliders_.size() > 0) + c_switch("GROOVES", has_grooves_) +
               format_text("enum {{ control_count = {}, adjusted_count = {} }};\n\n", controls.size(),
                           adjusted_.size()) +
               controls.text() + sliders_.text() + keypads_.text() + adjusted_.text();
    }

private:
    /// The members of the engine's `struct control`, without the first, `screens`. Objects with equal members share a
    /// row.
    using Members = std::vector<std::int64_t>;

    /// What those members say a touch does.
    struct Control {
        int name = 0;
        int place = 0;
        int row = 0;
        int key = 0;
    };

    /// A screenbutton that is given as `data` may lead to any screen, and so has one for each.
    std::vector<Control> controls_for(const layout::Symbol& object) {
        const layout::Symbol& owner = symbols_.owner_of(object);
        Control control{.name = common_.add_name(owner.name_or_id(), meaning_of_control(object)),
                        .row = object.leads_to.value_or(0)};
        if (owner.sent_as == intelligent::ObjectType::slider)
            control.row = sliders_.share(slider_row(owner));
        if (owner.type == "keypad")
            control.row = keypads_.share(keypad_row(owner, common_.texts));
        if (const layout::Symbol* level = symbols_.level_of(owner)) {
            has_grooves_ = true;
            control.place = places_.row_of(*level);
            control.key = object.key == layout::end_key ? layout_engine::key_end : layout_engine::key_slide;
        } else if (!object.key.empty()) {
            control.place = places_.row_of(owner);
            control.key = engine_key_for(object.key);
        }
        if (object.sent_as != intelligent::ObjectType::screenbutton || object.leads_to)
            return {control};
        std::vector<Control> all;
        for (control.row = 0; control.row < count_of(symbols_.screens()); ++control.row)
            all.push_back(control);
        return all;
    }

    Control control_for(const layout::Action& action, const layout::Symbol& button) {
        const layout::Symbol& object = object_of(action, button.screen, symbols_);
        const int place = places_.row_of(object);
        if (action.kind == layout::Action::Kind::submit)
            return {
                common_.add_name(button.name_or_id(), "A button. It gives the number that was entered on its keypad."),
                place, keypads_.share(keypad_row(object, common_.texts)), layout_engine::key_enter};
        const int name = common_.add_name(action.object, "It gives its new number when a button adjusts it.");
        if (adjusted_names_.insert(name).second)
            adjusted_.add(c_struct({common_.add_memory(layout_engine::room_for_adjusted), name}));
        return {name, place, common_.add_stepper(name, action.step, action.object), layout_engine::key_step};
    }

    const layout::SymbolTable& symbols_;
    const Places& places_;
    CommonTables& common_;
    bool has_grooves_ = false;
    std::set<int> adjusted_names_;
    CTable adjusted_{"struct adjusted", "all_adjusted", "{0, 0}"};
    std::map<Members, ScreenBits> screens_of_;
    CTable sliders_{"struct slider", "sliders", "{0, 0, 0, 0, 1, 0}"};
    CTable keypads_{"struct keypad", "keypads", "{0, 0, 0, 0, 0, 0}"};
};

} // namespace

Driver for_layout(const layout::SymbolTable& symbols, const Options& options) {
    const int screens = count_of(symbols.screens());
    if (screens > most_screens)
        throw too_many("screens", most_screens);
    CommonTables common(options, [](std::string_view text) { return to_live_cp437(with_look_alikes(text)); });
    const Places places(symbols, common, options.text_room);
    const Controls controls(symbols, places, common);
    for (int screen = 0; screen < screens; ++screen)
        common.add_screen(symbols.screens()[static_cast<std::size_t>(screen)].name, screen);

    const int passing_id = number_of(symbols.passing_id().value_or(intelligent::ObjectId()));
    const std::string tables =
        format_text("#define SCREEN_COUNT {}\n#define PASSING_ID {}U\n\n#include \"rows.h\"\n\n{}\n{}", screens,
                    passing_id, places.text(), controls.text());
    Driver driver = assemble("intelligent.c", "intelligent",
                             {common.names_text(places.count()), common.tables_text(), tables}, options);
    driver.notes = common.notes();
    return driver;
}

} // namespace idisp::driver
