#include "idisp/layout/read/keys.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/json.hpp"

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
        json.add("type", Json::array_of(Words{"integer", "string"}));
        if (key.kind == ValueKind::integer)
            json.add("pattern", "^ *[-+]?([0-9]+|0[xX][0-9A-Fa-f]+) *$");
        json.add("minimum", key.min);
        json.add("maximum", key.max);
        break;
    case ValueKind::number:
        json.add("type", Json::array_of(Words{"number", "string"}));
        json.add("pattern", "^ *-?[0-9.]+ *$");
        break;
    case ValueKind::texts:
        json.add("type", Json::array_of(Words{"string", "array"}));
        json.add("items", Json::object({{"type", "string"}}));
        json.add("minItems", 1);
        break;
    case ValueKind::text:
        string_like("");
        break;
    case ValueKind::color:
        string_like("^(#[0-9A-Fa-f]{3}[Ff]?|#[0-9A-Fa-f]{6}([Ff]{2})?|[Rr][Gg][Bb][Aa]?[(].*[)]|0[xX][0-9A-Fa-f]{1,4}|["
                    "A-Za-z]+)$");
        break;
    case ValueKind::size:
        string_like("^[0-9]+[xX][0-9]+$");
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

Json list_of(std::string_view help, Json item) {
    return Json::object({{"description", help}, {"type", "array"}, {"items", std::move(item)}});
}

Json reference(const std::string& name) {
    return Json::object({{"$ref", "#/definitions/" + name}});
}

Json typed_object(ItemType type) {
    Json properties = Json::object();
    for (const Key& key : object_keys())
        if (key.belongs_to(type))
            properties.add(std::string(key.name), key.types.empty() ? Json(true) : describe(key));
    return closed_object(std::move(properties), required_keys(type));
}

Json any_object() {
    Json common = Json::object();
    for (Key key : object_keys()) {
        if (key.name == "width" || key.name == "height") // which `data` may go with, for a box that is inside out
            key.min = -key.max;
        if (key.types.empty())
            common.add(std::string(key.name), describe(key));
    }
    Json by_type = Json::array();
    for (const std::string& name : item_type_names())
        by_type.push(Json::object({{"if", Json::object({{"properties", Json::object({{"type", any_case({name})}})}})},
                                   {"then", reference(name)}}));
    return Json::object(
        {{"type", "object"},
         {"properties", common},
         {"required", Json::array_of(Words{"type", "x", "y"})},
         {"if", Json::object({{"required", Json::array_of(Words{"data"})}})},
         {"then", Json::object({{"propertyNames", Json::object({{"enum", Json::array_of(common_key_names())}})}})},
         {"else", Json::object({{"allOf", by_type}})}});
}

} // namespace

std::string schema_text() {
    Json definitions = Json::object({{"object", any_object()}});
    for (const ItemType type : item_types())
        definitions.add(name_of(type), typed_object(type));

    const Json screen = closed_object(
        Json::object(
            {{"name", describe({"", {}, ValueKind::text, "A name for screenbuttons, previews and the C header."})},
             {"background", describe({"", {}, ValueKind::color, "The colour to fill the screen with first."})},
             {"objects", list_of("Drawn in order.", reference("object"))}}),
        {});
    const Json side = describe({"", {}, ValueKind::integer, "In pixels.", 1, 65535});
    const Json bitmap =
        closed_object(Json::object({{"width", side},
                                    {"height", side},
                                    {"pixels", describe({"", {}, ValueKind::hex, "RGB565 in hex, in rows."})}}),
                      bitmap_key_names());
    Json screens = list_of("The screens; the display starts on the first.", screen);
    screens.add("minItems", 1);

    Json schema = closed_object(
        Json::object(
            {{"$schema", describe({"", {}, ValueKind::text, "Where editors find this schema."})},
             {"firmware",
              describe({"", {}, ValueKind::choice, "The firmware to compile for.", 0, 0, display::firmware_names()})},
             {"screens", screens},
             {"bitmaps", list_of("Bitmaps 0, 1, ... written out, as decompile leaves them.", bitmap)}}),
        {"screens"});
    schema.add("$schema", "http://json-schema.org/draft-07/schema#");
    schema.add("title", "idisp layout");
    schema.add("definitions", definitions);
    return to_text(schema, JsonStyle::indented) + "\n";
}

} // namespace idisp::layout
