#include "idisp/protocols/common/named_targets.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/common/bits.hpp"
#include "idisp/protocols/common/named_texts.hpp"
#include "idisp/protocols/common/names.hpp"

namespace idisp::protocols {
namespace {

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
        : dialect_(std::move(dialect)), file_(std::move(file)) {
        const bool events_lack_page = dialect_->traits().events_lack_page;
        for (const auto& [spelt, name] : file_.places) {
            by_place_[name_of_place(name.place.kind, name.place.spelling)].push_back(spelt);
            if (name.place.page && events_lack_page)
                pages_.insert(*name.place.page);
            if (name.place.kind == PlaceKind::key)
                add_device(name.feed.device);
            else
                add_source(spelt, name.feed);
            if (name.place.kind == PlaceKind::graph)
                graphs_.emplace(spelt, name);
        }
        for (const std::string& setting : setting_names)
            add_source(setting, setting_called(setting).feed);
    }

    [[nodiscard]] panel::Target find(const std::string& spelt) const override {
        panel::Target target{.name = place_of(spelt), .is_setting = is_setting(spelt), .has_fixed_place = true};
        const Name* name = name_called(spelt);
        if (target.is_setting)
            target.feed = &setting_called(spelt).feed;
        if (name == nullptr)
            return target;
        target.shares_its_variable = by_place_.at(name_of_place(name->place.kind, name->place.spelling)).size() > 1;
        target.feed = &name->feed;
        if (name->place.kind == PlaceKind::graph)
            target.widget = &graphs_.at(spelt);
        target.form = {.keeps = target.widget != nullptr ? panel::Keeps::points : panel::Keeps::nothing,
                       .origin = name->feed.origin()};
        return target;
    }

    [[nodiscard]] panel::Identity identity() const override { return file_.identity; }
    [[nodiscard]] panel::Project project() const override { return file_.project(); }

    [[nodiscard]] Words blankable() const override {
        Words found;
        for (const auto& [spelt, name] : file_.places)
            if (name.can_show_no_value())
                found.push_back(spelt);
        return found;
    }

    [[nodiscard]] bool takes_any_text(const std::string& spelt) const override {
        if (const Name* name = name_called(spelt))
            return name->place.kind == PlaceKind::text &&
                   (name->wording.state_names.empty() || !name->wording.wrapper().empty());
        return !is_setting(spelt) && !spelt.starts_with(number_mark);
    }

    [[nodiscard]] std::vector<panel::Text> prepare(const panel::Value& value,
                                                   const panel::TextWarning& /*warn*/) const override {
        const Name* name = name_called(value.target);
        if (name != nullptr)
            return {text_for(*name, name->request_for(value), *dialect_)};
        if (is_setting(value.target))
            return {text_for_setting(value.target, request_without_names(as_whole_number(value)), *dialect_)};
        return {text_for(locate_unnamed(value.target), request_without_names(value), *dialect_)};
    }

    [[nodiscard]] std::optional<Bytes> pack(std::span<const panel::Text> texts) const override {
        if (texts.front().needs_all_rows)
            return concatenated(dialect_->encode(joined_bits(texts, *dialect_)));
        return texts.size() == 1 ? std::optional(texts.front().bytes) : std::nullopt;
    }

    [[nodiscard]] std::vector<panel::Touch> identify(const panel::Event& event, panel::Screen screen) const override {
        if (event.kind == panel::EventKind::page)
            return {{.event = event, .publish = file_.page.publish}};
        const std::optional<int> page = screen.is_sure ? screen.number : only_page_for(event, screen.number);
        const std::optional<std::string> origin = page ? dialect_->origin_of(event, *page) : std::nullopt;
        if (!origin)
            return {{event}};
        if (const Words* names = names_at(event, *origin))
            return touches_on(file_.places, *names, event, *dialect_);
        const bool is_a_key = event.kind == panel::EventKind::key;
        return {{.event = event, .target = is_a_key ? "" : name_of_place(kind_of_origin(event), *origin)}};
    }

    [[nodiscard]] bool publishes_page() const override { return !file_.page.publish.topic.empty(); }

    [[nodiscard]] std::optional<panel::Value> command_for_screen(int number) const override {
        return pages_.empty() ? std::nullopt : std::optional(panel::Value{"page", std::to_string(number)});
    }

private:
    [[nodiscard]] const Setting& setting_called(const std::string& name) const {
        return name == "page" ? file_.page : file_.brightness;
    }

    /// A source may give a page by its name or as 2.0, and a brightness that is scaled has decimals.
    [[nodiscard]] panel::Value as_whole_number(const panel::Value& setting) const {
        const std::optional<int> page = panel::find_page(file_.pages, trim(setting.text));
        if (page && setting.target == "page")
            return {setting.target, std::to_string(*page)};
        const std::string text = setting_called(setting.target).feed.scale.applied_to(setting);
        const std::optional<double> number = setting.target == "brightness" ? to_decimal(text) : std::nullopt;
        return {setting.target, number ? panel::rounded_text(*number, 0) : panel::without_zero_decimals(text)};
    }

    /// Null if the place has no name for such an event.
    [[nodiscard]] const Words* names_at(const panel::Event& event, const std::string& place) const {
        auto named = by_place_.find(name_of_place(kind_of_origin(event), place));
        if (named == by_place_.end() && dialect_->traits().keys_send_values)
            named = by_place_.find(name_of_place(PlaceKind::key, place));
        return named != by_place_.end() ? &named->second : nullptr;
    }

    /// The page on which the event would have a name, or `otherwise` if there is none. No value if there are several.
    [[nodiscard]] std::optional<int> only_page_for(const panel::Event& event, int otherwise) const {
        std::vector<int> found;
        for (const int page : pages_)
            if (const auto origin = dialect_->origin_of(event, page); origin && names_at(event, *origin) != nullptr)
                found.push_back(page);
        if (found.size() > 1)
            return std::nullopt;
        return found.empty() ? otherwise : found.front();
    }

    /// Null for a place as the display knows it, the page and the brightness.
    [[nodiscard]] const Name* name_called(const std::string& target) const {
        return is_setting(target) || target.starts_with(number_mark) ? nullptr : find_variable(file_.places, target);
    }

    [[nodiscard]] std::string place_of(const std::string& target) const {
        if (is_setting(target))
            return target;
        if (const Name* name = name_called(target))
            return target_name_of(*name);
        const Location place = locate_unnamed(target);
        return name_of_place(place.kind, place.spelling);
    }

    [[nodiscard]] Location locate_unnamed(const std::string& target) const {
        return target.starts_with(number_mark) ? dialect_->locate(PlaceKind::value, target.substr(number_mark.size()))
                                               : dialect_->locate(PlaceKind::text, target);
    }

    std::shared_ptr<const Dialect> dialect_;
    NamesFile file_;
    std::map<std::string, Words> by_place_; ///< Only bits share a place.
    std::set<int> pages_;                   ///< Those that have names, if events do not tell their page.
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
