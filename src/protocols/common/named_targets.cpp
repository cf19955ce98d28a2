#include "idisp/protocols/common/named_targets.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// In front of a place that has no name, these say that it takes a number, or a list of them.
constexpr std::string_view takes_number = "#";
constexpr std::string_view takes_points = "##";

/// Keeps places of different kinds apart, as they can have the same number.
enum class Kind : std::uint8_t { text, value, graph, page, brightness };

panel::Place place_of_kind(Kind kind, std::uint32_t number = 0) {
    return {.label = number, .variant = number_of(kind)};
}

Kind kind_for(PlaceKind kind) {
    if (kind == PlaceKind::graph)
        return Kind::graph;
    return kind == PlaceKind::text ? Kind::text : Kind::value;
}

std::string name_of_place(panel::Place place) {
    return format_text("{}/{}", place.variant, place.label);
}

std::int64_t whole_number_in(const panel::Value& line) {
    const auto number = to_integer(trim(line.text));
    if (!number)
        throw bad_input(format_text("{} takes a number, and {} is none", quote(line.target), quote(line.text)),
                        "send a whole number, such as 57 or -3");
    return *number;
}

PlaceKind kind_of_origin(const panel::Event& event) {
    if (event.kind == panel::EventKind::key)
        return PlaceKind::key;
    return event.kind == panel::EventKind::text ? PlaceKind::text : PlaceKind::value;
}

/// Reads the target as if there were no names, so a name comes out as a text's place. No value for the page and the
/// brightness.
std::optional<NamedPlace> place_in(const std::string& target) {
    if (target == "page" || target == "brightness")
        return std::nullopt;
    if (target.starts_with(takes_points))
        return NamedPlace{.kind = PlaceKind::graph, .place = target.substr(takes_points.size())};
    if (target.starts_with(takes_number))
        return NamedPlace{.kind = PlaceKind::value, .place = target.substr(takes_number.size())};
    return NamedPlace{.kind = PlaceKind::text, .place = target};
}

/// No value for a key.
std::optional<panel::Value> entry_in(const panel::Event& event, const NamedPlace& place) {
    if (place.kind == PlaceKind::value)
        return line_for(SetValue{place.place, event.value.value_or(0)});
    return place.kind == PlaceKind::text ? line_for(SetText{place.place, event.text.value_or("")}) : std::nullopt;
}

class GraphWidget final : public panel::Widget {
public:
    explicit GraphWidget(const Name& name) : name_(name) {}

    [[nodiscard]] panel::Keeps keeps() const override { return panel::Keeps::points; }
    [[nodiscard]] std::string remember(const panel::Value& value, panel::Kept& kept, Time now) const override {
        const auto number = [&] {
            static_cast<void>(name_.number.to_raw(value)); // throws unless it is a number that fits
            return number_in(value).value;
        };
        name_.series.add(value.text, number, kept, now);
        return kept.text;
    }

private:
    const Name& name_;
};

class NamedTargets final : public panel::Targets {
public:
    NamedTargets(std::shared_ptr<const Dialect> dialect, PlaceNames names)
        : dialect_(std::move(dialect)), names_(std::move(names)) {
        for (const auto& [spelt, name] : names_) {
            const std::uint32_t number = dialect_->number_for(name.place);
            by_number_[{name.place.kind, number}] = spelt;
            if (const std::optional<int> page = dialect_->page_of(number))
                pages_.insert(*page);
            add_source(spelt, name.feed);
            if (name.place.kind == PlaceKind::graph)
                graphs_.emplace(spelt, name);
        }
    }

    [[nodiscard]] panel::Target find(const std::string& spelt) const override {
        const Name* name = name_called(spelt);
        if (name == nullptr)
            return {.name = name_of_place(place_of(spelt)), .is_setting = !place_in(spelt)};
        panel::Target target{.name = name_of_place(place_of(name->place)), .stale = name->feed.stale};
        if (name->place.kind == PlaceKind::graph)
            target.widget = &graphs_.at(spelt);
        target.form = {.keeps = target.widget != nullptr ? panel::Keeps::points : panel::Keeps::nothing,
                       .origin = name->feed.origin()};
        return target;
    }

    [[nodiscard]] Words blankable() const override {
        Words found;
        for (const auto& [spelt, name] : names_)
            if (name.can_show_no_value())
                found.push_back(spelt);
        return found;
    }

    [[nodiscard]] bool takes_any_text(const std::string& spelt) const override {
        if (const Name* name = name_called(spelt))
            return name->place.kind == PlaceKind::text && name->wording.state_names.empty();
        const std::optional<NamedPlace> place = place_in(spelt);
        return place && place->kind == PlaceKind::text;
    }

    [[nodiscard]] std::optional<panel::Value> without_names(const panel::Value& value,
                                                            const panel::TextWarning& /*warn*/) const override {
        const Name* name = name_called(value.target);
        return name != nullptr ? line_for(name->request_for(value)) : std::nullopt;
    }

    [[nodiscard]] std::vector<panel::Text> prepare(const panel::Value& value,
                                                   const panel::TextWarning& /*warn*/) const override {
        const Request request = request_in(value);
        panel::Text text{.place = place_of(value.target), .value = value, .bytes = {}};
        for (const Bytes& frame : dialect_->encode(request))
            append(text.bytes, frame);
        if (const auto* page = std::get_if<ShowPage>(&request))
            text.shows_screen = static_cast<int>(page->page);
        return {text};
    }

