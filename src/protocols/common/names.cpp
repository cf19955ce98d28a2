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

panel::Place place_in(Space space, std::uint32_t number = 0) {
    return {.label = number, .variant = number_of(space)};
}

std::int64_t number_in(const panel::SetText& request) {
    const auto number = to_integer(trim(request.text));
    if (!number)
        throw bad_input(format_text("{} takes a number, and {} is none", quote(request.target), quote(request.text)),
                        "send a whole number, such as 57 or -3");
    return *number;
}

PlaceKind kind_of_source(const panel::Event& event) {
    if (event.kind == panel::EventKind::key)
        return PlaceKind::key;
    return event.kind == panel::EventKind::text ? PlaceKind::text : PlaceKind::value;
}

class NamedFamily final : public panel::Family {
public:
    NamedFamily(std::shared_ptr<const Dialect> inner, PlaceNames names)
        : inner_(std::move(inner)), names_(std::move(names)) {
        for (const auto& [name, place] : names_)
            by_number_[{place.kind, inner_->number_for(place)}] = name;
    }

    [[nodiscard]] std::vector<Bytes> encode(const panel::Request& request) const override {
        return inner_->encode(resolved(request));
    }

    [[nodiscard]] std::vector<panel::FamilyText> prepare(const panel::SetText& request,
                                                         const panel::TextWarning& /*warn*/) const override {
        const panel::Request action = resolved(request);
        Bytes bytes;
        for (const Bytes& frame : inner_->encode(action))
            bytes.insert(bytes.end(), frame.begin(), frame.end());
        return {panel::FamilyText{.place = place_of(action),
                                  .request = request,
                                  .bytes = std::move(bytes),
                                  .action = action,
                                  .is_kept = !std::holds_alternative<panel::ShowPage>(action)}};
    }

    [[nodiscard]] std::optional<panel::Place> place_set_by(const panel::Event& event) const override {
        if (event.kind != panel::EventKind::text && event.kind != panel::EventKind::value)
            return std::nullopt;
        const auto named = names_.find(event.name);
        const auto number = named != names_.end() ? inner_->number_for(named->second) : event.address;
        if (!number)
            return std::nullopt;
        return place_in(event.kind == panel::EventKind::text ? Space::text : Space::value, *number);
    }

    [[nodiscard]] std::unique_ptr<panel::BlockingSession> connect(panel::Link link,
                                                                  panel::EventSink sink) const override;

    [[nodiscard]] const Dialect& inner() const { return *inner_; }

    /// The same request with the display's own places.
    [[nodiscard]] panel::Request resolved(const panel::Request& request) const {
        if (const auto* value = std::get_if<panel::SetValue>(&request))
            return panel::SetValue{look_up_place(value->target, PlaceKind::value).place, value->value};
        const auto* text = std::get_if<panel::SetText>(&request);
        if (text == nullptr)
            return request;
        if (text->target == "page")
            return panel::ShowPage{number_in(*text)};
        if (text->target == "brightness")
            return panel::SetBrightness{parse_int(split(trim(text->text), '%').front(), 0, 100, "the brightness")};
        const NamedPlace target = look_up_place(text->target, PlaceKind::text);
        if (target.kind == PlaceKind::value)
            return panel::SetValue{target.place, number_in(*text)};
        return panel::SetText{target.place, text->text};
    }

    [[nodiscard]] std::string name_of_source(const panel::Event& event, int page) const {
        const auto number = inner_->origin_of(event, page);
        if (!number)
            return {};
        auto found = by_number_.find({kind_of_source(event), *number});
        if (found == by_number_.end() && !event.address) // where keys have no events of their own, they send values
            found = by_number_.find({PlaceKind::key, *number});
        return found != by_number_.end() ? found->second : "";
    }

private:
    [[nodiscard]] NamedPlace look_up_place(const std::string& target, PlaceKind if_unnamed) const {
        if (target.starts_with(number_mark))
            return {.kind = PlaceKind::value, .place = target.substr(1)};
        return place_called(names_, target).value_or(NamedPlace{.kind = if_unnamed, .place = target});
    }

    [[nodiscard]] panel::Place place_of(const panel::Request& action) const {
        if (const auto* text = std::get_if<panel::SetText>(&action))
            return place_in(Space::text, inner_->number_for({PlaceKind::text, text->target}));
        if (const auto* value = std::get_if<panel::SetValue>(&action))
            return place_in(Space::value, inner_->number_for({PlaceKind::value, value->target}));
        return place_in(std::holds_alternative<panel::ShowPage>(action) ? Space::page : Space::brightness);
    }

    std::shared_ptr<const Dialect> inner_;
    PlaceNames names_;
    std::map<std::pair<PlaceKind, std::uint32_t>, std::string> by_number_;
};

/// Follows the page, as some events name only an object on it. The display is taken to start on page 0.
class NamedSession final : public panel::BlockingSession {
public:
    NamedSession(const NamedFamily& family, panel::Link link, panel::EventSink sink)
        : family_(family), sink_(std::move(sink)), link_(link),
          inner_(family.inner().start_session({.port = link.port.name(), .reply_timeout = link.timeout})) {}

    void receive(ByteView bytes) override {
        inner_->receive(bytes, link_.clock.now());
        report_all();
    }
    [[nodiscard]] Time flush_due() const override { return inner_->due(); }
    void flush() override {
        inner_->flush();
        report_all();
    }

    void perform(const panel::Request& request) override {
        inner_->perform(family_.resolved(request), link_.clock.now());
        await_outcome(*inner_, link_.port, link_.clock, [this](panel::Event event) { report(std::move(event)); });
        if (const auto* shown = std::get_if<panel::ShowPage>(&request))
            page_ = static_cast<int>(shown->page);
    }

private:
    void report_all() {
        for (const panel::News& news : inner_->take_news())
            report(std::get<panel::Event>(news));
    }

    void report(panel::Event event) {
        if (event.kind == panel::EventKind::page)
            page_ = event.page.value_or(0);
        event.name = family_.name_of_source(event, page_);
        sink_(std::move(event));
    }

    const NamedFamily& family_;
    panel::EventSink sink_;
    panel::Link link_;
    std::unique_ptr<FramedSession> inner_;
    int page_ = 0;
};

std::unique_ptr<panel::BlockingSession> NamedFamily::connect(panel::Link link, panel::EventSink sink) const {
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

std::unique_ptr<panel::Family> with_names(std::shared_ptr<const Dialect> dialect, PlaceNames names) {
    return std::make_unique<NamedFamily>(std::move(dialect), std::move(names));
}

} // namespace idisp::protocols
