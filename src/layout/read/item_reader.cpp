#include "idisp/layout/read/item_reader.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::layout {
namespace {

std::string parse_name(std::string_view name) {
    if (trim(name).empty() || to_integer(name))
        throw bad_input(format_text("{} cannot be a name", quote(name)),
                        "use a word: a number would be taken for an id");
    return compose(name);
}

text::Weight parse_weight(std::string_view word) {
    const std::string name = lower_case(trim(word));
    if (name != "bold" && name != "regular" && name != "normal")
        throw bad_input(format_text("unknown weight {}", quote(word)), R"(give "regular", "bold", or 100 to 900)");
    return name == "bold" ? text::Weight::bold : text::Weight::regular;
}

Bytes to_built_in_font(std::string_view text) {
    try {
        return to_cp437(text);
    } catch (const Error& error) {
        if (contains(text, std::string_view("\0", 1)))
            throw;
        throw bad_input(error.what(), R"(the built-in font lacks it; give the object a "font", such as "DejaVu Sans")");
    }
}

class ItemReader {
public:
    ItemReader(Source& source, const Json& json, ItemType type)
        : source_(source),
          fields_(source, json, with_article(type) + (json.find("data") != nullptr ? " with \"data\"" : "")) {
        item_.type = type;
        item_.at = json.offset();
        item_.written_at = source.written_at(json.offset());
    }

    Item read(const ScreenFinder& find_screen) {
        const std::size_t errors = source_.errors_reported();
        const bool raw = fields_.has("data");
        Words allowed = raw ? common_key_names() : key_names(item_.type);
        if (sent_as(item_.type) == ObjectType::interactivelabel && fields_.has("font")) {
            source_.error(
                fields_.at("font"),
                format_text(
                    R"({} cannot have a "font": the display draws its texts itself, and knows only its built-in font)",
                    with_article(item_.type)),
                R"(enlarge it with "scale", and put the words that never change in a label beside it)");
            allowed.insert(allowed.end(), {"font", "size", "weight"});
        }
        fields_.allow(allowed);
        read_common(raw);
        if (raw) {
            item_.data = fields_.parsed("data", parse_hex);
        } else {
            for (const std::string& key : required_keys(item_.type))
                fields_.require(key);
            read_text();
            read_live();
            read_faces();
            read_target(find_screen);
        }
        item_.broken = source_.errors_reported() > errors;
        if (!raw && !item_.broken)
            warn_of_idle_keys(fields_, item_);
        return std::move(item_);
    }

private:
    static std::string with_article(ItemType type) {
        return (type == ItemType::interactivelabel ? "an " : "a ") + name_of(type);
    }

    void read_common(bool raw) {
        fields_.require("x");
        fields_.require("y");
        const auto id = number("id");
        item_.id_given = id.has_value();
        item_.id = static_cast<display::ObjectId>(id.value_or(0));
        item_.name = read_name(fields_);
        item_.origin = {number("x").value_or(0), number("y").value_or(0)};
        item_.width = raw ? fields_.integer("width", -item_.origin.x, 65535) : number("width");
        item_.height = raw ? fields_.integer("height", -item_.origin.y, 65535) : number("height");
        item_.size_is_own = (item_.width && !source_.is_lent(fields_.at("width"))) ||
                            (item_.height && !source_.is_lent(fields_.at("height")));
    }

    void read_text() {
        if (takes("font") && fields_.has("font")) {
            item_.fonts = each("font", parse_path);
            item_.font_at = fields_.at("font");
            item_.font_size = number("size").value_or(item_.font_size);
            item_.unicode = value("text", compose).value_or("");
        } else {
            item_.text = value("text", to_built_in_font).value_or(Bytes());
            static_cast<void>(number("size"));
        }
        read_weight();
        item_.align = choice<Align>("align");
        item_.valign = choice<Align>("valign");
        item_.radius = number("radius");
        item_.border = number("border").value_or(0);
        item_.border_color = value("border_color", parse_color);
        item_.text_at = fields_.at(takes("sample") ? "sample" : "text");
        item_.color = value("color", parse_color);
        item_.background = takes("background") ? read_background(fields_) : std::nullopt;
        item_.scale = number("scale").value_or(1);
        item_.hspacing = number("hspacing").value_or(1);
        item_.vspacing = number("vspacing").value_or(item_.fonts.empty() ? 1 : 0);
        item_.chars = number("chars");
        item_.text_x = number("text_x");
        item_.text_y = number("text_y");
        item_.text_scale = number("text_scale");
        item_.text_color = value("text_color", parse_color);
    }

