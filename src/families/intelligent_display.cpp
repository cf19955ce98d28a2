#include "idisp/families/intelligent_display.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/display/replies.hpp"
#include "idisp/layout/live_text.hpp"
#include "idisp/layout/slider.hpp"

#include <cmath>

namespace idisp::families {
namespace {

using namespace live;
using display::ObjectId;
using display::ObjectType;

class DisplayFamily final : public Family {
public:
    explicit DisplayFamily(std::optional<layout::Layout> layout)
        : layout_(std::move(layout)), directory_(layout_ ? &*layout_ : nullptr),
          passing_id_(layout_ ? std::optional(layout_->passing_id()) : std::nullopt) {}

    [[nodiscard]] std::vector<Bytes> encode(const Request& request) const override {
        const auto* text = std::get_if<SetText>(&request);
        if (text == nullptr)
            throw unsupported("idisplay", request);
        return {message(std::array{prepare(*text, [](const std::string&, const std::string&) {})})};
    }

    [[nodiscard]] Text prepare(const SetText& request, const TextWarning& warn) const override {
        const layout::LiveTarget target = directory_.live_target(request.target);
        Text text{{static_cast<std::uint32_t>(target.id), target.row.value_or(0)},
                  request,
                  live_characters(target, request.target, request.text, warn)};
        static_cast<void>(message({&text, 1}));
        return text;
    }

    /// The display draws over the old text without erasing it.
    [[nodiscard]] Text covering(Text text, const Text& shown) const override {
        if (!contains(as_text(shown.bytes), "\n"))
            text.bytes.resize(std::max(text.bytes.size(), shown.bytes.size()), ' ');
        return text;
    }

    [[nodiscard]] bool share_a_message(std::span<const Text> texts) const override {
        return display::encode_text(id_of(texts), {}).size() + joined(texts).size() <= display::max_text_message;
    }

    [[nodiscard]] Bytes message(std::span<const Text> texts) const override {
        return display::encode_text(id_of(texts), joined(texts));
    }

    [[nodiscard]] bool may_show(Place place, std::int64_t screen) const override {
        const auto labels = directory_.find(static_cast<ObjectId>(place.label), ObjectType::interactivelabel);
        return !layout_ || std::any_of(labels.begin(), labels.end(),
                                       [&](const Entry& label) { return std::cmp_equal(label.screen, screen); });
    }

    /// On a board that is a quarter slower than counted: a redraw with many bitmaps, or a press.
    [[nodiscard]] Duration busy_after(const Event& event) const override {
        return event.kind == EventKind::screen ? 1500ms : 250ms;
    }

    [[nodiscard]] std::unique_ptr<Session> connect(Link link, EventSink sink) const override;

    /// No value for a screenbutton that only passes a screen on the way to another.
    [[nodiscard]] std::optional<Event> event_for(const display::Touch& touch, std::int64_t screen) const {
        if (touch.type == ObjectType::screenbutton && touch.id == passing_id_)
            return std::nullopt;
        const EventKind kind = touch.type == ObjectType::button   ? EventKind::button
                               : touch.type == ObjectType::slider ? EventKind::slider
                                                                  : EventKind::screen;
        Event event{.kind = kind, .id = number_of(touch.id), .value = touch.value};
        const auto objects = directory_.find(touch.id, touch.type);
        if (!layout_ || objects.empty())
            return event;
        // An id that several screens use is taken to be the current screen's.
        const auto here = std::find_if(objects.begin(), objects.end(),
                                       [&](const Entry& object) { return std::cmp_equal(object.screen, screen); });
        const layout::Item& item = *(here != objects.end() ? *here : objects.front()).item;
        event.name = item.name;
        if (const auto range = item.range)
            if (const auto share =
                    layout::SliderTravel::of(item, layout_->firmware_or_spec()).share_for(touch.value.value_or(0)))
                event.scaled = std::round((range->min + *share * (range->max - range->min)) * 1e9) / 1e9;
        return event;
    }

private:
    using Entry = layout::Directory::Entry;

    static ObjectId id_of(std::span<const Text> texts) { return static_cast<ObjectId>(texts.front().place.label); }

    /// An empty line leaves its row as it is.
    static Bytes joined(std::span<const Text> texts) {
        Bytes characters;
        int row = 0;
        for (const Text& text : texts) {
            for (; row < text.place.row; ++row)
                characters.push_back('\n');
            append(characters, text.bytes);
        }
        return characters;
    }

    std::optional<layout::Layout> layout_;
    layout::Directory directory_;
    std::optional<ObjectId> passing_id_;
};

class DisplaySession final : public Session {
public:
    DisplaySession(const DisplayFamily& family, Link link, EventSink sink)
        : family_(family), link_(link), sink_(std::move(sink)) {}

    void receive(ByteView bytes) override {
        for (const LineSplitter::Line& line : lines_.feed(as_text(bytes))) {
            heard_log_ = heard_log_ || contains(line.text, "[cl] ");
            if (const auto touch = display::parse_touch(line.text))
                report(*touch);
        }
        check_port();
    }

    void perform(const Request& request) override { send(family_.encode(request).front()); }
    void show(std::span<const Text> texts) override { send(family_.message(texts)); }

private:
    void send(ByteView message) {
        sends_ = true;
        check_port();
        link_.port.write(message);
    }

    void report(const display::Touch& touch) {
        const auto event = family_.event_for(touch, screen_);
        if (event && event->kind == EventKind::screen)
            screen_ = touch.value.value_or(0);
        if (event)
            sink_(*event);
    }

    void check_port() const {
        if (sends_ && heard_log_)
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

std::unique_ptr<Session> DisplayFamily::connect(Link link, EventSink sink) const {
    return std::make_unique<DisplaySession>(*this, link, std::move(sink));
}

} // namespace

std::unique_ptr<live::Family> intelligent_display(std::optional<layout::Layout> layout) {
    return std::make_unique<DisplayFamily>(std::move(layout));
}

} // namespace idisp::families
