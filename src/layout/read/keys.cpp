#include "idisp/layout/read/keys.hpp"

#include "idisp/layout/item.hpp"
#include "idisp/layout/theme.hpp"

namespace idisp::layout {

const Keys& common_keys() {
    constexpr int largest = 65535;
    static const Keys keys{
        Key::choice("type", item_type_names(), "What kind of object it is."),
        Key::integer("id", 0, largest,
                     "The number in events and texts, unique on its screen. Default: the lowest unused."),
        Key::of(ValueKind::text, "name", "A name for scripts and for the C header."),
        Key::of(ValueKind::texts, "style",
                "A style's name, or a list in which later ones win. The object's own keys win over all."),
        Key::integer("x", 0, largest, "The left edge."),
        Key::integer("y", 0, largest, "The top edge."),
        Key::choice("anchor", anchor_names,
                    "Puts it at this edge or corner of its cell or of the screen, or in the centre. x and y then count "
                    "inwards from there."),
        Key::integer("width", 0, largest, "The width of the box. Default: that of the image or text."),
        Key::integer("height", 0, largest, "The height of the box. Default: that of the image or text."),
        Key::of(ValueKind::hex, "data", "The object's bytes in hex, sent as they are, in place of its own keys."),
    };
    return keys;
}

const Keys& all_keys() {
    static const Keys keys = [] {
        Keys all = common_keys();
        for (const ItemType& type : item_types()) {
            for (const Key& key : type.keys) {
                const auto has_that_name = [&](const Key& known) { return known.name == key.name; };
                if (std::none_of(all.begin(), all.end(), has_that_name))
                    all.push_back(key);
            }
        }
        return all;
    }();
    return keys;
}

const Keys& span_keys() {
    constexpr int most_cells = 32;
    static const Keys keys{Key::integer("colspan", 1, most_cells, "How many of a grid's columns it takes. Default: 1."),
                           Key::integer("rowspan", 1, most_cells, "How many of a grid's rows it takes. Default: 1.")};
    return keys;
}

Words object_type_names() {
    Words types = item_type_names();
    types.insert(types.end(), {"grid", "card", "part"});
    return types;
}

const Keys& container_keys() {
    static const Keys keys{Key::of(ValueKind::text, "part", "The name of one of the layout's parts."),
                           Key::of(ValueKind::members, "with", "What each {name} in the part's texts stands for."),
                           Key::integer("columns", 1, 65535, "The cells in a row. Default: all."),
                           Key::integer("gap", 0, 65535, "The pixels between cells. Default: 0.")};
    return keys;
}

const Keys& screen_keys() {
    static const Keys keys{Key::of(ValueKind::text, "name", "A name for screenbuttons, previews and the C header."),
                           Key::color("background", "The colour to fill the screen with first.")};
    return keys;
}

Keys layout_keys() {
    return Keys{Key::choice("firmware", intelligent::firmware_names(), "The firmware to compile for.")} +
           Theme::keys() + Keys{panel::identity_key()};
}

} // namespace idisp::layout
