#include "idisp/protocols/common/named_targets.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// In front of a place that has no name, this says that it takes a number.
constexpr char takes_number = '#';

/// Places of different kinds can have one number.
enum class Kind : std::uint8_t { text, value, page, brightness };

panel::Place place_of_kind(Kind kind, std::uint32_t number = 0) {
    return {.label = number, .variant = number_of(kind)};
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

/// No value for the page and the brightness.
std::optional<NamedPlace> look_up(const PlaceNames& names, const std::string& target) {
    if (target == "page" || target == "brightness")
        return std::nullopt;
    if (target.starts_with(takes_number))
        return NamedPlace{.kind = PlaceKind::value, .place = target.substr(1)};
    return place_called(names, target).value_or(NamedPlace{.kind = PlaceKind::text, .place = target});
}

Request resolve(const PlaceNames& names, const panel::Value& line) {
    const std::optional<NamedPlace> named = look_up(names, line.target);
    if (named && named->kind == PlaceKind::value)
        return SetValue{named->place, whole_number_in(line)};
    if (named)
        return SetText{named->place, line.text};
    if (line.target == "page")
        return ShowPage{whole_number_in(line)};
    return SetBrightness{parse_int(split(trim(line.text), '%').front(), 0, 100, "the brightness")};
}

class NamedTargets final : public panel::Targets {
public:
    NamedTargets(std::shared_ptr<const Dialect> dialect, PlaceNames names)
        : dialect_(std::move(dialect)), names_(std::move(names)) {
        for (const auto& [name, place] : names_)
            by_number_[{place.kind, dialect_->number_for(place)}] = name;
    }

    [[nodiscard]] panel::Target find(const std::string& spelt) const override {
        return {.name = name_of_place(place_of(spelt))};
    }

    /// The text's value has no name in it, so it means the same to a panel with other names.
    [[nodiscard]] std::vector<panel::Text> prepare(const panel::Value& value,
                                                   const panel::TextWarning& /*warn*/) const override {
        const Request request = resolve(names_, value);
        panel::Text text{.place = place_of(value.target), .value = line_for(request).value_or(value), .bytes = {}};
        for (const Bytes& frame : dialect_->encode(request))
            append(text.bytes, frame);
        if (const auto* page = std::get_if<ShowPage>(&request))
            text.shows_screen = static_cast<int>(page->page);
        return {text};
    }

    [[nodiscard]] std::optional<Bytes> pack(std::span<const panel::Text> texts) const override {
        return texts.size() == 1 ? std::optional(texts.front().bytes) : std::nullopt;
    }

    [[nodiscard]] std::optional<panel::Touch> identify(const panel::Event& event, int screen) const override {
        panel::Touch touch{event};
        const std::optional<std::uint32_t> number = dialect_->origin_of(event, screen);
        if (!number)
            return touch;
        const PlaceKind kind = kind_of_origin(event);
        auto named = by_number_.find({kind, *number});
        if (named == by_number_.end() && !event.address) // where keys have no events of their own, they send values
            named = by_number_.find({PlaceKind::key, *number});
        if (named != by_number_.end())
            touch.event.name = named->second;
        if (kind != PlaceKind::key)
            touch.typed_over =
                name_of_place(place_of_kind(kind == PlaceKind::text ? Kind::text : Kind::value, *number));
        return touch;
    }

private:
    [[nodiscard]] panel::Place place_of(const std::string& target) const {
        const std::optional<NamedPlace> named = look_up(names_, target);
        if (!named)
            return place_of_kind(target == "page" ? Kind::page : Kind::brightness);
        return place_of_kind(named->kind == PlaceKind::text ? Kind::text : Kind::value, dialect_->number_for(*named));
    }

    std::shared_ptr<const Dialect> dialect_;
    PlaceNames names_;
    std::map<std::pair<PlaceKind, std::uint32_t>, std::string> by_number_;
};

} // namespace

std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, PlaceNames names) {
    return std::make_shared<NamedTargets>(std::move(dialect), std::move(names));
}

std::optional<panel::Value> line_for(const Request& request) {
    if (const auto* text = std::get_if<SetText>(&request))
        return panel::Value{text->target, text->text};
    if (const auto* value = std::get_if<SetValue>(&request))
        return panel::Value{takes_number + value->target, std::to_string(value->value)};
    if (const auto* page = std::get_if<ShowPage>(&request))
        return panel::Value{"page", std::to_string(page->page)};
    if (const auto* brightness = std::get_if<SetBrightness>(&request))
        return panel::Value{"brightness", std::to_string(brightness->percent)};
    return std::nullopt;
}

Request request_in(const panel::Value& line) {
    return resolve({}, line);
}

} // namespace idisp::protocols
