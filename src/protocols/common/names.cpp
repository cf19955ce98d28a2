#include "idisp/protocols/common/names.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// In front of a place that has no name, this says that it takes a number.
constexpr char number_mark = '#';

/// Places of different kinds can have one number.
enum class Space : std::uint8_t { text, value, page, brightness };

live::Place place_in(Space space, std::uint32_t number = 0) {
    return {.label = number, .variant = number_of(space)};
}

std::int64_t number_in(const live::SetText& request) {
    const auto number = to_integer(trim(request.text));
    if (!number)
        throw bad_input(format_text("{} takes a number, and {} is none", quote(request.target), quote(request.text)),
                        "send a whole number, such as 57 or -3");
    return *number;
}

PlaceKind kind_of_source(const live::Event& event) {
    if (event.kind == live::EventKind::key)
        return PlaceKind::key;
    return event.kind == live::EventKind::text ? PlaceKind::text : PlaceKind::value;
}

class NamedFamily final : public live::Family {
public:
    NamedFamily(std::unique_ptr<live::Commands> inner, PlaceSpelling spelling, PlaceNames names)
        : inner_(std::move(inner)), spelling_(spelling), names_(std::move(names)) {
        for (const auto& [name, place] : names_)
            by_number_[{place.kind, spelling_.number(place)}] = name;
    }

    [[nodiscard]] std::vector<Bytes> encode(const live::Request& request) const override {
        return inner_->encode(resolved(request));
    }

    [[nodiscard]] std::vector<live::Text> prepare(const live::SetText& request,
                                                  const live::TextWarning& /*warn*/) const override {
        const live::Request action = resolved(request);
        Bytes bytes;
        for (const Bytes& frame : inner_->encode(action))
            bytes.insert(bytes.end(), frame.begin(), frame.end());
        return {live::Text{.place = place_of(action),
                           .request = request,
                           .bytes = std::move(bytes),
                           .action = action,
                           .is_kept = !std::holds_alternative<live::ShowPage>(action)}};
    }

    [[nodiscard]] std::optional<live::Place> place_set_by(const live::Event& event) const override {
        if (event.kind != live::EventKind::text && event.kind != live::EventKind::value)
            return std::nullopt;
        const auto named = names_.find(event.name);
        const auto number = named != names_.end() ? spelling_.number(named->second) : event.address;
        if (!number)
            return std::nullopt;
        return place_in(event.kind == live::EventKind::text ? Space::text : Space::value, *number);
    }

    [[nodiscard]] std::unique_ptr<live::Session> connect(live::Link link, live::EventSink sink) const override;

    [[nodiscard]] const live::Commands& inner() const { return *inner_; }

    /// The same request with the display's own places.
    [[nodiscard]] live::Request resolved(const live::Request& request) const {
        if (const auto* value = std::get_if<live::SetValue>(&request))
            return live::SetValue{look_up(value->target, PlaceKind::value).place, value->value};
        const auto* text = std::get_if<live::SetText>(&request);
        if (text == nullptr)
            return request;
        if (text->target == "page")
            return live::ShowPage{number_in(*text)};
        if (text->target == "brightness")
            return live::SetBrightness{parse_int(split(trim(text->text), '%').front(), 0, 100, "the brightness")};
        const NamedPlace target = look_up(text->target, PlaceKind::text);
        if (target.kind == PlaceKind::value)
            return live::SetValue{target.place, number_in(*text)};
        return live::SetText{target.place, text->text};
    }

    [[nodiscard]] std::string name_of_source(const live::Event& event, int page) const {
        const auto number = spelling_.source(event, page);
        if (!number)
            return {};
        auto found = by_number_.find({kind_of_source(event), *number});
        if (found == by_number_.end() && !event.address) // where keys have no events of their own, they send values
            found = by_number_.find({PlaceKind::key, *number});
        return found != by_number_.end() ? found->second : "";
    }

private:
    [[nodiscard]] NamedPlace look_up(const std::string& target, PlaceKind if_unnamed) const {
        if (target.starts_with(number_mark))
            return {.kind = PlaceKind::value, .place = target.substr(1)};
        return place_called(names_, target).value_or(NamedPlace{.kind = if_unnamed, .place = target});
    }

