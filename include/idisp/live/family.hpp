#pragma once

#include "idisp/base/date_time.hpp"
#include "idisp/live/event.hpp"
#include "idisp/serial/port.hpp"

#include <memory>

namespace idisp::live {

// Targets are as the user wrote them; each family has its own spelling.
struct SetText {
    std::string target;
    std::string text;
};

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

struct Link {
    Port& port;
    const Clock& clock;
    Duration timeout;
};

/// A conversation with one display. Events go to the sink whenever they turn up, also in the middle of a request.
class Session {
public:
    virtual ~Session() = default;

    /// Takes bytes that the caller has read from the port.
    virtual void receive(ByteView bytes) = 0;

    /// When to call `flush` if nothing more has come.
    [[nodiscard]] virtual Time flush_due() const { return never; }

    /// Looks for events behind a frame that has not been completed.
    virtual void flush() {}

    /// Sends the request and, where the protocol allows, makes sure that it was carried out.
    virtual void perform(const Request& request) = 0;
};

/// One kind of display behind `send` and `monitor`.
class Family {
public:
    virtual ~Family() = default;

    /// The frames for a request, without those that only confirm it. Throws if it cannot be sent.
    [[nodiscard]] virtual std::vector<Bytes> encode(const Request& request) const = 0;

    /// The same number for every spelling of one target.
    [[nodiscard]] virtual std::uint32_t target_key(const std::string& target) const = 0;

    /// False only if the target is known not to be on that screen.
    [[nodiscard]] virtual bool may_show(std::uint32_t /*key*/, std::int64_t /*screen*/) const { return true; }

    /// The family must outlive the session.
    [[nodiscard]] virtual std::unique_ptr<Session> connect(Link link, EventSink sink) const = 0;
};

} // namespace idisp::live
