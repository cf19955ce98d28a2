#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/common/names.hpp"
#include "idisp/serial/port.hpp"

namespace idisp::protocols {

Keys names_file_keys(const Words& protocols) {
    return {
        Key::choice("protocol", protocols, "The kind of display."),
        Key::integer("baud", lowest_baud, highest_baud, "The baud rate, unless --baud is given. Default: 115200."),
        Key::of(ValueKind::reading, "codepage", "The encoding of texts, unless --codepage is given. Not for WINSTAR."),
        Key::of(ValueKind::texts, "pages", "Nextion: the names of the project's pages, in their order."),
        Key::of(ValueKind::flag, "crc", "DWIN: whether the project has its CRC turned on. Default: false."),
        Key::choice("byte_order", byte_order_names,
                    "WINSTAR: the order of numbers and text, unless --byte-order is given. Default: little."),
        panel::identity_key(),
    };
}

void refuse_foreign_keys(const Fields& fields, const Dialect& dialect) {
    for (const std::string& key : keys_of_some_displays)
        if (fields.has(key) && !dialect.traits().takes(key))
            fields.source().error(fields.at(key), format_text("\"{}\" has no use on this display", key),
                                  "leave it out");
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
    static const Keys id{
        Key::integer("id", 0, 255, "Nextion: its component's id. It is read when the display reports its release."),
    };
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
        Key::integer("bits", 16, 32, "DWIN: the size of its variable, 16 or 32. Default: 16, and 32 for a float."),
        Key::of(ValueKind::readings_by_name, "states",
                "The number of each state that a text can name. * is for any other text."),
        Key::of(ValueKind::number, "min",
                "An entry below this, as the display shows it, gives no event and is undone."),
        Key::of(ValueKind::number, "max", "The same for an entry above this."),
        Key::integer("bit", 0, 63, "It is only this bit of the variable, and is on or off. The lowest is 0."),
    };
    static const Keys text{
        Key::integer("chars", 1, 1000,
                     "Its room in bytes. On a Nextion that is its txt_maxl, by default 10. A DWIN needs it."),
        Key::of(ValueKind::text, "format", "How numbers are shown, such as %.1f kW."),
        Key::of(ValueKind::readings_by_name, "states",
                "What it says in each state that a text can name. * is for any other text, which {value} stands for."),
        Key::of(ValueKind::text, "placeholder", "What it says while it has no value."),
    };
    static const Keys graph{
        Key::integer("points", 1, 1024, "How many it has in the project. Default: 200, but a TOPWAY needs it."),
        Key::of(ValueKind::number, "min", "The number that becomes the lowest point, which is 0. Not for TOPWAY."),
        Key::of(ValueKind::number, "max", "The number that becomes the highest, which on a Nextion is 255."),
        Key::of(ValueKind::number, "every",
                "A point is the mean of this many seconds. Default: each value is a point."),
    };
    static const std::array<Keys, place_kinds.size()> all{
        place("value", "A number's address, PAGE:OBJECT or PAGE.COMPONENT.") + number + value + id + feed +
            panel::publish_keys({"a state"}),
        place("text", "A string's address, PAGE:OBJECT or PAGE.COMPONENT.") + text + id + feed +
            panel::publish_keys({"a state"}),
        place("key", "The numbers of its page and of itself, as PAGE:ID. On a DWIN, ADDRESS=NUMBER.") +
            panel::publish_keys(panel::key_phases) + panel::adjust_keys() + panel::device_keys(),
        place("graph", "A graph's address, PAGE:ID:CHANNEL on a Nextion, or a DWIN's channel.") + graph + number +
            feed};
    return all.at(static_cast<std::size_t>(kind));
}

} // namespace idisp::protocols
