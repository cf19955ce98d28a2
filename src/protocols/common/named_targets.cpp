#include "idisp/protocols/common/named_targets.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {
namespace {

bool is_setting(const std::string& target) {
    return target == "page" || target == "brightness";
}

/// The panel's name for a place. Places of different kinds can be spelt alike.
std::string name_of_place(PlaceKind kind, const std::string& spelling) {
    return format_text("{} {}", keys_of(kind).front().name, spelling);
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
    NamedTargets(std::shared_ptr<const Dialect> dialect, NamesFile file)
        : dialect_(std::move(dialect)), names_(std::move(file.places)), identity_(std::move(file.identity)) {
        for (const auto& [spelt, name] : names_) {
            by_place_[name_of_place(name.place.kind, name.place.spelling)] = spelt;
            if (name.place.page)
                pages_.insert(*name.place.page);
            if (name.place.kind == PlaceKind::key)
                add_device(name.feed.device);
            else
                add_source(spelt, name.feed);
            if (name.place.kind == PlaceKind::graph)
                graphs_.emplace(spelt, name);
        }
    }

    [[nodiscard]] panel::Target find(const std::string& spelt) const override {
        panel::Target target{.name = place_of(spelt), .is_setting = is_setting(spelt), .has_fixed_place = true};
        const Name* name = name_called(spelt);
        if (name == nullptr)
            return target;
        target.feed = &name->feed;
        if (name->place.kind == PlaceKind::graph)
            target.widget = &graphs_.at(spelt);
        target.form = {.keeps = target.widget != nullptr ? panel::Keeps::points : panel::Keeps::nothing,
                       .origin = name->feed.origin()};
        return target;
    }

    [[nodiscard]] panel::Identity identity() const override { return identity_; }

    [[nodiscard]] Words blankable() const override {
        Words found;
        for (const auto& [spelt, name] : names_)
            if (name.can_show_no_value())
                found.push_back(spelt);
        return found;
    }

    [[nodiscard]] bool takes_any_text(const std::string& spelt) const override {
        if (const Name* name = name_called(spelt))
            return name->place.kind == PlaceKind::text &&
                   (name->wording.state_names.empty() || name->wording.shows_other_texts());
        return !is_setting(spelt) && !spelt.starts_with(number_mark);
    }

    [[nodiscard]] std::vector<panel::Text> prepare(const panel::Value& value,
                                                   const panel::TextWarning& /*warn*/) const override {
        const Name* name = name_called(value.target);
        return {text_for(place_of(value.target),
                         name != nullptr ? name->request_for(value) : request_without_names(value))};
    }

    [[nodiscard]] std::optional<Bytes> pack(std::span<const panel::Text> texts) const override {
        return texts.size() == 1 ? std::optional(texts.front().bytes) : std::nullopt;
    }

    [[nodiscard]] std::vector<panel::Touch> identify(const panel::Event& event, panel::Screen screen) const override {
        panel::Touch touch{event};
        const std::optional<int> page = screen.is_sure ? screen.number : only_page_for(event, screen.number);
        const std::optional<std::string> origin = page ? dialect_->origin_of(event, *page) : std::nullopt;
        if (!origin)
            return {touch};
        if (event.kind != panel::EventKind::key)
            touch.target = name_of_place(kind_of_origin(event), *origin);
        if (const std::string* spelt = name_at(event, *origin)) {
            const Name& name = names_.at(*spelt);
            touch.event = name.in_users_words(event);
            touch.event.name = *spelt;
            touch.entry = entry_in(event, name.place);
            touch.publish = name.publish;
            touch.availability = name.feed.device.availability;
        }
        return {touch};
    }

    [[nodiscard]] std::optional<panel::Value> command_for_screen(int number) const override {
        return pages_.empty() ? std::nullopt : std::optional(panel::Value{"page", std::to_string(number)});
    }

private:
    [[nodiscard]] panel::Text text_for(const std::string& place, const Request& request) const {
        panel::Text text{.place = {.variable = place}, .bytes = concatenated(dialect_->encode(request))};
        if (const auto* page = std::get_if<ShowPage>(&request))
            text.shows_screen = static_cast<int>(page->page);
        return text;
    }

    /// The text that would put the user's entry back. No value for a key, or if the entry cannot be encoded.
    [[nodiscard]] std::optional<panel::Text> entry_in(const panel::Event& event, const Location& place) const {
        if (place.kind == PlaceKind::key)
            return std::nullopt;
        const Request request = event.text ? Request(SetText{place.spelling, *event.text})
                                           : SetValue{place.spelling, event.value.value_or(0)};
        try {
            return text_for(name_of_place(place.kind, place.spelling), request);
        } catch (const Error&) {
            return std::nullopt;
        }
    }

    /// Null if the place has no name for such an event.
    [[nodiscard]] const std::string* name_at(const panel::Event& event, const std::string& place) const {
        auto named = by_place_.find(name_of_place(kind_of_origin(event), place));
        if (named == by_place_.end() && dialect_->traits().keys_send_values)
            named = by_place_.find(name_of_place(PlaceKind::key, place));
        return named != by_place_.end() ? &named->second : nullptr;
    }

    /// The page on which the event would have a name, or `otherwise` if there is none. No value if there are several.
    [[nodiscard]] std::optional<int> only_page_for(const panel::Event& event, int otherwise) const {
        std::vector<int> found;
        for (const int page : pages_)
            if (const auto origin = dialect_->origin_of(event, page); origin && name_at(event, *origin) != nullptr)
                found.push_back(page);
        if (found.size() > 1)
            return std::nullopt;
        return found.empty() ? otherwise : found.front();
    }

    /// Null for a place as the display knows it, the page and the brightness.
    [[nodiscard]] const Name* name_called(const std::string& target) const {
        return is_setting(target) || target.starts_with(number_mark) ? nullptr : find_variable(names_, target);
    }

    [[nodiscard]] std::string place_of(const std::string& target) const {
        if (is_setting(target))
            return target;
        if (const Name* name = name_called(target))
            return name_of_place(name->place.kind, name->place.spelling);
        const Location place = target.starts_with(number_mark)
                                   ? dialect_->locate(PlaceKind::value, target.substr(number_mark.size()))
                                   : dialect_->locate(PlaceKind::text, target);
        return name_of_place(place.kind, place.spelling);
    }

    std::shared_ptr<const Dialect> dialect_;
    PlaceNames names_;
    panel::Identity identity_;
    std::map<std::string, std::string> by_place_;
    std::set<int> pages_; ///< Those that have names, if events do not tell their page.
    std::map<std::string, GraphWidget> graphs_;
};

} // namespace

std::shared_ptr<const panel::Targets> named_targets(std::shared_ptr<const Dialect> dialect, NamesFile file) {
    return std::make_shared<NamedTargets>(std::move(dialect), std::move(file));
}

Request request_without_names(const panel::Value& value) {
    if (value.target == "page")
        return ShowPage{whole_number_in(value)};
    if (value.target == "brightness")
        return SetBrightness{parse_int(split(trim(value.text), '%').front(), 0, 100, "the brightness")};
    if (value.target.starts_with(number_mark)) {
        const std::string place = value.target.substr(number_mark.size());
        return SetValue{place, whole_number_in({place, value.text})};
    }
    return SetText{value.target, value.text};
}

} // namespace idisp::protocols
