#include "random_panel.hpp"

namespace idisp::test {
namespace {

std::string random_scale(Random& random) {
    return one_of(random,
                  {"", "", "", R"(, "factor": 0.1)", R"(, "factor": -1.8, "offset": 32.25)", R"(, "offset": 0.005)"});
}

std::string random_thresholds(Random& random) {
    return one_of(random, {"", R"(, "thresholds": [{"from": 80, "color": "red"}])",
                           R"(, "thresholds": [{"from": -0.5, "color": "teal"}, {"from": 33.3, "color": "maroon"}])"});
}

std::string random_range(Random& random) {
    return one_of(random, {"", R"(, "min": -10, "max": 35.5)", R"(, "min": 100, "max": 0)", R"(, "max": 3e9)",
                           R"(, "max": 0.7)"});
}

std::string random_label(Random& random) {
    const std::string states = R"(, "states": {"on": {"text": "Läuft"}, "Alarm": {"background": "red"})";
    const std::string format = one_of(random, {"%d", "%.1f°C", "%+07.2f", "T %-5d|", "% 4.3d%%", "%.0f", "%f"});
    std::string keys = R"("type": "interactivelabel", "background": "yellow")" + random_thresholds(random);
    keys += one_of(random, {"", R"(, "chars": 6)", R"(, "chars": 9, "align": "center")",
                            R"(, "chars": 5, "align": "right", "overflow": "cut")"});
    keys += one_of(random, {"", R"(, "placeholder": "--.-")"});
    const std::string other_state =
        one_of(random, {"", R"(, "*": {"text": "é {value}!", "color": "blue"})", R"(, "*": {"text": "Else"})"});
    keys += one_of(random, {"", "", R"(, "map": {"off": 7.5, "12:30": "alarm", "57%": null})"});
    if (random.one_in(3))
        return keys + states + other_state + "}";
    return keys + random_scale(random) + (random.one_in(3) ? "" : R"(, "format": ")" + format + "\"");
}

/// The keys of a live object that fits in 150x90.
std::string random_live_keys(Random& random) {
    const std::string numeric = random_scale(random) + random_thresholds(random);
    switch (random.between(0, 7)) {
    case 0:
        return R"("type": "bar", "width": 150, "height": )" + one_of(random, {"8", "16", "48"}) + random_range(random) +
               numeric;
    case 1:
        return R"("type": "bar", "direction": "up", "width": 30, "height": 80)" + random_range(random) + numeric;
    case 2:
        return R"("type": "lamp")" + one_of(random, {"", random_thresholds(random)});
    case 3:
        return R"("type": "toggle")" +
               one_of(random, {"", R"(, "source": "s")", R"(, "map": {"alarm": "on", "*": "off"})"});
    case 4:
        return R"("type": "chart", "width": 150)" + random_range(random) + random_scale(random) +
               one_of(random, {"", R"(, "every": 2)"});
    case 5:
        return R"("type": "number", "width": 150, "height": 40, "unit": "°C")" + numeric +
               one_of(random, {"", R"(, "format": "%.1f")", R"(, "format": "%3d", "align": "left")"});
    default:
        return random_label(random);
    }
}

std::string random_slider_range(Random& random) {
    return one_of(random, {"", R"(, "min": -5, "max": 254)", R"(, "max": 254, "step": 1)",
                           R"(, "min": 30, "max": 5, "step": 2.5)"});
}

std::size_t random_index(Random& random, std::size_t size) {
    return static_cast<std::size_t>(random.between(0, static_cast<int>(size) - 1));
}

} // namespace

std::string one_of(Random& random, const Words& choices) {
    return choices.at(random_index(random, choices.size()));
}

