#include "idisp/protocols/common/name.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

#include <algorithm>

namespace idisp::protocols {
namespace {

SetGraph graph_of(const Name& name, const panel::Value& value) {
    const auto point_for = [&](const std::string& text) {
        return static_cast<std::int16_t>(name.number.to_raw({value.target, text}));
    };
    // Start with a whole graph of gaps, add the points, and keep the end.
    const std::size_t most_points = name.series.most_points;
    std::vector<std::int16_t> points(name.scrolls ? 0 : most_points, point_for(""));
    for (const std::string& point : split(value.text, panel::between_points))
        if (!points.empty() || !panel::means_no_value(point))
            points.push_back(point_for(point));
    points.erase(points.begin(), points.end() - static_cast<std::ptrdiff_t>(std::min(most_points, points.size())));
    return {name.place.spelling, points};
}

SetText text_of(const Name& name, const panel::Value& value) {
    const Words& states = name.wording.state_names;
    if (!states.empty() && !panel::means_no_value(value.text) && !panel::state_for(states, value.text))
        throw no_such_state(states, value);
    return {name.place.spelling, name.wording.words_for(name.feed.scale.applied_to(value)), name.place.room};
}

} // namespace

Request Name::request_for(const panel::Value& value) const {
    if (place.kind == PlaceKind::graph)
        return graph_of(*this, value);
    if (place.kind == PlaceKind::text)
        return text_of(*this, value);
    return SetValue{place.spelling, number.to_raw(value)};
}

std::optional<double> Name::as_shown(std::int64_t raw) const {
    return panel::read_number(
        NumberCoding{.bits = number.bits, .kind = number.kind, .decimals = number.decimals}.to_words(raw));
}

panel::Event Name::in_users_words(panel::Event event) const {
    if (event.value && !number.is_plain()) {
        event.text = number.to_words(own_part(*event.value));
        event.scaled = to_decimal(*event.text);
    } else if (event.text) {
        const Words& texts = wording.state_texts;
        const auto state = std::find(texts.begin(), texts.end(), *event.text);
        if (state != texts.end())
            event.text = wording.state_names.at(static_cast<std::size_t>(state - texts.begin()));
    }
    return event;
}

panel::Project NamesFile::project() const {
    panel::Project project{.pages = pages};
    for (const auto& [spelt, name] : places)
        project.places.emplace(spelt, name.place);
    return project;
}

const Name* find_name(const PlaceNames& names, const std::string& target) {
    if (const auto found = names.find(target); found != names.end())
        return &found->second;
    const bool starts_with_digit = !target.empty() && target[0] >= '0' && target[0] <= '9';
    if (names.empty() || starts_with_digit)
        return nullptr;
    Words known;
    for (const auto& [spelt, name] : names)
        known.push_back(spelt);
    throw panel::UnknownName(Status::bad_input, format_text("the file of names has no {}", quote(target)),
                             suggest(target, known));
}

const Name* find_variable(const PlaceNames& names, const std::string& target) {
    const Name* name = find_name(names, target);
    if (name != nullptr && name->place.kind == PlaceKind::key)
        throw bad_input(format_text("{} is a key, which shows nothing", quote(target)), "name a value or a text");
    return name;
}

} // namespace idisp::protocols
