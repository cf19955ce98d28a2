#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/live_shape.hpp"
#include "idisp/layout/place/default_faces.hpp"
#include "idisp/layout/place/screen_builder.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/layout/recipe.hpp"
#include "idisp/layout/symbols.hpp"
#include "idisp/layout/types/button.hpp"
#include "idisp/layout/types/live_label.hpp"
#include "idisp/layout/types/table.hpp"
#include "idisp/text/font.hpp"

namespace idisp::layout {
namespace {

constexpr Size keypad_size{240, 300};
constexpr Size smallest_keypad{120, 150};
constexpr int key_gap = 6;
constexpr int themed_key_size = 20;

/// Where the parts of a keypad stand: three columns, and the entry line above four rows of keys.
struct KeyGrid {
    Rect box;
    bool has_point = false;

    [[nodiscard]] Rect cell(int column, int row) const {
        const Size size{std::max(1, (box.width - 2 * key_gap) / 3), std::max(1, (box.height - 4 * key_gap) / 5)};
        return Rect::at({box.x + column * (size.width + key_gap), box.y + row * (size.height + key_gap)}, size);
    }
    /// The point takes the place of the key that erases, which moves up beside the line.
    [[nodiscard]] Rect line() const { return cell(0, 0).unite(cell(has_point ? 1 : 2, 0)); }
    [[nodiscard]] bool fits() const {
        return box.width >= smallest_keypad.width && box.height >= smallest_keypad.height &&
               intelligent::screen_area.contains(box);
    }
    [[nodiscard]] int scale() const { return std::clamp(line().height / 16, 1, 4); }
    [[nodiscard]] int pitch() const { return (Font::cell.width + 1) * scale(); }
    [[nodiscard]] int characters() const { return std::clamp((line().width - 2 * key_gap) / pitch(), 1, 40); }
};

class KeypadShape final : public LabelShape {
public:
    KeypadShape(EntryRules rules, int characters) : rules_(rules) {
        room = {characters, 1};
        chars = characters;
        align = Align::end;
        expects_long_texts = true;
    }

    [[nodiscard]] panel::Keeps keeps() const override { return panel::Keeps::entry; }

    [[nodiscard]] Recipe recipe() const override {
        Recipe recipe = LabelShape::recipe();
        recipe.kind = Recipe::Kind::keypad;
        recipe.entry = rules_;
        return recipe;
    }

    /// A script's text replaces what was being typed.
    [[nodiscard]] std::string remember(const panel::Value& value, panel::Kept& kept, Time /*now*/) const override {
        kept.text.clear();
        return value.text;
    }

    [[nodiscard]] Press press(const std::string& key, panel::Kept& kept) const override {
        std::string& entry = kept.text;
        if (key == "enter")
            return enter(std::exchange(entry, {}));
        const std::size_t point = entry.find('.');
        const bool has_point = point != std::string::npos;
        const bool has_room = count_of(entry) < std::min(EntryRules::most_digits, room.width) &&
                              (!has_point || static_cast<int>(entry.size() - point) <= rules_.decimals);
        if (key == "erase")
            entry = entry.substr(0, entry.empty() ? 0 : entry.size() - 1);
        else if (key == "point" && !has_point && has_room)
            entry += entry.empty() ? "0." : ".";
        else if (key != "point" && has_room)
            entry += key;
        return {.shown = rules_.is_secret ? std::string(entry.size(), '*') : entry};
    }

private:
    /// An entry that is out of range is answered with the range. Only a secret keeps its leading zeros.
    [[nodiscard]] Press enter(std::string entry) const {
        if (entry.empty())
            return {};
        if (entry.ends_with('.'))
            entry.pop_back();
        const double number = to_decimal(entry).value_or(0);
        if (number < rules_.min.value_or(number) || number > rules_.max.value_or(number))
            return {.shown = rules_.range_in_words()};
        if (rules_.is_secret)
            return {.shown = "", .reported = entry, .is_secret = true};
        while (entry.size() > 1 && entry[0] == '0' && entry[1] != '.')
            entry.erase(0, 1);
        return {.shown = entry, .reported = entry};
    }

    EntryRules rules_;
};

/// An entry line above keys for a number.
struct Keypad : Details {
    EntryRules rules;
    Button key; ///< How they all look.
    std::string erase_caption = "<";
    Button enter_key;
    Rgba background;

