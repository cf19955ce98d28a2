#include "idisp/protocols/intelligent/live/live.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/words.hpp"
#include "idisp/panel/meaning.hpp"
#include "idisp/protocols/intelligent/stream.hpp"

namespace idisp::intelligent {
namespace {

ObjectType type_that_sends(panel::EventKind kind) {
    if (kind == panel::EventKind::button)
        return ObjectType::button;
    return kind == panel::EventKind::slider ? ObjectType::slider : ObjectType::screenbutton;
}

/// Joins the rows into one text. A row that is not among them gets an empty line, which leaves it as it is.
Bytes characters_of(std::span<const panel::Text> rows) {
    Bytes characters;
    int row = 0;
    for (const panel::Text& text : rows) {
        for (; row < text.place.row; ++row)
            characters.push_back('\n');
        append(characters, text.bytes);
    }
    return characters;
}

/// Where a name stands for objects of several types, one that can be touched must get the touches, wherever it is
/// written.
const panel::Widget* widget_among(const std::vector<layout::LiveSymbol>& labels) {
    for (const layout::LiveSymbol& label : labels)
        if (label.shape->keeps() == panel::Keeps::state || label.shape->keeps() == panel::Keeps::entry)
            return label.shape.get();
    return labels.front().shape.get();
}

bool is_blank(const layout::LiveSymbol& label, const Bytes& characters) {
    return characters == label.characters_for(label.name, "", panel::ignore_warning);
}

/// A name can stand for several labels. It has the sources and the map of the first that has any, the availability of
/// all, and the shortest time after which one of them goes stale.
void add_to(panel::Feed& all, const panel::Feed& feed) {
    if (all.sources.empty())
        all.sources = feed.sources;
    all.device.depend_on(feed.device);
    if (all.map.from.empty())
        all.map = feed.map;
    if (feed.stale > 0s && (all.stale == 0s || feed.stale < all.stale))
        all.stale = feed.stale;
}

class LayoutTargets final : public panel::Targets {
public:
    explicit LayoutTargets(layout::SymbolTable layout) : layout_(std::move(layout)) {
        for (std::size_t screen = 0; screen < layout_.screens().size(); ++screen) {
            for (const auto& [name, label] : layout_.live_symbols_on(screen)) {
                add_to(feeds_[name], label.feed);
                add_source(name, label.feed);
            }
            for (const layout::Symbol& object : layout_.screens()[screen].objects)
                add_device(object.feeds.front().device);
        }
    }

    [[nodiscard]] panel::Target find(const std::string& spelt) const override {
        const std::vector<layout::LiveSymbol> labels = layout_.live_symbols(spelt);
        if (!layout_.has_layout())
            return {.name = std::to_string(number_of(labels.front().id))};
        panel::Target target{.name = labels.front().name, .widget = widget_among(labels)};
        // A label with rows also takes a text for all of them, and then counts as its first row.
        target.feed = feeds_.contains(target.name) ? &feeds_.at(target.name) : &feeds_.at(labels.front().first_row);
        panel::Form form{.keeps = target.widget->keeps(), .origin = target.feed->origin()};
        const auto has_other_name = [&](const layout::LiveSymbol& label) { return label.name != target.name; };
        if (to_integer(spelt) && (to_integer(target.name) || std::any_of(labels.begin(), labels.end(), has_other_name)))
            form.layout = layout_.fingerprint();
        target.form = form;
        if (form.keeps == panel::Keeps::state && form.origin.empty())
            target.first_value = "off";
        return target;
    }

    [[nodiscard]] panel::Identity identity() const override { return layout_.identity(); }

    [[nodiscard]] Words blankable() const override {
        Words names;
        for (const auto& [name, feed] : feeds_)
            names.push_back(name);
        return names;
    }

    [[nodiscard]] bool takes_any_text(const std::string& spelt) const override {
        const std::vector<layout::LiveSymbol> labels = layout_.live_symbols(spelt);
        return std::all_of(labels.begin(), labels.end(), [](const layout::LiveSymbol& label) {
            const layout::Recipe::Kind kind = label.shape->recipe().kind;
            return kind == layout::Recipe::Kind::label || kind == layout::Recipe::Kind::keypad;
        });
    }

    [[nodiscard]] std::vector<panel::Text> prepare(const panel::Value& value,
                                                   const panel::TextWarning& warn) const override {
        std::vector<panel::Text> texts;
        for (const layout::LiveSymbol& label : layout_.live_symbols(value.target)) {
            const panel::Place place{
                .label = static_cast<std::uint32_t>(label.id), .variant = label.variant, .row = label.row.value_or(0)};
            const Bytes characters = label.characters_for(value.target, value.text, warn);
            const ObjectId look = label.id_for(value.text);
            texts.push_back({.place = place,
                             .bytes = characters,
                             .look = static_cast<std::uint32_t>(look),
                             .is_first_choice = label.is_first_choice,
                             .is_urgent = label.is_urgent,
                             .is_blank = panel::means_no_value(value.text) && is_blank(label, characters)});
            encode_text(look, characters_of({&texts.back(), 1})); // throws if it is too long
        }
        return texts;
    }

