#include "idisp/protocols/common/names.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/number.hpp"

#include <algorithm>
#include <cmath>

namespace idisp::protocols {
namespace {

/// Reads the keys of one name. Each problem is reported at its position in the file.
class NameReader {
public:
    NameReader(const Fields& fields, PlaceKind kind, const Words& pages, const Dialect& dialect)
        : fields_(fields), keys_(keys_of(kind)), pages_(pages),
          dialect_(dialect), name_{.place = {.kind = kind, .spelling = ""}} {}

    Name read(const JsonMember& place) {
        Words allowed = names_of(keys_);
        allowed.push_back(place.key); // which may be in any letter case
        fields_.allow(allowed);
        refuse_foreign_keys(fields_, dialect_);
        const PlaceDetails details = read_details();
        const auto locate = [&] {
            name_.place = dialect_.locate(name_.place.kind, panel::text_of(place.value), details);
        };
        if (!fields_.source().attempt(place.value.offset(), locate))
            return name_;
        name_.feed = panel::read_feed(fields_);
        name_.number.scale = name_.feed.scale;
        name_.number.bits = name_.place.bits;
        if (name_.place.kind == PlaceKind::value && fields_.has("bit"))
            read_bit();
        else if (name_.place.kind == PlaceKind::value)
            read_value();
        else if (name_.place.kind == PlaceKind::text)
            read_text();
        else if (name_.place.kind == PlaceKind::graph)
            read_graph(details.points);
        else
            read_key();
        name_.publish = panel::read_publish(fields_, states_with_payloads());
        return name_;
    }

private:
    /// Null if this kind of target has no such key.
    [[nodiscard]] const Key* key(std::string_view wanted) const {
        const auto found = std::find_if(keys_.begin(), keys_.end(), [&](const Key& one) { return one.name == wanted; });
        return found != keys_.end() ? &*found : nullptr;
    }

    /// No value if it is missing or wrong.
    [[nodiscard]] std::optional<int> integer(std::string_view wanted) const {
        const Key* limits = key(wanted);
        return limits != nullptr ? fields_.integer(wanted, limits->min, limits->max) : std::nullopt;
    }

    [[nodiscard]] PlaceDetails read_details() const {
        const int usual_points = dialect_.traits().graphs_scroll ? 200 : 1;
        const bool is_float = lower_case(fields_["as"].string()) == "float";
        return {.pages = &pages_,
                .id = integer("id"),
                .chars = integer("chars"),
                .bits = is_float && !fields_.has("bits") ? 32 : integer("bits"),
                .points = static_cast<std::size_t>(integer("points").value_or(usual_points))};
    }

    void refuse(const Words& keys, std::string_view why) const {
        for (const std::string& useless : keys)
            if (fields_.has(useless))
                fields_.source().error(fields_.at(useless), format_text("\"{}\" has no use {}", useless, why),
                                       "leave it out");
    }

    /// Calls `read` with the value of each state, and returns the states' names.
    Words read_states(const std::function<void(const Json&)>& read) const {
        const std::span<const JsonMember> states = fields_["states"].members();
        if (fields_.has("states") && states.empty())
            fields_.source().error(fields_.at("states"), R"("states" must be an object with at least one state)",
                                   R"(write it as {"off": 0, "on": 1})");
        Words names;
        for (const JsonMember& state : states) {
            fields_.source().attempt(state.key_offset,
                                     [&] { names.push_back(panel::parse_state_name(state.key, names)); });
            fields_.source().attempt(state.value.offset(), [&] { read(state.value); });
        }
        return names;
    }

    [[nodiscard]] const Words& states_with_payloads() const {
        if (name_.place.kind == PlaceKind::key)
            return panel::key_phases;
        return name_.place.kind == PlaceKind::text ? name_.wording.state_names : name_.number.state_names;
    }

    void read_key() {
        name_.adjusts = fields_.parsed("adjust", as_it_is).value_or("");
        name_.by = panel::read_step_size(fields_);
        if (fields_.has("adjust") && fields_["payload"].as<Json::Object>() != nullptr)
            fields_.source().error(fields_.at("payload"), R"(with "adjust", a press and its release are one step)",
                                   "give one text");
    }

