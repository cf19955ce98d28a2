#pragma once

#include "idisp/base/date_time.hpp"
#include "idisp/panel/event.hpp"
#include "idisp/panel/targets.hpp"
#include "idisp/panel/value.hpp"
#include "idisp/serial/port.hpp"

#include <memory>

namespace idisp::panel {

// Targets are as the user wrote them; each family has its own spelling.
using SetText = Value;
using Memory = std::map<std::string, Kept>;

struct SetValue {
    std::string target;
    std::int64_t value = 0;
};

struct ShowPage {
    std::int64_t page = 0;
};

struct SetBrightness {
    int percent = 0;
};

struct Buzz {
    int count = 1;
    std::chrono::milliseconds on{200};
    std::chrono::milliseconds off{0};
    std::optional<int> hertz;
};

struct SetClock {
    std::optional<std::string> target;
    DateTime time;
};

enum class DeviceState : std::uint8_t { config, display };

using Request = std::variant<SetText, SetValue, ShowPage, SetBrightness, Buzz, SetClock, DeviceState>;

/// The error for a request that a family has no command for.
Error unsupported(std::string_view family, const Request& request);

/// A text that has been checked, and is ready to be sent.
struct FamilyText {
    Place place;
    SetText request;
    Bytes bytes;                 ///< In the family's own form. Texts with equal bytes look the same.
    bool is_first_choice = true; ///< Of its label's variants, it is the one to send when the screen is not known.
    std::optional<Request> action = {}; ///< What the request comes to, if its target is not the display's own.
    bool is_kept = true;                ///< Otherwise it is done once, and never restored or repeated.
    std::uint32_t look = 0;             ///< The label that gets it, where its place has one for each pair of colours.
    Duration stale{};                   ///< After this long it is replaced by an empty text. Never, if it is zero.
    bool is_urgent = false;

    [[nodiscard]] bool looks_like(const FamilyText& other) const { return bytes == other.bytes && look == other.look; }
};

/// What a touch comes to.
struct Reaction {
    std::optional<Event> event = {};  ///< For the scripts.
    std::optional<SetText> text = {}; ///< For the display.
};

struct Link {
    Port& port;
    const Clock& clock;
    Duration timeout;
};

/// A conversation with one display. Events go to the sink whenever they turn up, also in the middle of a request.
class BlockingSession {
public:
    virtual ~BlockingSession() = default;

    /// Takes bytes that the caller has read from the port.
    virtual void receive(ByteView bytes) = 0;

    /// When to call `flush` if nothing more has come.
    [[nodiscard]] virtual Time flush_due() const { return never; }

    /// Looks for events behind a frame that has not been completed.
    virtual void flush() {}

    /// Sends the request and, where the protocol allows, makes sure that it was carried out.
    virtual void perform(const Request& request) = 0;
    /// The same for texts that `Family::share_a_message`.
    virtual void show(std::span<const FamilyText> texts) {
        perform(texts.front().action.value_or(texts.front().request));
    }
    /// Tells of a screen that no event has announced, as after a reset.
    virtual void note_screen(std::int64_t /*screen*/) {}
};

/// The requests and events of one protocol.
class Commands {
public:
    virtual ~Commands() = default;

    /// The frames for a request, without those that only confirm it. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<Bytes> encode(const Request& request) const = 0;
    /// This must outlive the session.
    [[nodiscard]] virtual std::unique_ptr<BlockingSession> connect(Link link, EventSink sink) const = 0;
};

/// One kind of display behind `send`, `monitor` and `run`: its commands, and how texts are queued for it.
class Family : public Commands {
public:
    /// The texts that a line comes to: one for each object that has it as its source, or a chart's points with the new
    /// one. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<SetText> interpret(const SetText& line, Memory& /*memory*/, Time /*now*/,
                                                         const TextWarning& /*warn*/) const {
        return {line};
    }
    [[nodiscard]] virtual Reaction react(const Event& event, Memory& /*memory*/) const { return {.event = event}; }
    /// One text for each place that the target stands for. Throws if any cannot be sent.
    [[nodiscard]] virtual std::vector<FamilyText> prepare(const SetText& request, const TextWarning& warn) const = 0;
    /// `text`, changed so that it leaves nothing of `shown` on the screen.
    [[nodiscard]] virtual FamilyText covering(FamilyText text, const FamilyText& /*shown*/) const { return text; }
    /// Whether these rows of one label, in rising order, fit in one message.
    [[nodiscard]] virtual bool share_a_message(std::span<const FamilyText> texts) const { return texts.size() == 1; }
    /// That message.
    [[nodiscard]] virtual Bytes message(std::span<const FamilyText> texts) const { return texts.front().bytes; }
    [[nodiscard]] virtual Reach reach(const FamilyText& /*text*/, std::optional<std::int64_t> /*screen*/) const {
        return Reach::shown;
    }
    /// For how long, at most, a display takes no texts after sending this event.
    [[nodiscard]] virtual Duration busy_after(const Event& /*event*/) const { return 0s; }
    /// Where the user has entered a value on the display, which must not be overwritten with an older one.
    [[nodiscard]] virtual std::optional<Place> place_set_by(const Event& /*event*/) const { return std::nullopt; }
};

} // namespace idisp::panel
