#include "idisp/protocols/intelligent/live/family.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/base/words.hpp"
#include "idisp/protocols/intelligent/live/live_objects.hpp"
#include "idisp/protocols/intelligent/replies.hpp"

namespace idisp::intelligent {
namespace {

using namespace panel;

EventKind kind_of(ObjectType touched) {
    if (touched == ObjectType::button)
        return EventKind::button;
    return touched == ObjectType::slider ? EventKind::slider : EventKind::screen;
}

/// Null if none of them is on that screen.
const layout::Target* on_screen(const std::vector<const layout::Target*>& targets, std::int64_t screen) {
    for (const layout::Target* target : targets)
        if (std::cmp_equal(target->screen, screen))
            return target;
    return nullptr;
}

class DisplayFamily final : public Family {
public:
    explicit DisplayFamily(layout::Targets targets) : targets_(std::move(targets)) {}

    [[nodiscard]] std::vector<Bytes> encode(const Request& request) const override {
        const auto* text = std::get_if<SetText>(&request);
        if (text == nullptr)
            throw unsupported("idisplay", request);
        std::vector<Bytes> messages;
        for (const FamilyText& one : prepare(*text, [](const std::string&, const std::string&) {}))
            if (one.is_first_choice)
                messages.push_back(message({&one, 1}));
        return messages;
    }

    [[nodiscard]] std::vector<FamilyText> prepare(const SetText& request, const TextWarning& warn) const override {
        std::vector<FamilyText> texts;
        for (const layout::LiveTarget& target : targets_.live_targets(request.target)) {
            const Place place{.label = static_cast<std::uint32_t>(target.id),
                              .variant = target.variant,
                              .row = target.row.value_or(0)};
            texts.push_back({.place = place,
                             .request = request,
                             .bytes = target.characters_for(request.target, request.text, warn),
                             .is_first_choice = target.is_first_choice,
                             .look = static_cast<std::uint32_t>(target.id_for(request.text)),
                             .stale = target.feed.stale,
                             .is_urgent = target.feed.is_urgent});
            static_cast<void>(message({&texts.back(), 1})); // throws if it is too long
        }
        return texts;
    }

    [[nodiscard]] std::vector<SetText> interpret(const SetText& line, Memory& memory, Time now,
                                                 const TextWarning& warn) const override {
        return interpret_line(targets_, line, memory, now, warn);
    }

    [[nodiscard]] Reaction react(const Event& event, Memory& memory) const override {
        return react_to_touch(targets_, event, memory);
    }

    /// The display draws over the old text without erasing it.
    [[nodiscard]] FamilyText covering(FamilyText text, const FamilyText& shown) const override {
        if (!contains(as_text(shown.bytes), "\n"))
            text.bytes.resize(std::max(text.bytes.size(), shown.bytes.size()), ' ');
        return text;
    }

    [[nodiscard]] bool share_a_message(std::span<const FamilyText> texts) const override {
        return encode_text(id_of(texts), {}).size() + joined(texts).size() <= max_text_message;
    }

    [[nodiscard]] Bytes message(std::span<const FamilyText> texts) const override {
        return encode_text(id_of(texts), joined(texts));
    }

    [[nodiscard]] Reach reach(const FamilyText& text, std::optional<std::int64_t> screen) const override {
        if (!screen || !targets_.has_layout())
            return text.is_first_choice ? Reach::shown : Reach::wrong;
        const auto labels = targets_.find(static_cast<ObjectId>(text.place.label), ObjectType::interactivelabel);
        if (const layout::Target* label = on_screen(labels, *screen))
            return label->variant == text.place.variant ? Reach::shown : Reach::wrong;
        return text.is_first_choice ? Reach::elsewhere : Reach::wrong;
    }

    /// On a board that is a quarter slower than counted: a redraw with many bitmaps, or a press.
    [[nodiscard]] Duration busy_after(const Event& event) const override {
        return event.kind == EventKind::screen ? 1500ms : 250ms;
    }

    [[nodiscard]] std::unique_ptr<BlockingSession> connect(Link link, EventSink sink) const override;

    /// No value for a screenbutton that only passes a screen on the way to another.
    [[nodiscard]] std::optional<Event> event_for(const intelligent::Touch& touch, std::int64_t screen) const {
        if (touch.type == ObjectType::screenbutton && touch.id == targets_.passing_id())
            return std::nullopt;
        Event event{.kind = kind_of(touch.type), .id = number_of(touch.id), .value = touch.value};
        const std::vector<const layout::Target*> objects = targets_.find(touch.id, touch.type);
        if (objects.empty())
            return event;
        // An id that several screens use is taken to be the current screen's.
        const layout::Target* here = on_screen(objects, screen);
        const layout::Target& target = here != nullptr ? *here : *objects.front();
        event.name = target.name;
        const auto reached = static_cast<std::size_t>(touch.value.value_or(0));
        if (event.kind == EventKind::screen && reached < targets_.screens().size())
            event.screen_name = targets_.screens()[reached].name;
        if (target.slider)
            event.scaled = target.slider->scaled(touch.value.value_or(0));
        return event;
    }

private:
    static ObjectId id_of(std::span<const FamilyText> texts) { return static_cast<ObjectId>(texts.front().look); }

    /// An empty line leaves its row as it is.
    static Bytes joined(std::span<const FamilyText> texts) {
        Bytes characters;
        int row = 0;
        for (const FamilyText& text : texts) {
            for (; row < text.place.row; ++row)
                characters.push_back('\n');
            append(characters, text.bytes);
        }
        return characters;
    }

    layout::Targets targets_;
};

class DisplaySession final : public BlockingSession {
public:
    DisplaySession(const DisplayFamily& family, Link link, EventSink sink)
        : family_(family), link_(link), sink_(std::move(sink)) {}

    void receive(ByteView bytes) override {
        for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
            heard_log_ = heard_log_ || contains(line.text, "[cl] ");
            if (const auto touch = parse_touch(line.text))
                report(*touch);
        }
        check_port();
    }

    void perform(const Request& request) override {
        for (const Bytes& message : family_.encode(request))
            send(message);
    }
    void show(std::span<const FamilyText> texts) override { send(family_.message(texts)); }
    void note_screen(std::int64_t screen) override { screen_ = screen; }

private:
    void send(ByteView message) {
        sends_ = true;
        check_port();
        link_.port.write(message);
    }

    void report(const intelligent::Touch& touch) {
        const auto event = family_.event_for(touch, screen_);
        if (event && event->kind == EventKind::screen)
            screen_ = touch.value.value_or(0);
        if (event)
            sink_(*event);
    }

    void check_port() {
        if (heard_log_ && std::exchange(sends_, false))
            throw bad_input(format_text("{} is the display's PC port, and texts go to its ext port", link_.port.name()),
                            "name the other port with --ext-port or IDISP_EXT_PORT");
    }

    const DisplayFamily& family_;
    Link link_;
    EventSink sink_;
    LineSplitter lines_{256};
    std::int64_t screen_ = 0;
    bool heard_log_ = false;
    bool sends_ = false;
};

std::unique_ptr<BlockingSession> DisplayFamily::connect(Link link, EventSink sink) const {
    return std::make_unique<DisplaySession>(*this, link, std::move(sink));
}

} // namespace

std::unique_ptr<panel::Family> family(layout::Targets targets) {
    return std::make_unique<DisplayFamily>(std::move(targets));
}

} // namespace idisp::intelligent
