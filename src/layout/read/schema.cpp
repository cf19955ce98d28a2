#include "idisp/layout/read/keys.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"
#include "idisp/layout/item.hpp"
#include "idisp/layout/theme.hpp"
#include "idisp/protocols/common/names.hpp"

#include <set>

namespace idisp::layout {
namespace {

/// JSON Schema's patterns have no flag for ignoring case.
Json any_case(const Words& words) {
    std::string pattern;
    for (const char letter : join(words, "|"))
        pattern += letter >= 'a' && letter <= 'z' ? format_text("[{}{}]", letter, upper_case({&letter, 1}))
                                                  : std::string(1, letter);
    return Json::object({{"type", "string"}, {"pattern", "^(" + pattern + ")$"}});
}

/// One that starts with # or 0x has the right number of digits. Any other word may be the name of one of the layout's
/// own.
constexpr std::string_view color_pattern = "^ *(#([0-9A-Fa-f]{3}){1,2} *$|#([0-9A-Fa-f]{4}){1,2} *$|"
                                           "0[xX]([0-9A-Fa-f]{1,4}|[0-9A-Fa-f]{6}) *$|(?!#|0[xX]| ))";

Json describe(const Key& key);
Json closed_object(Json properties, const Words& required);

/// A state or a threshold.
Json look(const Key& own) {
    return closed_object(Json::object({{std::string(own.name), describe(own)},
                                       {"color", describe(Key::color("", "The colour of the text or the shape."))},
                                       {"background", describe(Key::color("", "The colour behind it."))}}),
                         own.kind == ValueKind::number ? Words{"from"} : Words());
}

Json one_or_list(const Json& one) {
    return Json::Array{one, Json::object({{"type", "array"}, {"items", one}})};
}

Json as_numbers_and_texts(const Words& numbers) {
    Json all = Json::array();
    for (const std::string& number : numbers) {
        all.push(to_integer(number).value_or(0));
        all.push(number);
    }
    return all;
}

Json describe(const Key& key) {
    Json json = Json::object({{"description", key.help}});
    const auto string_like = [&](std::string_view pattern) {
        json.add("type", "string");
        if (!pattern.empty())
            json.add("pattern", pattern);
    };
    switch (key.kind) {
    case ValueKind::integer:
    case ValueKind::target:
    case ValueKind::weight:
        json.add("type", Json::array_of(Words{"integer", "string"}));
        if (key.kind == ValueKind::integer)
            json.add("pattern", "^ *[-+]?([0-9]+|0[xX][0-9A-Fa-f]+) *$");
        json.add("minimum", key.min);
        json.add("maximum", key.max);
        if (!key.choices.empty())
            json.add("enum", as_numbers_and_texts(key.choices));
        break;
    case ValueKind::number:
        json.add("type", Json::array_of(Words{"number", "string"}));
        json.add("pattern", "^ *-?[0-9.]+ *$");
        break;
    case ValueKind::numbers:
        json.add("anyOf", one_or_list(describe(Key::of(ValueKind::number, "", key.help))));
        break;
    case ValueKind::conditions:
        json.add("anyOf", one_or_list(Json::object({{"type", "object"}})));
        break;
    case ValueKind::topics:
        json.add("type", Json::array_of(Words{"string", "object", "array"}));
        json.add("items", Json::object({{"type", Json::array_of(Words{"string", "object", "array"})}}));
        json.add("minItems", 1);
        break;
    case ValueKind::texts_by_name:
        json.add("type", "object");
        json.add("propertyNames", Json::object({{"enum", Json::array_of(key.choices)}}));
        json.add("additionalProperties", Json::object({{"type", "string"}}));
        break;
    case ValueKind::members:
        json.add("type", "object");
        break;
    case ValueKind::payload:
        json.add("type", Json::array_of(key.choices.empty() ? Words{"string"} : Words{"string", "object"}));
        break;
    case ValueKind::texts:
        json.add("type", Json::array_of(Words{"string", "array"}));
        json.add("items", Json::object({{"type", "string"}}));
        json.add("minItems", 1);
        break;
    case ValueKind::reading:
        json.add("type", Json::array_of(Words{"string", "number"}));
        break;
    case ValueKind::readings:
        json.add("type", Json::array_of(Words{"string", "number", "array"}));
        json.add("items", Json::object({{"type", Json::array_of(Words{"string", "number"})}}));
        json.add("minItems", 1);
        break;
    case ValueKind::readings_by_name:
        json.add("type", "object");
        json.add("additionalProperties", Json::object({{"type", Json::array_of(Words{"string", "number", "object"})}}));
        break;
    case ValueKind::text:
        string_like("");
        break;
    case ValueKind::color:
        string_like(color_pattern);
        break;
    case ValueKind::flag:
        json.add("type", "boolean");
        break;
    case ValueKind::states:
        json.add("type", "object");
        json.add("additionalProperties",
                 look(Key::of(ValueKind::text, "text", "What a label says. Default: the state's name.")));
        break;
    case ValueKind::thresholds:
        json.add("type", "array");
        json.add("items", look(Key::of(ValueKind::number, "from", "The lowest number that has these colours.")));
        break;
    case ValueKind::size:
        string_like("^([0-9]+[xX][0-9]*|[xX][0-9]+)$");
        break;
    case ValueKind::hex:
        string_like("^ *([0-9A-Fa-f]{2} *)*$");
        break;
    case ValueKind::choice: // the list is for editors to complete from
        json.add("anyOf", Json::Array{Json::object({{"enum", Json::array_of(key.choices)}}), any_case(key.choices)});
        break;
    }
    return json;
}

Json closed_object(Json properties, const Words& required) {
    return Json::object({{"type", "object"},
                         {"properties", std::move(properties)},
                         {"required", Json::array_of(required)},
                         {"additionalProperties", false}});
}

Json properties_of(const Keys& keys) {
    Json properties = Json::object();
    for (const Key& key : keys)
        properties.add(std::string(key.name), describe(key));
    return properties;
}

Json list_of(std::string_view help, Json item) {
    return Json::object({{"description", help}, {"type", "array"}, {"items", std::move(item)}});
}

Json reference(const std::string& name) {
    return Json::object({{"$ref", "#/definitions/" + name}});
}

Json has_key(const std::string& key) {
    return Json::object({{"required", Json::array_of(Words{key})}});
}

/// A grid or a style can give an object its place, its size and its colour, so the schema cannot ask for those.
Json typed_object(const ItemType& type) {
    Json properties = Json::object();
    for (const Key& key : common_keys())
        properties.add(std::string(key.name), true);
    for (const Key& key : type.keys + span_keys())
        properties.add(std::string(key.name), describe(key));
    Json schema = closed_object(std::move(properties), {});
    schema.add("if", has_key("style")); // which may give the keys that are needed
    schema.add("else", Json::object({{"required",
                                      Json::array_of(type.sent_as == ObjectType::label ? type.required : Words())}}));
    return schema;
}

Json container(const Words& keys, const Words& required) {
    Json own = properties_of(container_keys());
    own.add("objects",
            list_of("In a grid they fill the cells row by row, and null leaves one empty.",
                    Json::object({{"anyOf", Json::Array{Json::object({{"type", "null"}}), reference("object")}}})));
    Json properties = Json::object();
    for (const std::string& key : keys)
        properties.add(key, own.find(key) != nullptr ? *own.find(key) : Json(true));
    for (const Key& key : span_keys())
        properties.add(std::string(key.name), describe(key));
    return closed_object(std::move(properties), required);
}

/// With the values that they may have before parts and grids are replaced.
Keys common_keys_as_written() {
    Keys keys = common_keys();
    for (Key& key : keys) {
        if (key.name == "type")
            key.choices = object_type_names();
        if (key.name == "x" || key.name == "y") // which a part moves
            key.min = -key.max;
        if (key.name == "width" || key.name == "height") // which `data` may go with, for a box that is inside out
            key.min = -key.max;
    }
    return keys;
}

/// A style may be used on any type, so a value need only suit one of the types that have its key.
Json style() {
    Keys keys = common_keys_as_written();
    for (const ItemType& type : item_types())
        keys = keys + type.keys;
    Json properties = Json::object();
    for (const Key& first : all_keys()) {
        Json forms = Json::array();
        std::set<std::string> seen;
        for (Key key : keys) {
            key.help = first.help;
            if (key.name == first.name && seen.insert(to_text(describe(key))).second)
                forms.push(describe(key));
        }
        properties.add(std::string(first.name),
                       seen.size() == 1 ? forms.as<Json::Array>()->front() : Json::object({{"anyOf", forms}}));
    }
    properties.add("columns", true);
    properties.add("gap", true);
    return closed_object(std::move(properties), {});
}

Json table_of(std::string_view help, Json entry) {
    return Json::object({{"description", help}, {"type", "object"}, {"additionalProperties", std::move(entry)}});
}

Json any_object() {
    Json by_type = Json::array();
    for (const std::string& name : object_type_names())
        by_type.push(Json::object({{"if", Json::object({{"properties", Json::object({{"type", any_case({name})}})},
                                                        {"required", Json::array_of(Words{"type"})}})},
                                   {"then", reference(name)}}));
    return Json::object(
        {{"type", "object"},
         {"properties", properties_of(common_keys_as_written())},
         {"if", has_key("data")},
         {"then", Json::object({{"propertyNames",
                                 Json::object({{"enum", Json::array_of(names_of(common_keys() + span_keys()))}})}})},
         {"else", Json::object({{"allOf", by_type}})}});
}

/// A value with a {name} somewhere in it. What it must look like is known only where its part is used.
Json with_parameter() {
    const Json lacks_one = Json::object({{"not", reference("with_parameter")}});
    const auto has_one_in = [&](const char* type, const char* members) {
        return Json::object({{"type", type}, {"not", Json::object({{members, lacks_one}})}});
    };
    const Json text = Json::object({{"type", "string"}, {"pattern", R"(\{[^{}" :]+\})"}});
    return Json::object(
        {{"anyOf", Json::Array{text, has_one_in("array", "items"), has_one_in("object", "additionalProperties")}}});
}

Json named_target() {
    Json kinds = Json::array();
    for (const protocols::PlaceKind kind : protocols::place_kinds) {
        const Keys& keys = protocols::keys_of(kind);
        kinds.push(closed_object(properties_of(keys), {std::string(keys.front().name)}));
    }
    return Json::object({{"oneOf", kinds}});
}

} // namespace

std::string names_schema_text(const Words& protocols) {
    Json properties = Json::object({{"$schema", true}});
    for (const Key& key : protocols::names_file_keys(protocols))
        properties.add(std::string(key.name), describe(key));
    for (const std::string& setting : protocols::setting_names)
        properties.add(setting, closed_object(properties_of(protocols::keys_of_setting(setting)), {}));
    properties.add("targets", table_of("The display's variables, keys and graphs, by name.", named_target()));
    Json schema = closed_object(std::move(properties), {"targets"});
    schema.add("$schema", "http://json-schema.org/draft-07/schema#");
    schema.add("title", "idisp file of names");
    return to_text(schema, JsonStyle::indented) + "\n";
}

std::string schema_text() {
    Json definitions = Json::object({{"object", any_object()}, {"with_parameter", with_parameter()}});
    const Json object_in_part =
        Json::object({{"anyOf", Json::Array{reference("object"), reference("with_parameter")}}});
    for (const ItemType& type : item_types())
        definitions.add(type.name, typed_object(type));
    definitions.add("grid", container(grid_key_names, {"objects"}));
    definitions.add("card", container(card_key_names, {}));
    definitions.add("part", container(part_key_names, {"part"}));

    Json screen_properties = properties_of(screen_keys());
    screen_properties.add("objects", list_of("Drawn in order.", reference("object")));
    const Json screen = closed_object(std::move(screen_properties), {});
    const Json side = describe(Key::integer("", 1, 65535, "In pixels."));
    const Json bitmap =
        closed_object(Json::object({{"width", side},
                                    {"height", side},
                                    {"pixels", describe(Key::of(ValueKind::hex, "", "RGB565 in hex, in rows."))}}),
                      bitmap_key_names);
    Json screens = list_of("The screens; the display starts on the first.", screen);
    screens.add("minItems", 1);

    Json schema = closed_object(
        Json::object({{"$schema", describe(Key::of(ValueKind::text, "", "Where editors find this schema."))},
                      {"firmware", describe(layout_keys().front())},
                      {"theme", describe(Theme::keys().front())},
                      {"accent", describe(Theme::keys().back())},
                      {"mqtt", describe(panel::identity_key())},
                      {"colors", table_of("Colours by name, usable wherever a colour is.",
                                          describe(Key::color("", "A colour.")))},
                      {"styles", table_of("Sets of keys by name, for an object's style.", style())},
                      {"parts", table_of("Lists of objects by name, for use on several screens.",
                                         list_of("Drawn in order.", object_in_part))},
                      {"screens", screens},
                      {"bitmaps", list_of("Bitmaps 0, 1, ... written out, as decompile leaves them.", bitmap)}}),
        {"screens"});
    schema.add("$schema", "http://json-schema.org/draft-07/schema#");
    schema.add("title", "idisp layout");
    schema.add("definitions", definitions);
    return to_text(schema, JsonStyle::indented) + "\n";
}

} // namespace idisp::layout
