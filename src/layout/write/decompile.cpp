#include "idisp/layout/compile.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/layout/check/checks.hpp"
#include "idisp/layout/write/write.hpp"

#include <set>

namespace idisp::layout {
namespace {

/// Adds an object's own keys. Each returns false if a layout could not say that.
class Describer {
public:
    Describer(Json& json, ObjectType type) : json_(json), type_(type) {}

    bool operator()(const intelligent::RectangleData& data) {
        json_.add("color", to_text(data.color));
        return true;
    }

    bool operator()(const intelligent::PictureData& data) {
        json_.add("bitmap", number_of(data.bitmap));
        json_.add("scale", data.scale);
        return data.scale > 0;
    }

    bool operator()(const intelligent::LabelData& data) {
        const bool spelt = type_ == ObjectType::interactivelabel || add_text(data.text);
        add_style(data.style, "scale", "color");
        if (data.background)
            json_.add("background", to_text(*data.background));
        else if (type_ == ObjectType::interactivelabel)
            json_.add("background", "none");
        return spelt && data.style.scale > 0;
    }

    bool operator()(const intelligent::ButtonData& data) {
        if (data.target)
            json_.add("target", *data.target);
        json_.add("bitmap", number_of(data.bitmap));
        json_.add("pressed_bitmap", number_of(data.pressed_bitmap));
        json_.add("scale", data.scale);
        if (data.text.empty())
            return data.scale > 0;
        const bool spelt = add_text(data.text);
        json_.add("text_x", data.text_offset.x);
        json_.add("text_y", data.text_offset.y);
        add_style(data.style, "text_scale", "text_color");
        return spelt && data.scale > 0 && data.style.scale > 0;
    }

    bool operator()(const intelligent::SliderData& data) {
        json_.add("bitmap", number_of(data.bitmap));
        return true;
    }

private:
    bool add_text(const Bytes& text) {
        json_.add("text", from_cp437(text));
        return std::find(text.begin(), text.end(), 0) == text.end();
    }

    void add_style(const intelligent::TextStyle& style, const char* scale_key, const char* color_key) {
        json_.add(scale_key, style.scale);
        json_.add("hspacing", style.hspacing);
        json_.add("vspacing", style.vspacing);
        json_.add(color_key, to_text(style.color));
    }

    Json& json_;
    ObjectType type_;
};

std::string on_one_line(const Json& object) {
    Words members;
    for (const JsonMember& member : object.members())
        members.push_back(format_text("\"{}\": {}", member.key, to_text(member.value)));
    return "{ " + join(members, ", ") + " }";
}

std::string decompile_screen(const intelligent::Config& config, std::size_t number,
                             const intelligent::Firmware& firmware) {
    Words lines;
    std::set<intelligent::ObjectId> ids;
    for (const intelligent::Object& object : config[number]) {
        const Rect bitmap_box = intelligent::bitmap_fields(object.type).empty() ? Rect{} : object.box;
        const bool lost_target =
            object.type == ObjectType::screenbutton && !object.data.empty() && object.data[0] >= config.size();
        const bool refused = !ids.insert(object.id).second || lost_target ||
                             touch_problem(object, {number, config.size(), lines.size()}, firmware) ||
                             drawing_problem(object, bitmap_box, true, firmware);
        lines.push_back("\n      " + on_one_line(describe_object(object, firmware, refused)));
    }
    return "\n    { \"objects\": [" + join(lines, ",") + (lines.empty() ? "] }" : "\n    ] }");
}

} // namespace

Json describe_object(const intelligent::Object& object, const intelligent::Firmware& firmware, bool raw) {
    Json common = Json::object({{"type", name_of(object.type)},
                                {"id", number_of(object.id)},
                                {"x", object.box.x},
                                {"y", object.box.y},
                                {"width", object.box.width},
                                {"height", object.box.height}});
    const auto data =
        raw || object.box.width < 0 || object.box.height < 0 ? std::nullopt : decode_data(object, firmware);
    if (Json decoded = common; data && std::visit(Describer(decoded, object.type), *data))
        return decoded;
    common.add("data", to_hex(object.data));
    return common;
}

Stored Stored::after(const intelligent::Stream& stream) {
    Stored stored;
    for (const intelligent::Command& command : stream) {
        if (command.verb == intelligent::Verb::delete_bitmaps)
            stored.bitmaps.clear();
        else if (command.verb == intelligent::Verb::bitmap)
            stored.bitmaps.push_back(command.bitmap);
        else if (command.verb == intelligent::Verb::config)
            stored.config = command.config;
    }
    if (stored.config.empty())
        throw bad_input("the stream has no config command, and so no screens",
                        "`idisp config compile` writes streams that have");
    return stored;
}

std::string decompile(const Stored& stored, const intelligent::Firmware* firmware) {
    Words parts;
    if (firmware != nullptr)
        parts.push_back(format_text("  \"firmware\": \"{}\"", firmware->name));
    Words lines;
    for (std::size_t i = 0; i < stored.config.size(); ++i)
        lines.push_back(
            decompile_screen(stored.config, i, firmware != nullptr ? *firmware : intelligent::documented_firmware));
    parts.push_back("  \"screens\": [" + join(lines, ",") + "\n  ]");
    lines.clear();
    for (const Bitmap& bitmap : stored.bitmaps)
        lines.push_back("\n    " + on_one_line(Json::object({{"width", bitmap.width()},
                                                             {"height", bitmap.height()},
                                                             {"pixels", to_hex(encode_raw(bitmap.pixels()))}})));
    if (!lines.empty())
        parts.push_back("  \"bitmaps\": [" + join(lines, ",") + "\n  ]");
    return "{\n" + join(parts, ",\n") + "\n}\n";
}

} // namespace idisp::layout
