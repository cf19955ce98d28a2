#include "idisp/layout/types/looks.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/layout/read/key_reader.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/panel/number.hpp"

#include <cmath>

namespace idisp::layout {
namespace {

/// Each is an object on the screen.
constexpr std::size_t most_looks = 32;

Look read_look(const Fields& fields, std::string name) {
    Look look{.name = std::move(name)};
    const std::string usual_text(look.name == panel::any_other_state ? panel::value_mark : look.name);
    look.text = fields.parsed("text", as_it_is).value_or(usual_text);
    look.color = fields.parsed("color", parse_color);
    look.background = fields.parsed("background", parse_color);
    return look;
}

void read_states(KeyReader& keys, const Words& allowed, Looks& looks) {
    Source& source = keys.fields().source();
    const auto* states = keys.fields().find("states")->as<Json::Object>();
    if (states == nullptr || states->empty() || states->size() > most_looks)
        return keys.error("states", format_text(R"("states" must be an object with 1 to {} states)", most_looks),
                          R"(write it as {"ok": {"color": "lime"}})");
    for (const JsonMember& state : *states) {
        const Fields fields(source, state.value, "a state");
        fields.allow(allowed);
        source.attempt(state.key_offset, [&] {
            looks.further.push_back(read_look(fields, panel::parse_state_name(state.key, looks.names())));
        });
    }
}

void read_thresholds(KeyReader& keys, Words allowed, Looks& looks) {
    const auto* list = keys.fields().find("thresholds")->as<Json::Array>();
    if (list == nullptr || list->empty() || list->size() > most_looks)
        return keys.error("thresholds", format_text(R"("thresholds" must be a list of 1 to {})", most_looks),
                          R"(write it as [{"from": 80, "color": "red"}])");
    std::erase(allowed, "text");
    allowed.emplace_back("from");
    std::map<double, Look> rising;
    for (const Json& threshold : *list) {
        const Fields fields(keys.fields().source(), threshold, "a threshold");
        fields.allow(allowed);
        fields.require("from");
        const std::optional<double> from = fields.number("from");
        Look look = read_look(fields, format_text("from {}{}", from < 0 ? "minus " : "", std::abs(from.value_or(0))));
        look.from = from;
        if (from && !rising.emplace(*from, look).second)
            fields.source().error(fields.at("from"), format_text("two thresholds start at {}", *from), "remove one");
    }
    for (const auto& [from, look] : rising)
        looks.further.push_back(look);
}

} // namespace

Key Looks::states_key() {
    return Key::of(ValueKind::states, "states",
                   "The states that a text can name, each with its look. * is for any other text, which {value} in a "
                   "label's text stands for.");
}

Key Looks::thresholds_key() {
    return Key::of(ValueKind::thresholds, "thresholds",
                   "A list of colours. Each is used for numbers of at least its from.");
}

Looks Looks::read(KeyReader& keys, const Words& allowed) {
    Looks looks;
    if (keys.has("states"))
        read_states(keys, allowed, looks);
    if (keys.has("thresholds"))
        read_thresholds(keys, allowed, looks);
    return looks;
}

Words Looks::names() const {
    Words all;
    for (const Look& look : further)
        all.push_back(look.name);
    return all;
}

Words Looks::state_names() const {
    Words all;
    for (const Look& look : further)
        if (!look.from)
            all.push_back(look.name);
    return all;
}

std::optional<int> Looks::find_state(std::string_view text) const {
    const auto state = panel::find_state(state_names(), text);
    return state ? std::optional(static_cast<int>(*state) + 1) : std::nullopt;
}

std::optional<int> Looks::state_for(std::string_view text) const {
    const std::optional<int> named = find_state(text);
    const bool is_for_thresholds = !further.empty() && !has_only_states() && panel::read_number(text);
    return named || is_for_thresholds || panel::means_no_value(text) ? named : find_state(panel::any_other_state);
}

int Looks::for_number(double number) const {
    int found = 0;
    for (int look = 1; look <= count_of(further); ++look)
        if (const std::optional<double> from = at(look).from; from && number >= *from)
            found = look;
    return found;
}

int Looks::for_text(const LiveText& live) const {
    if (const auto state = state_for(live.text))
        return *state;
    if (further.empty() || panel::means_no_value(live.text))
        return 0;
    if (has_only_states())
        throw panel::no_such_state(state_names(), {live.name, std::string(live.text)});
    const std::optional<double> number = panel::read_number(live.text);
    return number ? for_number(*number) : 0;
}

std::vector<intelligent::LabelData> Looks::labels_like(const intelligent::LabelData& plain, bool has_own_color,
                                                       const Theme& theme) const {
    std::vector<intelligent::LabelData> labels{plain};
    for (const Look& look : further) {
        intelligent::LabelData label = plain;
        if (look.background)
            label.background = to_rgb565(*look.background);
        if (look.color)
            label.style.color = to_rgb565(*look.color);
        else if (look.background && (!has_own_color || label.background == label.style.color))
            label.style.color = to_rgb565(theme.text_on(*look.background));
        labels.push_back(label);
    }
    return labels;
}

std::string Looks::in_words() const {
    Words words;
    for (const Look& look : further)
        words.push_back(look.text == look.name ? look.name : format_text("{} as {}", look.name, quote(look.text)));
    return words.empty() ? "" : format_text(" ({})", join(words, ", "));
}

} // namespace idisp::layout