    void read_bit() {
        refuse({"as", "states", "decimals", "factor", "offset", "unit", "min", "max"}, "with a bit");
        name_.bit = fields_.integer("bit", 0, name_.place.bits - 1);
        name_.number.state_names = {"on", "off"};
        name_.number.state_numbers = {1, 0};
        const auto state =
            fields_.has("placeholder") ? panel::find_state({"off", "on"}, panel::text_of(fields_["placeholder"])) : 0;
        if (!state)
            fields_.source().error(fields_.at("placeholder"), R"(a bit's "placeholder" must be on or off)",
                                   "all bits of a variable are written together, so none can be kept");
        name_.number.placeholder = state == 1 ? 1 : 0;
    }

    void read_value() {
        NumberCoding& number = name_.number;
        const auto parse_kind = [&](std::string_view word) {
            return static_cast<NumberKind>(choose(word, key("as")->choices, "kind of number"));
        };
        number.kind = fields_.parsed("as", parse_kind).value_or(NumberKind::with_sign);
        number.decimals = integer("decimals").value_or(0);
        number.unit = fields_.parsed("unit", as_it_is).value_or("");
        if (number.kind == NumberKind::floating && number.bits != 32)
            return fields_.source().error(fields_.at("as"),
                                          format_text("a float needs 32 bits, and this variable has {}", number.bits),
                                          "give the place of a 32-bit variable");
        if (number.kind == NumberKind::color || fields_.has("states"))
            refuse({"decimals", "factor", "offset", "unit", "min", "max"}, "with colours or states");
        else if (number.kind == NumberKind::floating)
            refuse({"decimals"}, "with a float");
        number.state_names = read_states([&](const Json& raw) { number.state_numbers.push_back(raw_in(raw)); });
        name_.limits = panel::read_limits(fields_);
        read_placeholder_number();
        if (fields_.has("stale") && !number.placeholder)
            fields_.source().warn(fields_.at("stale"), R"(with "placeholder": "keep", the old number stays)",
                                  "leave out one of the two");
    }

    void read_graph(std::size_t points) {
        name_.scrolls = dialect_.traits().graphs_scroll;
        if (name_.scrolls) {
            name_.number.kind = NumberKind::without_sign;
            read_range();
        } else {
            fields_.require("points");
            refuse({"min", "max"}, "on this display");
        }
        name_.series = {.most_points = points, .every = fields_.seconds("every")};
        name_.number.decimals = integer("decimals").value_or(0);
        name_.number.unit = fields_.parsed("unit", as_it_is).value_or("");
        read_placeholder_number();
        if (!name_.number.placeholder)
            return fields_.source().error(fields_.at("placeholder"), "a graph needs a number for its gaps",
                                          "give one, or leave it out");
        check_sending("points", "");
    }

    /// Stretches the numbers from "min" to "max" over all that a point can be.
    void read_range() {
        if (!fields_.has("min") && !fields_.has("max"))
            return;
        fields_.require("min");
        fields_.require("max");
        refuse({"decimals"}, R"(with "min" and "max")");
        const std::optional<double> lowest = fields_.number("min");
        const std::optional<double> highest = fields_.number("max");
        if (!lowest || !highest)
            return;
        if (*highest <= *lowest)
            return fields_.source().error(fields_.at("max"), R"("max" is not above "min")", "raise it");
        const double stretch = (std::exp2(name_.place.bits) - 1) / (*highest - *lowest);
        panel::Scale& scale = name_.feed.scale;
        scale = {.factor = scale.factor * stretch, .offset = (scale.offset - *lowest) * stretch};
        name_.number.scale = scale;
        name_.number.is_clamped = true;
    }

