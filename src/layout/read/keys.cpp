#include "idisp/layout/read/keys.hpp"

#include "idisp/image/convert.hpp"

namespace idisp::layout {
namespace {

std::vector<Key> make_keys() {
    using enum ItemType;
    using enum ValueKind;
    const std::vector<ItemType> labels{label, interactivelabel};
    const std::vector<ItemType> buttons{button, screenbutton};
    const std::vector<ItemType> captioned{label, button, screenbutton};
    const std::vector<ItemType> lettered{label, interactivelabel, button, screenbutton};
    const std::vector<ItemType> scaled{picture, button, screenbutton};
    const std::vector<ItemType> pictured{picture, button, screenbutton, slider};
    return {
        {"type", {}, choice, "What kind of object it is.", 0, 0, item_type_names()},
        {"id",
         {},
         integer,
         "The number in events and texts, unique on its screen. Default: the lowest unused.",
         0,
         65535},
        {"name", {}, text, "A name for scripts and for the C header."},
        {"style", {}, texts, "A style's name, or a list in which later ones win. The object's own keys win over all."},
        {"x", {}, integer, "The left edge.", 0, 65535},
        {"y", {}, integer, "The top edge.", 0, 65535},
        {"width", {}, integer, "The width of the box. Default: that of the image or text.", 0, 65535},
        {"height", {}, integer, "The height of the box. Default: that of the image or text.", 0, 65535},
        {"data", {}, hex, "The object's bytes in hex, sent as they are, in place of its own keys."},
        {"color", {rectangle}, color, "The colour to fill it with."},
        {"color", labels, color, "The colour of the text. Default: black."},
        {"color", {button, screenbutton, slider}, color, "The colour of a generated face or track. Default: blue."},
        {"background", labels, color, "The colour behind the text. Default: none."},
        {"radius", {rectangle}, integer, "The radius of its corners. Default: 0.", 0, 255},
        {"border", {rectangle}, integer, "The width of a line along its inside. Default: 0.", 0, 255},
        {"border_color", {rectangle}, color, "The colour of that line. Default: black."},
        {"text", captioned, text,
         "The text; \\n starts a new line. Without a font, it can have the characters of code page 437."},
        {"font", captioned, texts,
         "A font file, from the layout's folder, or an installed family's name. A list is tried in order for each "
         "character. FILE.ttc#N or FILE.ttc#NAME is one font of a collection."},
        {"size", captioned, integer, "The font's size (its em) in pixels. Default: 16.", 4, 400},
        {"weight", captioned, weight,
         "How thick the font's strokes are: regular (400), bold (700), or 100 to 900. Default: regular.", 100, 900},
        {"align", captioned, choice, "Where the text stands in the width. Default: left, or center on a button.", 0, 0,
         align_names()},
        {"valign", lettered, choice, "Where the text stands in the height. Default: top, or middle on a button.", 0, 0,
         valign_names()},
        {"align", {picture}, choice, "Where the image stands in the width. Default: left.", 0, 0, align_names()},
        {"valign", {picture}, choice, "Where the image stands in the height. Default: top.", 0, 0, valign_names()},
        {"tint", {picture}, color, "Draw the image's shape in this one colour, with smooth edges."},
        {"chars", {interactivelabel}, integer, "The width in characters to which texts are padded.", 1, 123},
        {"rows",
         {interactivelabel},
         texts,
         "A name for each line. Each takes its own texts, and those that change share a message."},
        {"align", {interactivelabel}, choice, "Where a text stands within chars. Default: left.", 0, 0, align_names()},
        {"overflow",
         {interactivelabel},
         choice,
         "Whether a text that is longer than chars is drawn whole. Default: spill.",
         0,
         0,
         overflow_names()},
        {"sample", {interactivelabel}, texts, "A text for previews, or a list with one for each row."},
        {"color", {bar}, color, "The colour of the filled part. Default: blue."},
        {"background", {bar}, color, "The colour of the empty part. Default: silver."},
        {"min", {bar}, number, "The number at which it is empty. Default: 0."},
        {"max", {bar}, number, "The number at which it is full. Default: 100."},
        {"min",
         {slider},
         number,
         "With min or max, events also carry scaled, which is this at the left end. Default: 0."},
        {"max", {slider}, number, "What scaled is at the right end. Default: 100."},
        {"sample", {bar}, number, "A number for previews."},
        {"scale", labels, integer, "How many times the 5x8 font is enlarged. Default: 1.", 1, 255},
        {"scale", scaled, integer, "How many times the bitmap is enlarged. Default: 1.", 1, 65535},
        {"hspacing", lettered, integer, "Pixels between characters. Default: 1.", 0, 255},
        {"vspacing", lettered, integer, "Pixels between lines. Default: 1.", 0, 255},
        {"image", pictured, text, "A PNG, BMP, JPEG, GIF, WebP or SVG file, from the layout's folder."},
        {"bitmap", pictured, integer, "A bitmap that is on the display already, by number.", 0, 65535},
        {"pressed_image", buttons, text, "The image while it is pressed. Default: the same."},
        {"pressed_bitmap", buttons, integer, "The bitmap while it is pressed. Default: the same.", 0, 65535},
        {"text_x", buttons, integer, "The text's distance from the left edge. Default: centred.", 0, 255},
        {"text_y", buttons, integer, "The text's distance from the top edge. Default: centred.", 0, 255},
        {"text_scale", buttons, integer,
         "How many times the font is enlarged. Default: 1, or 2 on a generated face with room.", 1, 255},
        {"text_color", buttons, color, "The colour of the text. Default: black, or white on a dark generated face."},
        {"radius",
         {button, screenbutton, slider},
         integer,
         "The corner radius of a generated face or track. Default: 8.",
         0,
         255},
        {"target", {screenbutton}, target, "The screen to go to, by name or number.", 0, 255},
        {"resize", pictured, size, "Resize the image to WIDTHxHEIGHT."},
        {"fit", pictured, choice, "How a resized image fills its size. Default: contain.", 0, 0, fit_names()},
        {"dither", pictured, choice, "How colours between RGB565's are shown. Default: none.", 0, 0, dither_names()},
        {"background", pictured, color, "Blend the image's transparency on this colour. Default: none."},
        {"alpha_threshold", pictured, integer, "Alpha under this is transparent. Default: 128.", 0, 255},
        {"key", pictured, color, "Pixels of this colour are transparent."},
    };
}

} // namespace

const Words& align_names() {
    static const Words names{"left", "center", "right"};
    return names;
}

const Words& valign_names() {
    static const Words names{"top", "middle", "bottom"};
    return names;
}

const Words& overflow_names() {
    static const Words names{"spill", "cut"};
    return names;
}

bool Key::belongs_to(ItemType type) const {
    return types.empty() || std::find(types.begin(), types.end(), type) != types.end();
}

const std::vector<Key>& object_keys() {
    static const std::vector<Key> keys = make_keys();
    return keys;
}

const Key* find_key(ItemType type, std::string_view name) {
    for (const Key& key : object_keys())
        if (key.name == name && key.belongs_to(type))
            return &key;
    return nullptr;
}

const Words& key_names(ItemType type) {
    static const std::vector<Words> by_type = [] {
        std::vector<Words> all(item_types().size());
        for (std::size_t i = 0; i < all.size(); ++i)
            for (const Key& key : object_keys())
                if (key.belongs_to(item_types()[i]))
                    all[i].emplace_back(key.name);
        return all;
    }();
    return by_type.at(static_cast<std::size_t>(type));
}

const Words& common_key_names() {
    static const Words names = [] {
        Words common;
        for (const Key& key : object_keys())
            if (key.types.empty())
                common.emplace_back(key.name);
        return common;
    }();
    return names;
}

Words required_keys(ItemType type) {
    switch (type) {
    case ItemType::rectangle:
        return {"width", "height", "color"};
    case ItemType::label:
        return {"text"};
    case ItemType::screenbutton:
        return {"target"};
    case ItemType::bar:
        return {"width", "height"};
    case ItemType::button:
    case ItemType::picture:
    case ItemType::slider:
    case ItemType::interactivelabel:
        break;
    }
    return {};
}

const Words& layout_key_names() {
    static const Words names{"$schema", "firmware", "colors", "styles", "parts", "screens", "bitmaps"};
    return names;
}

const Words& screen_key_names() {
    static const Words names{"name", "background", "objects"};
    return names;
}

const Words& part_key_names() {
    static const Words names{"type", "part", "x", "y", "style"};
    return names;
}

const Words& grid_key_names() {
    static const Words names{"type", "x", "y", "width", "height", "columns", "gap", "style", "objects"};
    return names;
}

const Words& bitmap_key_names() {
    static const Words names{"width", "height", "pixels"};
    return names;
}

} // namespace idisp::layout
