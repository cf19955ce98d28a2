#pragma once

#include "idisp/panel/project.hpp"
#include "idisp/panel/publish.hpp"
#include "idisp/panel/sources.hpp"
#include "idisp/panel/state.hpp"
#include "idisp/panel/step.hpp"

#include <set>

namespace idisp::panel {

/// Something that takes values, under one name.
struct Target {
    std::string name;                 ///< The same however the user has spelt it.
    const Widget* widget = nullptr;   ///< Lives as long as its `Targets`.
    const Feed* feed = nullptr;       ///< The same. Null if the target is known only by its number.
    std::optional<Form> form = {};    ///< No value if the target is known only by its number.
    std::string first_value = {};     ///< What it has when a run starts: "off" for a toggle without a source.
    bool is_setting = false;          ///< It is the page or the brightness, which a wrong text leaves as it is.
    bool has_fixed_place = false;     ///< It has one text, whose place is called as it is. See `Encoded`.
    bool shares_its_variable = false; ///< It is a bit, and other bits there have names too.

    [[nodiscard]] Duration stale() const { return feed != nullptr ? feed->stale : 0s; }
};

/// What sending a text would do now.
enum class Reach : std::uint8_t {
    shown,     ///< It may well appear.
    elsewhere, ///< Nothing, as its label is on another screen.
    wrong,     ///< It would appear in a label that it was not made for.
};

/// What an event from the display stands for.
struct Touch {
    Event event;          ///< With its name. For a widget's key, the id and the name are the widget's.
    std::string key = {}; ///< Empty unless a widget's key was pressed.
    /// The name of the target that shows the touch: a widget, a number, or a variable in which the user has entered a
    /// value.
    std::string target = {};
    std::optional<Text> entry = {};  ///< What puts an entered value back, if its variable has a name.
    std::optional<Text> blank = {};  ///< What replaces an entry that is dropped, if the value before it is not known.
    bool is_of_unnamed_bits = false; ///< It is the rest of an entry in a variable whose bits have names.
    bool is_refused = false;         ///< The entry is outside its limits.
    std::optional<Step> step = {};   ///< For a button that adjusts the target. The event has that target's name.
    bool is_slide = false;           ///< The target is a slider, which is to show the event's number.
    Publish publish = {};
    Words availability = {}; ///< See `Device`.

    /// The event that comes of it, with its publication.
    [[nodiscard]] Event finished(Event result) const {
        result = publish.added_to(std::move(result));
        if (result.publication)
            result.publication->target = target;
        return result;
    }
};

/// What names mean on one display. Each protocol makes these from a layout or a file of names. They never change.
class Targets {
public:
    virtual ~Targets() = default;

    /// Throws, with a suggestion, if there is none.
    [[nodiscard]] virtual Target find(const std::string& spelt) const = 0;
    /// The targets that can show that they have no value.
    [[nodiscard]] virtual Words blankable() const { return {}; }
    /// Whether the target shows the characters that it gets, and does not need a number or a state.
    [[nodiscard]] virtual bool takes_any_text(const std::string& spelt) const = 0;
    [[nodiscard]] const Sources& sources() const { return sources_; }
    [[nodiscard]] virtual Identity identity() const = 0;
    [[nodiscard]] virtual Project project() const { return {}; }

    /// One text for each place that the value's target stands for. Throws if any cannot be sent.
    [[nodiscard]] virtual std::vector<Text> prepare(const Value& value, const TextWarning& warn) const = 0;
    /// One message for these rows of one label, in rising order. No value if they do not fit in one.
    [[nodiscard]] virtual std::optional<Bytes> pack(std::span<const Text> texts) const = 0;
    /// `text`, changed so that it leaves nothing of `shown` on the screen.
    [[nodiscard]] virtual Text covering(Text text, const Text& /*shown*/) const { return text; }
    [[nodiscard]] virtual Reach reach(const Text& /*text*/, std::optional<int> /*screen*/) const {
        return Reach::shown;
    }

    /// None for an event that scripts are not to get, and several for a variable with several names. One that could
    /// have either of two names gets none.
    [[nodiscard]] virtual std::vector<Touch> identify(const Event& event, Screen screen) const = 0;
    /// Whether a change of page is published, so that a display that does not report one has to be asked.
    [[nodiscard]] virtual bool publishes_page() const { return false; }
    /// The value that makes the display show this screen. There is one only if `identify` needs to know the screen, and
    /// setting it is the only way to know it.
    [[nodiscard]] virtual std::optional<Value> command_for_screen(int /*number*/) const { return std::nullopt; }

protected:
    void add_source(const std::string& target, const Feed& feed) { sources_.add(target, feed); }
    /// For an object that only gives events.
    void add_device(const Device& device) { sources_.add("", device); }

private:
    Sources sources_;
};

} // namespace idisp::panel