    void read_weight() {
        const Json* given = takes("weight") ? fields_.find("weight") : nullptr;
        if (given == nullptr)
            return;
        if (given->as<std::string>() != nullptr && !whole_number(*given))
            item_.weight = value("weight", parse_weight);
        else if (const auto weight = number("weight"))
            item_.weight = static_cast<text::Weight>(*weight);
    }

    void read_live() {
        if (takes("min"))
            read_range();
        if (item_.type == ItemType::bar) {
            const auto sample = fields_.number("sample");
            item_.text = sample ? to_bytes(format_text("{}", *sample)) : Bytes();
        } else if (item_.type == ItemType::interactivelabel) {
            item_.rows = each("rows", parse_name);
            item_.text = to_bytes(
                join(each("sample",
                          [](std::string_view line) { return std::string(as_text(to_cp437(with_look_alikes(line)))); }),
                     "\n"));
            item_.overflow = choice<Overflow>("overflow").value_or(Overflow::spill);
            if (constexpr int most = display::screen_area.height / 8; count_of(item_.rows) > most)
                source_.error(fields_.at("rows"),
                              format_text("there are {} rows, and the screen has room for {}", item_.rows.size(), most),
                              "spread them over several labels");
        }
    }

    void read_range() {
        if (!fields_.has("min") && !fields_.has("max"))
            return;
        const Range range{fields_.number("min").value_or(Range().min), fields_.number("max").value_or(Range().max)};
        if (range.min == range.max)
            source_.error(fields_.at(fields_.has("max") ? "max" : "min"),
                          format_text(R"("min" and "max" are both {})", range.min), "give two different numbers");
        item_.range = range;
    }

    template <typename Parse>
    Words each(std::string_view key, Parse parse) {
        Words parsed;
        for (const Json& text : fields_.strings(key)) {
            try {
                parsed.push_back(parse(*text.as<std::string>()));
            } catch (const Error& error) {
                source_.error(text.offset(), error);
            }
        }
        return parsed;
    }

    template <typename Enum>
    [[nodiscard]] std::optional<Enum> choice(std::string_view key) const {
        return value(key, [&](std::string_view word) {
            return static_cast<Enum>(choose(word, find_key(item_.type, key)->choices, key));
        });
    }

    void read_faces() {
        if (!takes("image"))
            return;
        item_.face = face("image", "bitmap");
        item_.pressed = face("pressed_image", "pressed_bitmap");
        item_.tint = value("tint", parse_color);
        item_.blends = item_.type == ItemType::picture && item_.face.image &&
                       (item_.tint || (item_.face.is_svg() && !item_.background && !fields_.has("alpha_threshold")));
        if (!item_.fonts.empty() && (item_.face.bitmap || item_.pressed.bitmap))
            source_.error(item_.font_at,
                          R"(a text in a "font" cannot be drawn on a "bitmap" that only the display has)",
                          R"(give the "image", or leave out the font)");
        item_.image_options = {value("resize", parse_resize),
                               value("fit", parse_fit).value_or(Fit::contain),
                               value("dither", parse_dither).value_or(Dither::none),
                               item_.background,
                               number("alpha_threshold").value_or(ImageOptions().alpha_threshold),
                               value("key", parse_color)};
        const bool has_face = fields_.has("image") || fields_.has("bitmap");
        if (!has_face && (item_.type == ItemType::picture || item_.pressed.given()))
            fields_.require("image");
        if (item_.face.bitmap && is_touchable(sent_as(item_.type)) && !(fields_.has("width") && fields_.has("height")))
            source_.error(item_.at,
                          format_text("the size of bitmap {} is not known here", number_of(*item_.face.bitmap)),
                          R"(give "width" and "height", which are the area that can be touched)");
    }