    [[nodiscard]] std::optional<Bytes> pack(std::span<const panel::Text> texts) const override {
        const auto label = static_cast<ObjectId>(texts.front().look);
        const Bytes characters = characters_of(texts);
        if (encode_text(label, {}).size() + characters.size() > max_text_message)
            return std::nullopt;
        return encode_text(label, characters);
    }

    /// The display draws over the old text without erasing it. With a layout, every text fills its label anyway.
    [[nodiscard]] panel::Text covering(panel::Text text, const panel::Text& shown) const override {
        if (contains(as_text(shown.bytes), "\n"))
            return text;
        panel::Text padded = text;
        padded.bytes.resize(std::max(text.bytes.size(), shown.bytes.size()), ' ');
        return pack({&padded, 1}) ? padded : text;
    }

    [[nodiscard]] panel::Reach reach(const panel::Text& text, std::optional<int> screen) const override {
        using panel::Reach;
        if (!screen || !layout_.has_layout())
            return text.is_first_choice ? Reach::shown : Reach::wrong;
        const auto labels = layout_.find(static_cast<ObjectId>(text.place.label), ObjectType::interactivelabel);
        if (const layout::Symbol* label = object_on(*screen, labels))
            return label->variant == text.place.variant ? Reach::shown : Reach::wrong;
        return text.is_first_choice ? Reach::elsewhere : Reach::wrong;
    }

    [[nodiscard]] std::vector<panel::Touch> identify(const panel::Event& event, panel::Screen screen) const override {
        const auto id = static_cast<ObjectId>(event.id.value_or(0));
        if (event.kind == panel::EventKind::screen && id == layout_.passing_id())
            return {};
        const layout::Symbol* found = touched_among(layout_.find(id, type_that_sends(event.kind)), screen);
        if (found == nullptr)
            return {{event}};
        if (found->slider && found->slider->is_dead())
            return {};
        return {touch_on(*found, event)};
    }

private:
    [[nodiscard]] panel::Touch touch_on(const layout::Symbol& object, const panel::Event& event) const {
        const layout::Symbol& owner = layout_.owner_of(object);
        panel::Touch touch{.event = {.id = number_of(owner.id), .name = owner.name},
                           .key = object.key,
                           .publish = owner.publish,
                           .availability = owner.feeds.front().device.availability};
        if (const layout::Symbol* level = layout_.level_of(owner)) {
            const panel::Event at_the_end{.kind = panel::EventKind::slider, .id = number_of(owner.id), .value = 100};
            touch.event = named(object.key == layout::end_key ? at_the_end : event, owner);
            touch.key.clear();
            touch.target = level->name_or_id();
            touch.is_slide = true;
        } else if (!object.key.empty()) {
            touch.target = owner.name_or_id();
        } else if (!object.action) {
            touch.event = named(event, object);
        } else if (object.action->kind == layout::Action::Kind::submit) {
            touch.target = object.action->object;
            touch.key = "enter";
        } else {
            touch.target = object.action->object;
            touch.step = object.action->step;
            touch.event = {.kind = panel::EventKind::value, .name = touch.target};
        }
        return touch;
    }

    /// Null if none of them is on that screen.
    [[nodiscard]] const layout::Symbol* object_on(int screen, const std::vector<const layout::Symbol*>& objects) const {
        for (const layout::Symbol* object : objects)
            if (object->screen == layout_.own_screen(static_cast<std::size_t>(screen)))
                return object;
        return nullptr;
    }

    /// Null if there is none, or if they differ and the screen does not tell which it is.
    [[nodiscard]] const layout::Symbol* touched_among(const std::vector<const layout::Symbol*>& objects,
                                                      panel::Screen screen) const {
        if (const layout::Symbol* here = screen.is_sure ? object_on(screen.number, objects) : nullptr)
            return here;
        const auto differs = [&](const layout::Symbol* object) { return object->variant != objects.front()->variant; };
        return objects.empty() || std::any_of(objects.begin(), objects.end(), differs) ? nullptr : objects.front();
    }

    [[nodiscard]] panel::Event named(panel::Event event, const layout::Symbol& object) const {
        event.name = object.name;
        const auto value = static_cast<int>(event.value.value_or(0));
        if (event.kind == panel::EventKind::screen) {
            const std::size_t screen = layout_.own_screen(static_cast<std::size_t>(value));
            event.value = static_cast<std::int64_t>(screen);
            event.screen_name = layout_.screens()[screen].name;
        }
        if (object.slider) {
            const int corrected = object.slider->corrected(value);
            event.value = corrected;
            event.scaled = object.slider->scaled(corrected);
        }
        return event;
    }

    layout::SymbolTable layout_;
    std::map<std::string, panel::Feed> feeds_; ///< Of each live object, by its name.
};

} // namespace

std::shared_ptr<const panel::Targets> panel_targets(layout::SymbolTable layout) {
    return std::make_shared<LayoutTargets>(std::move(layout));
}

} // namespace idisp::intelligent
