#include "idisp/layout/read/key_reader.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::layout {
namespace {

std::string with_article(const ItemType& type) {
    const bool starts_with_vowel = contains("aeiou", type.name.substr(0, 1));
    return (starts_with_vowel ? "an " : "a ") + type.name;
}

const ItemType* parse_type(std::string_view text) {
    for (const auto& [guess, meant] : {std::pair{"text", "label"}, {"image", "picture"}, {"rect", "rectangle"}})
        if (lower_case(text) == guess)
            throw bad_input(format_text("unknown type {}", quote(text)), suggest(meant, {meant}));
    // Grids, cards and parts are gone by now, but may be what was meant.
    return &item_types().at(choose(text, object_type_names(), "type"));
}

/// Null after reporting what is wrong.
const ItemType* read_type(Source& source, const Json& json) {
    const Fields fields(source, json, "an object");
    if (!fields.is_object() || fields.has("type"))
        return fields.parsed("type", parse_type).value_or(nullptr);
    for (const JsonMember& member : json.members()) {
        if (closest(member.key, {"type"})) {
            source.error(member.key_offset, format_text("an object has no key {}", quote(member.key)),
                         R"(did you mean "type"?)");
            return nullptr;
        }
    }
    source.error(json.offset(), R"(an object needs "type")", suggest("", item_type_names()));
    return nullptr;
}

void refuse_unknown_keys(const Fields& fields, const ItemType& type) {
    Words allowed = names_of(common_keys());
    if (!fields.has("data"))
        for (const Key& key : type.keys)
            allowed.emplace_back(key.name);
    if (type.sent_as == ObjectType::interactivelabel && fields.has("font") && type.find_key("font") == nullptr) {
        fields.source().error(
            fields.at("font"),
            format_text(
                R"({} cannot have a "font": the display draws its texts itself, and knows only its built-in font)",
                with_article(type)),
            R"(enlarge it with "scale", and put the words that never change in a label beside it)");
        allowed.insert(allowed.end(), {"font", "size", "weight"});
    }
    fields.allow(allowed);
}

void read_common_keys(const KeyReader& keys, Item& item) {
    const Fields& fields = keys.fields();
    fields.require("x");
    fields.require("y");
    const std::optional<int> id = keys.integer("id");
    item.id_given = id.has_value();
    item.id = static_cast<intelligent::ObjectId>(id.value_or(0));
    item.name = keys.parsed("name", parse_name).value_or("");
    item.origin = {keys.integer("x").value_or(0), keys.integer("y").value_or(0)};
    item.anchor = keys.choice<Anchor>("anchor").value_or(Anchor::top_left);
    if (fields.has("data")) { // a stream may have a box that is inside out
        constexpr int largest = 65535;
        item.width = fields.integer("width", -item.origin.x, largest);
        item.height = fields.integer("height", -item.origin.y, largest);
        item.data = fields.parsed("data", parse_hex);
    } else {
        item.width = keys.integer("width");
        item.height = keys.integer("height");
    }
    const Source& source = fields.source();
    item.size_is_own =
        (item.width && !source.is_lent(fields.at("width"))) || (item.height && !source.is_lent(fields.at("height")));
}

std::optional<Action> read_action(const KeyReader& keys) {
    const double by = keys.has("by") ? panel::read_step_size(keys.fields()) : 1;
    if (keys.has("adjust") && keys.has("submit"))
        keys.error("submit", R"(a button cannot have both "adjust" and "submit")", "make it two buttons");
    if (const std::optional<std::string> number = keys.parsed("adjust", parse_name))
        return Action{.kind = Action::Kind::adjust, .object = *number, .at = keys.at("adjust"), .step = {by}};
    if (const std::optional<std::string> keypad = keys.parsed("submit", parse_name))
        return Action{.kind = Action::Kind::submit, .object = *keypad, .at = keys.at("submit")};
    return std::nullopt;
}

/// A device's style may lend a number the payload that is meant for a toggle or a button beside it.
bool has_anothers_payload(const Fields& fields, const Item& item) {
    const bool is_of_no_use = fields["payload"].as<Json::Object>() != nullptr || !fields.has("publish");
    return item.details->limits && is_of_no_use && fields.has("payload") &&
           fields.source().is_lent(fields.at("payload"));
}

} // namespace

std::optional<Item> read_item(Source& source, const Json& json, const ItemContext& context) {
    const ItemType* type = read_type(source, json);
    if (type == nullptr)
        return std::nullopt;
    const std::size_t earlier_errors = source.errors_reported();
    const bool has_data = json.find("data") != nullptr;
    const Fields fields(source, json, with_article(*type) + (has_data ? " with \"data\"" : ""));
    KeyReader keys(fields, *type, context);
    refuse_unknown_keys(fields, *type);

    Item item;
    item.type = type;
    item.at = json.offset();
    item.written_at = source.written_at(json.offset());
    read_common_keys(keys, item);
    if (!has_data)
        for (const std::string& key : type->required)
            fields.require(key);
    if (!has_data && !context.theme.is_chosen())
        for (const std::string& key : type->required_without_theme)
            fields.require(key);
    item.feeds = keys.feeds();
    item.is_urgent = keys.flag("urgent");
    item.action = read_action(keys);
    item.details = type->read(has_data ? nullptr : &keys);
    if (const Key* payload = type->find_key("payload"); payload != nullptr && !has_anothers_payload(fields, item))
        item.publish = panel::read_publish(fields, payload->choices);
    item.broken = source.errors_reported() > earlier_errors;
    if (item.name.empty() && keys.has("source") && !keys.has("rows")) // a value is kept by name
        item.name = item.feeds.front().origin();
    if (!item.broken)
        keys.warn_of_idle_keys();
    return item;
}

} // namespace idisp::layout