    [[nodiscard]] std::optional<Bytes> pack(std::span<const panel::Text> texts) const override {
        return texts.size() == 1 ? std::optional(texts.front().bytes) : std::nullopt;
    }

    [[nodiscard]] std::optional<panel::Touch> identify(const panel::Event& event, panel::Screen screen) const override {
        panel::Touch touch{event};
        const std::optional<int> page = screen.is_sure ? screen.number : only_page_for(event, screen.number);
        const std::optional<std::uint32_t> number = page ? dialect_->origin_of(event, *page) : std::nullopt;
        if (!number)
            return touch;
        const PlaceKind kind = kind_of_origin(event);
        if (kind != PlaceKind::key)
            touch.target = name_of_place(place_of_kind(kind_for(kind), *number));
        if (const std::string* spelt = name_at(event, *number)) {
            const Name& name = names_.at(*spelt);
            touch.event = name.in_own_terms(event);
            touch.event.name = *spelt;
            touch.entry = entry_in(event, name.place);
            touch.publish = name.publish;
        }
        return touch;
    }

    [[nodiscard]] std::optional<panel::Value> command_for_screen(int number) const override {
        return pages_.empty() ? std::nullopt : line_for(ShowPage{number});
    }

private:
    /// Null if the place with this number has no name for such an event.
    [[nodiscard]] const std::string* name_at(const panel::Event& event, std::uint32_t number) const {
        auto named = by_number_.find({kind_of_origin(event), number});
        if (named == by_number_.end() && !event.address) // WINSTAR has no key events: its keys send values
            named = by_number_.find({PlaceKind::key, number});
        return named != by_number_.end() ? &named->second : nullptr;
    }

    /// The page on which the event would have a name, or `otherwise` if there is none. No value if there are several.
    [[nodiscard]] std::optional<int> only_page_for(const panel::Event& event, int otherwise) const {
        std::vector<int> found;
        for (const int page : pages_)
            if (const auto number = dialect_->origin_of(event, page); number && name_at(event, *number) != nullptr)
                found.push_back(page);
        if (found.size() > 1)
            return std::nullopt;
        return found.empty() ? otherwise : found.front();
    }

    /// Null for a place as the display knows it, the page and the brightness.
    [[nodiscard]] const Name* name_called(const std::string& target) const {
        const std::optional<NamedPlace> place = place_in(target);
        return place && place->kind == PlaceKind::text ? find_variable(names_, target) : nullptr;
    }

    [[nodiscard]] panel::Place place_of(const NamedPlace& place) const {
        return place_of_kind(kind_for(place.kind), dialect_->number_for(place));
    }

    [[nodiscard]] panel::Place place_of(const std::string& unnamed) const {
        const std::optional<NamedPlace> place = place_in(unnamed);
        if (place)
            return place_of(*place);
        return place_of_kind(unnamed == "page" ? Kind::page : Kind::brightness);
    }

    std::shared_ptr<const Dialect> dialect_;
    PlaceNames names_;
    std::map<std::pair<PlaceKind, std::uint32_t>, std::string> by_number_;
    std::set<int> pages_; ///< Those that have names, if events do not tell their page.
    std::map<std::string, GraphWidget> graphs_;
};

} // namespace

std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, PlaceNames names) {
    return std::make_shared<NamedTargets>(std::move(dialect), std::move(names));
}

std::optional<panel::Value> line_for(const Request& request) {
    if (const auto* text = std::get_if<SetText>(&request))
        return panel::Value{text->target, text->text};
    if (const auto* value = std::get_if<SetValue>(&request))
        return panel::Value{std::string(takes_number) + value->target, std::to_string(value->value)};
    if (const auto* graph = std::get_if<SetGraph>(&request)) {
        Words points;
        for (const std::int16_t point : graph->points)
            points.push_back(std::to_string(point));
        return panel::Value{std::string(takes_points) + graph->target, join(points, {&panel::between_points, 1})};
    }
    if (const auto* page = std::get_if<ShowPage>(&request))
        return panel::Value{"page", std::to_string(page->page)};
    if (const auto* brightness = std::get_if<SetBrightness>(&request))
        return panel::Value{"brightness", std::to_string(brightness->percent)};
    return std::nullopt;
}

Request request_in(const panel::Value& line) {
    const std::optional<NamedPlace> place = place_in(line.target);
    if (!place && line.target == "page")
        return ShowPage{whole_number_in(line)};
    if (!place) {
        const std::string percent = split(trim(line.text), '%').front();
        return SetBrightness{parse_int(percent, 0, 100, "the brightness")};
    }
    if (place->kind == PlaceKind::text)
        return SetText{place->place, line.text};
    if (place->kind == PlaceKind::value)
        return SetValue{place->place, whole_number_in(line)};
    SetGraph graph{.target = place->place, .points = {}};
    for (const std::string& point : split(line.text, panel::between_points))
        graph.points.push_back(static_cast<std::int16_t>(parse_int(point, INT16_MIN, INT16_MAX, "a point")));
    return graph;
}

} // namespace idisp::protocols
