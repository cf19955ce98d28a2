#include "idisp/families/intelligent_display.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/lines.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/display/replies.hpp"

#include <map>

namespace idisp::families {
namespace {

using namespace live;
using display::ObjectId;
using display::ObjectType;

class DisplayFamily final : public Family {
public:
    explicit DisplayFamily(std::optional<layout::Layout> layout) : layout_(std::move(layout)) {
        for (std::size_t screen = 0; layout_ && screen < layout_->screens.size(); ++screen) {
            for (const layout::Item& item : layout_->screens[screen].items) {
                by_id_.emplace(item.id, Known{&item, static_cast<std::int64_t>(screen)});
                if (!item.name.empty())
                    by_name_.emplace(item.name, item.id);
            }
        }
    }

    [[nodiscard]] std::vector<Bytes> encode(const Request& request) const override {
        const auto* message = std::get_if<SetText>(&request);
        if (message == nullptr)
            throw unsupported("idisplay", request);
        const auto id = static_cast<ObjectId>(target_key(message->target));
        const Bytes text = to_cp437(message->text);
        encode_text(id, text); // refuses the text as it was given, before padding blurs the cause
        int width = 0;
        for (const Known& label : find(id, ObjectType::interactivelabel))
            width = std::max(width, label.item->chars.value_or(0));
        const int room = static_cast<int>(display::max_text_message - encode_text(id, {}).size());
        return {encode_text(id, display::pad_lines(text, std::min(width, room)))};
    }

    [[nodiscard]] std::uint32_t target_key(const std::string& target) const override {
        const ObjectId id =
            to_integer(target) ? static_cast<ObjectId>(parse_int(target, 0, 65535, "a label's id")) : named(target);
        if (layout_ && find(id, ObjectType::interactivelabel).empty())
            throw bad_input(format_text("{} is not an interactivelabel of the layout", quote(target)),
                            label_names().empty() ? "only interactive labels take texts" : suggest("", label_names()));
        return static_cast<std::uint32_t>(id);
    }

    [[nodiscard]] bool may_show(std::uint32_t key, std::int64_t screen) const override {
        const auto labels = find(static_cast<ObjectId>(key), ObjectType::interactivelabel);
        return !layout_ ||
               std::any_of(labels.begin(), labels.end(), [&](const Known& label) { return label.screen == screen; });
    }

    [[nodiscard]] std::unique_ptr<Session> connect(Link link, EventSink sink) const override;

    /// An id that several screens use is taken to be the current screen's.
    [[nodiscard]] std::string name_for(const display::Touch& touch, std::int64_t screen) const {
        const auto objects = find(touch.id, touch.type);
        const auto here =
            std::find_if(objects.begin(), objects.end(), [&](const Known& object) { return object.screen == screen; });
        return objects.empty() ? "" : (here != objects.end() ? *here : objects.front()).item->name;
    }

private:
    struct Known {
        const layout::Item* item;
        std::int64_t screen;
    };

    [[nodiscard]] std::vector<Known> find(ObjectId id, ObjectType type) const {
        std::vector<Known> found;
        for (auto [known, end] = by_id_.equal_range(id); known != end; ++known)
            if (sent_as(known->second.item->type) == type)
                found.push_back(known->second);
        return found;
    }

    [[nodiscard]] ObjectId named(const std::string& name) const {
        if (!layout_)
            throw bad_input(format_text("{} is not an id, and names come from a layout", quote(name)),
                            "add --layout FILE, or give the label's number");
        const auto found = by_name_.find(compose(name));
        if (found == by_name_.end())
            throw bad_input(format_text("the layout has no label called {}", quote(name)),
                            label_names().empty() ? R"(give an interactivelabel a "name")"
                                                  : suggest(name, label_names()));
        return found->second;
    }

    [[nodiscard]] Words label_names() const {
        Words names;
        for (const auto& [name, id] : by_name_)
            if (!find(id, ObjectType::interactivelabel).empty())
                names.push_back(name);
        return names;
    }

    std::optional<layout::Layout> layout_;
    std::multimap<ObjectId, Known> by_id_;
    std::map<std::string, ObjectId> by_name_;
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

    void perform(const Request& request) override {
        sends_ = true;
        check_port();
        link_.port.write(family_.encode(request).front());
    }

private:
    void report(const display::Touch& touch) {
        const EventKind kind = touch.type == ObjectType::button   ? EventKind::button
                               : touch.type == ObjectType::slider ? EventKind::slider
                                                                  : EventKind::screen;
        const Event event{kind, number_of(touch.id), family_.name_for(touch, screen_), touch.value};
        if (kind == EventKind::screen)
            screen_ = touch.value.value_or(0);
        sink_(event);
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