    Face face(std::string_view image_key, std::string_view bitmap_key) {
        Face result{value(image_key, parse_path), std::nullopt,
                    fields_.at(fields_.has(image_key) ? image_key : bitmap_key)};
        if (const auto bitmap = number(bitmap_key))
            result.bitmap = static_cast<display::BitmapNumber>(*bitmap);
        if (result.image && result.bitmap)
            source_.error(fields_.at(bitmap_key), format_text(R"("{}" and "{}" are both given)", image_key, bitmap_key),
                          "keep one");
        return result;
    }

    static std::string parse_path(std::string_view text) {
        std::string path(text);
        if (trim(path).empty() || path.find('\0') != std::string::npos)
            throw bad_input(format_text("{} is not a file name", quote(text)), "name a file, from the layout's folder");
        std::replace(path.begin(), path.end(), '\\', '/');
        return path;
    }

    void read_target(const ScreenFinder& find_screen) {
        const Json* target = takes("target") ? fields_.find("target") : nullptr;
        if (target == nullptr)
            return;
        const auto* name = target->as<std::string>();
        const auto position = name != nullptr ? std::nullopt : number("target");
        try {
            if (name != nullptr || position)
                item_.target = static_cast<int>(find_screen(position ? std::to_string(*position) : *name));
        } catch (const Error& error) {
            source_.error(target->offset(), error);
        }
    }

    [[nodiscard]] bool takes(std::string_view key) const { return find_key(item_.type, key) != nullptr; }

    [[nodiscard]] std::optional<int> number(std::string_view name) const {
        const Key* key = fields_.has(name) ? find_key(item_.type, name) : nullptr;
        return key != nullptr ? fields_.integer(name, key->min, key->max) : std::nullopt;
    }

    template <typename Parse>
    auto value(std::string_view key, Parse parse) const -> std::optional<decltype(parse(""))> {
        return fields_.has(key) && takes(key) ? fields_.parsed(key, parse) : std::nullopt;
    }

    Source& source_;
    Fields fields_;
    Item item_;
};

} // namespace

std::optional<Item> read_item(Source& source, const Json& json, const ScreenFinder& find_screen) {
    const Fields fields(source, json, "an object");
    if (fields.is_object() && !fields.has("type")) {
        const auto& members = *json.as<Json::Object>();
        const auto typo = std::find_if(members.begin(), members.end(),
                                       [](const JsonMember& m) { return closest(m.key, {"type"}).has_value(); });
        if (typo != members.end())
            source.error(typo->key_offset, format_text("an object has no key {}", quote(typo->key)),
                         R"(did you mean "type"?)");
        else
            source.error(json.offset(), R"(an object needs "type")", suggest("", item_type_names()));
    }
    const auto type = fields.parsed("type", [](std::string_view text) {
        for (const auto& [guess, meant] : {std::pair{"text", "label"}, {"image", "picture"}, {"rect", "rectangle"}})
            if (lower_case(text) == guess)
                throw bad_input(format_text("unknown type {}", quote(text)), suggest(meant, {meant}));
        Words names = item_type_names();
        names.insert(names.end(), {"grid", "part"}); // which are gone by now, but may be what was meant
        return item_types().at(choose(text, names, "type"));
    });
    if (!type)
        return std::nullopt;
    return ItemReader(source, json, *type).read(find_screen);
}

std::string read_name(const Fields& fields) {
    return fields.parsed("name", parse_name).value_or("");
}

std::optional<Rgba> read_background(const Fields& fields) {
    const auto parse = [](std::string_view text) {
        const std::string word = lower_case(trim(text));
        return word == "none" || word == "transparent" ? std::nullopt : std::optional(parse_color(text));
    };
    return fields.parsed("background", parse).value_or(std::nullopt);
}

Bytes parse_hex(std::string_view text) {
    auto bytes = from_hex(text);
    if (!bytes)
        throw bad_input(format_text("{} is not hex", quote(text)),
                        "write two digits, 0 to 9 and A to F, for each byte");
    return std::move(*bytes);
}

} // namespace idisp::layout
