#include "idisp/base/bytes.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::protocols {

Keys names_file_keys(const Words& protocols) {
    return {
        Key::choice("protocol", protocols, "The kind of display."),
        Key::integer("baud", lowest_baud, highest_baud, "The baud rate, unless --baud is given. Default: 115200."),
        Key::of(ValueKind::reading, "codepage", "TOPWAY: the encoding of texts, unless --codepage is given."),
        Key::choice("byte_order", byte_order_names,
                    "WINSTAR: the order of numbers and text, unless --byte-order is given. Default: little."),
        panel::identity_key(),
    };
}

Keys keys_of_setting(std::string_view setting) {
    Keys keys = panel::feed_keys();
    std::erase_if(
        keys, [](const Key& key) { return key.name == "clock" || key.name == "stale" || key.name == "availability"; });
    return keys + (setting == "page" ? panel::publish_keys() : panel::scale_keys());
}

const Keys& keys_of(PlaceKind kind) {
    const auto place = [](std::string_view name, std::string_view help) {
        return Keys{Key::of(ValueKind::reading, name, help)};
    };
    static const Keys feed = panel::feed_keys() + panel::scale_keys();
    static const Keys number{
        Key::integer("decimals", 0, 9, "With 1, the number is sent times ten, and rounded. Default: 0."),
        Key::of(
            ValueKind::reading, "placeholder",
            "What is sent while there is no value, or keep to leave the old number. It is not scaled: with 1 decimal, "
            "-999 shows as -99.9. Default: the lowest number that fits, the highest if unsigned, NaN, or grey."),
        Key::of(ValueKind::text, "unit", "The unit that the display shows. A number in another is no value."),
    };
    static const Keys value{
        Key::choice("as", {"signed", "unsigned", "float", "color"}, "What the project takes it for. Default: signed."),
        Key::of(ValueKind::readings_by_name, "states",
                "The number of each state that a text can name. * is for any other text."),
        Key::of(ValueKind::number, "min",
                "An entry below this, as the display shows it, gives no event and is undone."),
        Key::of(ValueKind::number, "max", "The same for an entry above this."),
        Key::integer("bit", 0, 63, "It is only this bit of the variable, and is on or off. The lowest is 0."),
    };
    static const Keys text{
        Key::of(ValueKind::text, "format", "How numbers are shown, such as %.1f kW."),
        Key::of(ValueKind::readings_by_name, "states",
                "What it says in each state that a text can name. * is for any other text, which {value} stands for."),
        Key::of(ValueKind::text, "placeholder", "What it says while it has no value."),
    };
    static const Keys graph{
        Key::integer("points", 1, 1024, "How many it has in the project."),
        Key::of(ValueKind::number, "every",
                "A point is the mean of this many seconds. Default: each value is a point."),
    };
    static const std::array<Keys, place_kinds.size()> all{
        place("value", "A number's address, or PAGE:OBJECT.") + number + value + feed +
            panel::publish_keys({"a state"}),
        place("text", "A string's address, or PAGE:OBJECT.") + text + feed + panel::publish_keys({"a state"}),
        place("key", "PAGE:KEY, or PAGE:OBJECT.") + panel::publish_keys(panel::key_phases) + panel::adjust_keys() +
            panel::device_keys(),
        place("graph", "TOPWAY: a graph's address.") + graph + number + feed};
    return all.at(static_cast<std::size_t>(kind));
}

} // namespace idisp::protocols