    /// The numbers of states and placeholders are sent as they are.
    [[nodiscard]] std::int64_t raw_in(const Json& json) const {
        const NumberCoding unscaled{.bits = name_.number.bits, .kind = name_.number.kind};
        const std::string text = panel::text_of(json);
        const std::optional<double> number = panel::read_number(text);
        const bool is_whole = to_integer(trim(text)) || (number && *number == std::round(*number));
        const bool needs_whole = unscaled.kind == NumberKind::with_sign || unscaled.kind == NumberKind::without_sign;
        if (panel::means_no_value(text) || (needs_whole && !is_whole))
            throw bad_input(format_text("{} is not a number that the variable can hold", to_text(json)),
                            R"(give it as it is sent: with "decimals": 1, -999 shows as -99.9)");
        return unscaled.to_raw({"this variable", text});
    }

    void read_placeholder_number() {
        const Json* placeholder = fields_.find("placeholder");
        NumberCoding& number = name_.number;
        number.placeholder = number.usual_placeholder();
        const bool states_have_errors = number.state_names.size() != number.state_numbers.size();
        if (placeholder == nullptr || states_have_errors)
            return;
        const auto* word = placeholder->as<std::string>();
        const auto state = word != nullptr ? panel::find_state(number.state_names, *word) : std::nullopt;
        if (state)
            number.placeholder = number.state_numbers.at(*state);
        else if (word != nullptr && lower_case(*word) == "keep")
            number.placeholder.reset();
        else
            fields_.source().attempt(placeholder->offset(), [&] { number.placeholder = raw_in(*placeholder); });
    }

    void read_text() {
        const auto checked_format = [](std::string_view format) {
            static_cast<void>(panel::NumberFormat(format));
            return std::string(format);
        };
        panel::Wording& wording = name_.wording;
        wording.format = fields_.parsed("format", checked_format);
        wording.placeholder = fields_.parsed("placeholder", as_it_is);
        check_sending("format", "0");
        check_sending("placeholder", "");
        wording.state_names = read_states([&](const Json& state) {
            // A state is a text or, as in a layout, an object that has a "text".
            const Json* text = state.as<Json::Object>() != nullptr ? state.find("text") : &state;
            if (text == nullptr || text->as<std::string>() == nullptr)
                throw bad_input("a state of a text needs a text", R"(write it as {"ok": "Running"})");
            wording.state_texts.push_back(*text->as<std::string>());
            const SetText trial{name_.place.spelling, wording.state_texts.back(), name_.place.room};
            static_cast<void>(dialect_.encode(trial));
        });
    }

    /// If the name has that key, encodes `text` as a trial, so that a mistake shows now and not while the panel runs.
    void check_sending(std::string_view key_to_blame, const std::string& text) const {
        if (fields_.has(key_to_blame))
            fields_.source().attempt(fields_.at(key_to_blame), [&] {
                static_cast<void>(dialect_.encode(name_.request_for({"", text})));
            });
    }

    const Fields& fields_;
    const Keys& keys_;
    const Words& pages_;
    const Dialect& dialect_;
    Name name_;
};

std::string hint_for_missing_kind(std::span<const JsonMember> members) {
    Words kinds;
    for (const PlaceKind kind : place_kinds)
        kinds.emplace_back(keys_of(kind).front().name);
    for (const JsonMember& member : members)
        if (closest(member.key, kinds))
            return suggest(member.key, kinds);
    return R"(write it as {"value": "0x080000"})";
}

} // namespace

std::optional<Name> read_name(Source& source, const JsonMember& target, const Words& pages, const Dialect& dialect) {
    const std::size_t earlier_errors = source.errors_reported();
    const std::span<const JsonMember> members = target.value.members();
    std::vector<std::pair<PlaceKind, const JsonMember*>> places;
    for (const JsonMember& member : members)
        for (const PlaceKind kind : place_kinds)
            if (lower_case(member.key) == keys_of(kind).front().name)
                places.emplace_back(kind, &member);
    if (places.size() != 1) {
        source.error(target.key_offset, R"(a target has one of "value", "text", "key" and "graph")",
                     places.empty() ? hint_for_missing_kind(members) : "keep only one");
        return std::nullopt;
    }
    const auto [kind, place] = places.front();
    const Fields fields(source, target.value, format_text("a {}", keys_of(kind).front().name));
    Name name = NameReader(fields, kind, pages, dialect).read(*place);
    return source.errors_reported() == earlier_errors ? std::optional(std::move(name)) : std::nullopt;
}

} // namespace idisp::protocols
