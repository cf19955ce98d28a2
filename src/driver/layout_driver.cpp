#include "engine_kinds.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/driver/engine.hpp"
#include "idisp/driver/places.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace idisp::driver {
namespace {

/// The engine's `struct slider`. It has the fewest decimals that give each of the slider's steps exactly, or
/// else as many as fit in an event.
std::string slider_row(const layout::Symbol& slider) {
    const layout::SliderScale scale = slider.slider.value_or(layout::SliderScale());
    const layout::Range range = scale.range.value_or(layout::Range());
    const double step = (range.max - range.min) / scale.steps;
    const double largest = std::max({std::abs(range.min), std::abs(range.max), std::abs(range.max - range.min)});
    const auto fits = [&](int decimals) { return largest * std::pow(10, decimals) <= 2e9; };
    const auto is_whole = [](double number) {
        return std::abs(number - std::round(number)) <= 1e-9 * std::abs(number);
    };
    if (!fits(0))
        throw bad_input(
            format_text("the range of the slider {} is beyond what an event can hold", quote(slider.name_or_id())),
            R"(keep "min" and "max" within 1e9)");
    int decimals = 0;
    double unit = 1;
    while (decimals < 9 && fits(decimals + 1)) {
        if (is_whole(range.min * unit) && is_whole(step * unit))
            break;
        ++decimals;
        unit *= 10;
    }
    return c_struct({std::llround(range.min * unit), std::llround(step * unit), scale.steps, scale.start(), decimals});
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

/// The tables for all that can be touched.
class Controls {
public:
    Controls(const layout::SymbolTable& symbols, const Places& places, CommonTables& common)
        : places_(places), common_(common) {
        for (const layout::SymbolTable::Screen& screen : symbols.screens()) {
            for (const layout::Symbol& object : screen.objects) {
                common.pass_over(object.publish);
                common.pass_over(object.feeds.front());
                if (!object.takes_touches)
                    continue;
                const layout::Symbol& owner = screen.objects.at(object.owner);
                for (const int row : rows_for(owner, count_of(symbols.screens())))
                    screens_of_[members_for(object, owner, row)] |= ScreenBits{1} << object.screen;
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
        return c_switch("SLIDERS", sliders_.size() > 0) +
               format_text("enum {{ control_count = {} }};\n\n", controls.size()) + controls.text() + sliders_.text() +
               keypads_.text();
    }

private:
    /// The members of the engine's `struct control`, without the first, `screens`. Objects with equal members share a
    /// row.
    using Members = std::vector<std::int64_t>;

    /// The `row` of the engine's `struct control`. A screenbutton that is given as `data` may lead to any screen.
    std::vector<int> rows_for(const layout::Symbol& object, int screen_count) {
        if (object.type == "keypad")
            return {keypads_.share(keypad_row(object, common_.texts))};
        if (object.sent_as == intelligent::ObjectType::slider)
            return {sliders_.share(slider_row(object))};
        if (object.sent_as != intelligent::ObjectType::screenbutton || object.leads_to)
            return {object.leads_to.value_or(0)};
        std::vector<int> screens(static_cast<std::size_t>(screen_count));
        std::iota(screens.begin(), screens.end(), 0);
        return screens;
    }

    /// `owner` is the toggle or the keypad that it is a key of, or else the object itself.
    Members members_for(const layout::Symbol& object, const layout::Symbol& owner, int row) {
        const bool is_a_key = !object.key.empty();
        return {number_of(object.id),
                number_of(object.sent_as),
                common_.add_name(owner.name_or_id(), meaning_of_control(object)),
                is_a_key ? places_.row_of(owner) : 0,
                row,
                is_a_key ? engine_key_for(object.key) : 0};
    }

    const Places& places_;
    CommonTables& common_;
    std::map<Members, ScreenBits> screens_of_;
    CTable sliders_{"struct slider", "sliders", "{0, 0, 0, 0, 0}"};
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