    [[nodiscard]] live::Place place_of(const live::Request& action) const {
        if (const auto* text = std::get_if<live::SetText>(&action))
            return place_in(Space::text, spelling_.number({PlaceKind::text, text->target}));
        if (const auto* value = std::get_if<live::SetValue>(&action))
            return place_in(Space::value, spelling_.number({PlaceKind::value, value->target}));
        return place_in(std::holds_alternative<live::ShowPage>(action) ? Space::page : Space::brightness);
    }

    std::unique_ptr<live::Commands> inner_;
    PlaceSpelling spelling_;
    PlaceNames names_;
    std::map<std::pair<PlaceKind, std::uint32_t>, std::string> by_number_;
};

/// Follows the page, as some events name only an object on it. The display is taken to start on page 0.
class NamedSession final : public live::Session {
public:
    NamedSession(const NamedFamily& family, live::Link link, live::EventSink sink)
        : family_(family), sink_(std::move(sink)),
          inner_(family.inner().connect(link, [this](live::Event event) { report(std::move(event)); })) {}

    void receive(ByteView bytes) override { inner_->receive(bytes); }
    [[nodiscard]] Time flush_due() const override { return inner_->flush_due(); }
    void flush() override { inner_->flush(); }

    void perform(const live::Request& request) override {
        inner_->perform(family_.resolved(request));
        if (const auto* shown = std::get_if<live::ShowPage>(&request))
            page_ = static_cast<int>(shown->page);
    }

private:
    void report(live::Event event) {
        if (event.kind == live::EventKind::page)
            page_ = event.page.value_or(0);
        event.name = family_.name_of_source(event, page_);
        sink_(std::move(event));
    }

    const NamedFamily& family_;
    live::EventSink sink_;
    std::unique_ptr<live::Session> inner_;
    int page_ = 0;
};

std::unique_ptr<live::Session> NamedFamily::connect(live::Link link, live::EventSink sink) const {
    return std::make_unique<NamedSession>(*this, link, std::move(sink));
}

} // namespace

std::optional<NamedPlace> place_called(const PlaceNames& names, const std::string& target) {
    const auto found = names.find(target);
    if (found != names.end() && found->second.kind == PlaceKind::key)
        throw bad_input(format_text("{} is a key, which shows nothing", quote(target)), "name a value or a text");
    if (found != names.end())
        return found->second;
    if (names.empty() || (!target.empty() && target[0] >= '0' && target[0] <= '9'))
        return std::nullopt;
    Words known;
    for (const auto& [name, place] : names)
        known.push_back(name);
    throw bad_input(format_text("the file of names has no {}", quote(target)), suggest(target, known));
}

std::unique_ptr<live::Family> with_names(std::unique_ptr<live::Commands> commands, PlaceSpelling spelling,
                                         PlaceNames names) {
    return std::make_unique<NamedFamily>(std::move(commands), spelling, std::move(names));
}

std::optional<live::SetText> as_text_line(const live::Request& request) {
    if (const auto* text = std::get_if<live::SetText>(&request))
        return *text;
    if (const auto* value = std::get_if<live::SetValue>(&request))
        return live::SetText{number_mark + value->target, std::to_string(value->value)};
    if (const auto* page = std::get_if<live::ShowPage>(&request))
        return live::SetText{"page", std::to_string(page->page)};
    if (const auto* brightness = std::get_if<live::SetBrightness>(&request))
        return live::SetText{"brightness", std::to_string(brightness->percent)};
    return std::nullopt;
}

} // namespace idisp::protocols
