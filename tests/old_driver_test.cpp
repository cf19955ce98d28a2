// Firmware that was built for one layout meets the screens of a later one.
#include "driver_script.hpp"
#include "idisp/base/bytes.hpp"
#include "idisp/os/descriptor.hpp"
#include "random_panel.hpp"
#include "rig.hpp"

namespace idisp::test {
namespace {

using Readings = std::map<std::string, std::string>;

/// What comes of a driver on a display with the new screens.
struct Trial {
    struct Touch {
        const layout::Symbol* object;
        Words events;
    };

    std::vector<Readings> screens;
    std::vector<Touch> touches;
    int unknown_touches = 0;
};

std::set<std::string> live_names_of(const layout::SymbolTable& symbols) {
    std::set<std::string> names;
    for (std::size_t screen = 0; screen < symbols.screens().size(); ++screen)
        for (const auto& [name, symbol] : symbols.live_symbols_on(screen))
            names.insert(name);
    return names;
}

class NewScreens {
public:
    explicit NewScreens(const layout::Compiled& compiled)
        : targets_(compiled.symbols), rig_(instant(*compiled.firmware)) {
        rig_.device.install(compiled.content, *compiled.firmware, {});
    }

    /// Visits each screen and touches all that is on it. The driver gets a value for each of `names`.
    Trial try_driver(const layout::SymbolTable& built_for, const std::set<std::string>& names) {
        DriverScript script(driver::for_layout(built_for, {}));
        script.set_interval(0s);
        std::vector<std::size_t> value_steps;
        std::vector<std::pair<const layout::Symbol*, std::size_t>> touch_steps;
        for (std::size_t screen = 0; screen < 3; ++screen) {
            for (const std::string& name : names)
                script.set_text(name, "");
            script.wait();
            for (const std::string& name : names)
                script.set_text(name, name.back() % 2 == 0 ? "1" : std::to_string(name.back()));
            value_steps.push_back(script.wait());
            for (const layout::Symbol* object : touchables_on(screen)) {
                script.receive(as_bytes(touch(*object)));
                touch_steps.emplace_back(object, script.wait());
            }
        }

        const std::vector<DriverScript::Step> steps = script.play();
        Trial trial{.screens = {}, .touches = {}, .unknown_touches = steps.back().unknown_touches};
        for (const auto& [object, step] : touch_steps)
            trial.touches.push_back({object, steps[step].events});
        for (std::size_t screen = 0; screen < 3; ++screen) {
            rig_.write(as_text(steps[value_steps[screen]].all_bytes()), sim::Channel::ext);
            trial.screens.push_back(read(screen));
            touch(*touchables_on(screen).back());
        }
        return trial;
    }

private:
    /// The last of them leads to the next screen, and no other leaves this one.
    [[nodiscard]] std::vector<const layout::Symbol*> touchables_on(std::size_t screen) const {
        std::vector<const layout::Symbol*> found;
        const layout::Symbol* way_on = nullptr;
        for (const layout::Symbol& object : targets_.screens().at(screen).objects) {
            if (object.leads_to == static_cast<int>((screen + 1) % 3))
                way_on = &object;
            else if (object.takes_touches && !object.leads_to)
                found.push_back(&object);
        }
        found.push_back(way_on);
        return found;
    }

    std::string touch(const layout::Symbol& object) {
        rig_.device.touch({object.box.x + object.box.width / 2, object.box.y + 5}, rig_.clock.now());
        return rig_.listen(1s, sim::Channel::ext);
    }

    Readings read(std::size_t screen) {
        rig_.frame();
        auto views = rig_.device.screen().read_labels();
        Readings readings;
        for (const auto& [name, symbol] : targets_.live_symbols_on(screen))
            readings[name] =
                symbol.shape->reading(symbol.view([&](intelligent::ObjectId id) { return views[id]; }), symbol.row);
        return readings;
    }

    const layout::SymbolTable& targets_;
    Rig rig_;
};

struct Tally {
    int still_shown = 0;
    int still_heard = 0;
    int unknown = 0;
};

/// The new layout's own driver tells what is right. The old one must do the same, or nothing.
void try_old_driver(int seed, Tally& tally) {
    Random random(seed);
    RandomPanel panel(random);
    const layout::Compiled before = compile(panel.text());
    for (int edit = 0; edit < 10; ++edit)
        panel.edit(random);
    const layout::Compiled after = compile(panel.text());
    INFO("seed ", seed, "\n", before.text, "\n", after.text);

    const std::set<std::string> old_names = live_names_of(before.symbols);
    std::set<std::string> kept_names = live_names_of(after.symbols);
    std::erase_if(kept_names, [&](const std::string& name) { return !old_names.contains(name); });
    const Trial old = NewScreens(after).try_driver(before.symbols, old_names);
    const Trial right = NewScreens(after).try_driver(after.symbols, kept_names);
    const Trial idle = NewScreens(after).try_driver(after.symbols, {});

    for (std::size_t screen = 0; screen < 3; ++screen) {
        for (const auto& [name, reading] : old.screens[screen]) {
            const std::string shown = format_text("{} reads {}", name, reading);
            INFO(shown);
            const bool shows_nothing = reading == idle.screens[screen].at(name);
            CHECK((shows_nothing || reading == right.screens[screen].at(name)));
            tally.still_shown += shows_nothing ? 0 : 1;
        }
    }
    int unheard = 0;
    for (std::size_t i = 0; i < old.touches.size(); ++i) {
        const layout::Symbol* object = old.touches[i].object;
        const Words& events = old.touches[i].events;
        const bool is_unchanged = !before.symbols.find(object->id, object->sent_as).empty();
        INFO("a touch on ", object->name);
        if (!events.empty() || (is_unchanged && !object->leads_to))
            CHECK(join(events, ", ") == join(right.touches[i].events, ", "));
        tally.still_heard += count_of(events);
        unheard += events.empty() && (!is_unchanged || object->leads_to) ? 1 : 0;
    }
    CHECK(old.unknown_touches == unheard);
    CHECK(right.unknown_touches == 0);
    tally.unknown += unheard;
}

TEST_SUITE("driver") {
    TEST_CASE("an old driver on edited screens gives no touch another name, and shows no false value") {
        const int layouts = parse_int(os::variable("IDISP_TEST_LAYOUTS").value_or("6"), 1, 10000, "the count");
        Tally tally;
        for (int seed = 1; seed <= std::max(2, layouts / thinning); ++seed)
            try_old_driver(seed, tally);
        CHECK(std::min({tally.still_shown, tally.still_heard, tally.unknown}) > 0);
    }
}

} // namespace
} // namespace idisp::test