RandomPanel::RandomPanel(Random& random) {
    const std::string slider = R"("type": "slider", "height": 44, "width": )" + one_of(random, {"100", "200", "215"});
    for (const int number : {0, 1}) {
        Screen& screen = screens_.at(static_cast<std::size_t>(number));
        for (int cell = 0; cell < 4; ++cell)
            screen.push_back({format_text("v{}", 4 * number + cell),
                              {240 * (cell % 2), 100 * (cell / 2)},
                              random_live_keys(random) + one_of(random, {"", R"(, "stale": 3)"})});
        const std::string label = R"("type": "interactivelabel", "background": "lime", "placeholder": "?", "chars": )";
        screen.push_back(
            {"both",
             {0, 200},
             label + std::to_string(4 + 4 * number) + one_of(random, {"", R"(, "min": -3, "max": 60.25)"})});
        screen.push_back({"press", {380, 200}, R"("type": "button", "text": "P")"});
        screen.push_back({"stop", {260, 200}, R"("type": "button", "text": "S")"});
        screen.push_back(
            {"more",
             {140, 200},
             R"("type": "button", "text": "+", "adjust": )" + one_of(random, {R"("both", "by": -2.5)", R"("both")"})});
        screen.push_back({"dial", {20, 260}, slider + random_slider_range(random)});
    }
    const std::string rules = one_of(random, {R"(, "min": 6, "max": 320)", R"(, "secret": true, "max": 9999)",
                                              R"(, "decimals": 2, "min": 0.5, "max": 99.95)"});
    screens_.back() = {{"pad", {0, 0}, R"("type": "keypad", "width": 200)" + rules},
                       {"send", {240, 200}, R"("type": "button", "text": "Send", "submit": "pad")"},
                       {"", {240, 0}, R"("rows": ["r0", "r1", "r2"], )" + random_label(random)}};
    look_ = one_of(random,
                   {R"("firmware": "spec")", R"("firmware": "2022-05")", R"("firmware": "2022-05", "theme": "light")"});
}

void RandomPanel::edit(Random& random) {
    Screen& screen = screens_.at(random_index(random, screens_.size()));
    if (screen.empty())
        return;
    const auto chosen = screen.begin() + static_cast<std::ptrdiff_t>(random_index(random, screen.size()));
    if (chosen->name == "both" || chosen->name == "pad") // buttons refer to these
        return;
    Object& other = screen.at(random_index(random, screen.size()));
    const bool is_a_cell = chosen->name.starts_with('v');
    switch (random.between(0, 7)) {
    case 0:
        screen.erase(chosen);
        break;
    case 1:
        screen.insert(chosen, {"", {0, 310}, R"("type": "label", "text": "Caption", "scale": 1)"});
        break;
    case 2:
        std::swap(*chosen, other);
        break;
    case 3:
        if (is_a_cell && other.name.starts_with('v'))
            std::swap(chosen->name, other.name);
        break;
    case 4:
        if (!chosen->name.empty())
            chosen->name += "x";
        break;
    case 5:
        std::swap(screens_[1], screens_[2]);
        std::swap(targets_[1], targets_[2]);
        break;
    default:
        if (is_a_cell)
            chosen->keys = random_live_keys(random);
        else if (chosen->name == "dial")
            chosen->at.x = random.between(0, 19);
    }
}

std::string RandomPanel::text() const {
    Words screens;
    for (const Screen& screen : screens_) {
        Screen all;
        for (std::size_t way = 0; way < targets_.size(); ++way)
            if (const int target = targets_.at(way); target != count_of(screens))
                all.push_back({format_text("to{}", way),
                               {240 + 100 * count_of(all), 270},
                               format_text(R"("type": "screenbutton", "target": {}, "text": "Go")", target)});
        all.insert(all.end(), screen.begin(), screen.end());
        Words objects;
        for (const Object& object : all) {
            const std::string name = object.name.empty() ? "" : format_text(R"("name": "{}", )", object.name);
            objects.push_back(
                format_text(R"({{{}"x": {}, "y": {}, {}}})", name, object.at.x, object.at.y, object.keys));
        }
        screens.push_back(R"({"background": "white", "objects": [)" + join(objects, ",\n") + "]}");
    }
    return "{" + look_ + R"(, "screens": [)" + join(screens, ",\n") + "]}";
}

} // namespace idisp::test