    static Keypad read(KeyReader& keys) {
        const Theme& theme = keys.theme();
        Keypad keypad;
        keypad.rules = {.min = keys.fields().number("min"),
                        .max = keys.fields().number("max"),
                        .decimals = keys.integer("decimals").value_or(0),
                        .is_secret = keys.flag("secret")};
        if (keypad.rules.max && *keypad.rules.max < std::max(0.0, keypad.rules.min.value_or(0)))
            keys.error("max", "no entry could be within this range", R"(raise "max"; a keypad has no minus key)");
        keypad.key.color = keys.color("color").value_or(theme.key);
        keypad.key.text_color = keys.color("text_color").value_or(theme.text_on(keypad.key.color));
        keypad.key.radius = keys.integer("radius").value_or(Theme::control_radius);
        keypad.key.caption = Lettering::read(keys, "");
        if (theme.is_chosen() && !keys.has("size"))
            keypad.key.caption.font_size = themed_key_size;
        if (theme.is_chosen() && !keys.has("font"))
            keypad.erase_caption = "⌫";
        keypad.enter_key = keypad.key;
        keypad.enter_key.color = keys.color("enter_color").value_or(theme.button);
        keypad.enter_key.text_color = theme.text_on(keypad.enter_key.color);
        keypad.background = keys.background().value_or(theme.entry_line);
        keypad.sample = read_sample(keys, KeypadShape(keypad.rules, EntryRules::most_digits));
        return keypad;
    }

    void place(const Item& item, ScreenBuilder& screen) const override {
        const KeyGrid grid{.box = item.box(keypad_size), .has_point = rules.decimals > 0};
        if (!grid.fits())
            return screen.source().error(
                item.at,
                format_text("a keypad cannot be {} at {},{}", to_text(grid.box.size()), grid.box.x, grid.box.y),
                format_text("make it at least {}, and keep it on the 480x320 screen", to_text(smallest_keypad)));
        intelligent::LabelData entry;
        entry.style = {.scale = grid.scale(),
                       .hspacing = grid.scale(),
                       .vspacing = 0,
                       .color = to_rgb565(screen.theme().text_on(background))};
        entry.background = to_rgb565(background);
        const Size room{grid.characters() * grid.pitch(), Font::cell.height * grid.scale()};
        const Rect area = aligned(room, grid.line(), Align::middle, Align::middle);
        screen.add_live_labels(item, area, area, {entry});
        screen.add_rounded_box(item, grid.line(),
                               {.fill = background,
                                .radius = std::min(key.radius, Theme::control_radius),
                                .border = screen.theme().is_chosen() ? 2 : 0,
                                .edge = key.color});
    }

    void describe(const Item& item, const intelligent::Firmware& /*firmware*/, Symbol& symbol) const override {
        const KeyGrid grid{.box = item.box(keypad_size), .has_point = rules.decimals > 0};
        symbol.shape = std::make_shared<KeypadShape>(rules, grid.characters());
        symbol.form =
            format_text("a {}keypad of {} characters and {} decimals from {} to {}", rules.is_secret ? "secret " : "",
                        grid.characters(), rules.decimals, rules.min.value_or(0), rules.max.value_or(1e12));
    }

    [[nodiscard]] std::vector<Item> members(const Item& item) const override {
        const KeyGrid grid{.box = item.box(keypad_size), .has_point = rules.decimals > 0};
        std::vector<Item> all;
        if (!grid.fits())
            return all;
        const auto add = [&](const std::string& name, const std::string& caption, Rect box) {
            Button button = name == "enter" ? enter_key : key;
            button.caption.at = item.at;
            button.text_scale = std::min(grid.scale(), std::max(1, box.width / 16));
            if (button.caption.has_font())
                button.caption.text = caption;
            else
                button.caption.characters = to_bytes(caption);
            all.push_back(own_button(item, name, item.name.empty() ? "" : item.name + "." + name, box, button));
        };
        for (int digit = 1; digit <= 9; ++digit)
            add(std::to_string(digit), std::to_string(digit), grid.cell((digit - 1) % 3, 1 + (digit - 1) / 3));
        add("0", "0", grid.cell(1, 4));
        add("erase", erase_caption, grid.has_point ? grid.cell(2, 0) : grid.cell(0, 4));
        if (grid.has_point)
            add("point", ".", grid.cell(0, 4));
        add("enter", "OK", grid.cell(2, 4));
        return all;
    }
};

} // namespace

std::string EntryRules::range_in_words() const {
    return max ? format_text("{}-{}", min.value_or(0), *max) : format_text(">={}", min.value_or(0));
}

ItemType keypad_type() {
    const Keys keys{
        Key::of(ValueKind::number, "min", "The lowest entry that gives an event."),
        Key::of(ValueKind::number, "max", "The highest entry that gives an event."),
        Key::integer("decimals", 0, 6, "How many digits may follow a point. Default: 0, and no key for it."),
        Key::of(ValueKind::flag, "secret", "The digits are shown as stars. Default: false."),
        Key::color("color", "The colour of the keys. Default: grey."),
        Key::color("text_color", "The colour of their texts. Default: white, or black on light keys."),
        Key::color("enter_color", "The colour of the key that enters. Default: blue."),
        Key::color("background", "The colour of the entry line. Default: nearly black."),
        Key::integer("radius", 0, 255, "The corner radius of the keys. Default: 8."),
        Key::of(ValueKind::reading, "sample", "An entry for previews."),
    };
    return read_as<Keypad>({.name = "keypad",
                            .sent_as = ObjectType::interactivelabel,
                            .keys = keys + Lettering::font_keys() + panel::publish_keys() + panel::device_keys()});
}

} // namespace idisp::layout
