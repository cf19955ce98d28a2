#pragma once

#include "idisp/panel/panel.hpp"

#include <utility>
#include <variant>

namespace idisp::panel {

struct SessionSettings {
    std::string port = {}; ///< Its name, for messages.
    Duration reply_timeout = 3s;
    Duration byte_time{};
    std::optional<Duration> interval = {}; ///< Between two messages. No value for the protocol's usual one.
    bool interval_is_fixed = false;        ///< Keep the interval even if the display's log allows a better one.
    bool is_instant = false;               ///< The display is a simulator that needs no pacing.
    bool port_is_certain = true;           ///< The user has said that this is the port for texts.
    std::optional<int> page = {};          ///< The last that the session before this one has heard of.
};

/// The kinds of error that a running panel treats in their own way.
enum class Failure : std::uint8_t {
    other,
    unknown_place, ///< The display's project lacks it.
    shortened,     ///< The display shows the text's start and a mark, as it has less room than was thought.
    not_now,       ///< The display cannot take the value yet, and a `Redraw` follows when it can.
};

/// What has come of a message.
struct Outcome {
    std::optional<Error> error = {};
    /// Not empty if a damaged copy of the message may have changed something else. It says so to the user.
    std::string stray_write = {};
    Bytes reply = {}; ///< If the message was a question.
    Failure failure = Failure::other;
};

/// A reply has not come, or bytes have been damaged. So the display may have been reset, or an event may be missing.
struct Gap {};

/// Events are as the display sends them, without names.
using News = std::variant<Event, Redraw, Outcome, Gap>;

/// One protocol's side of an open connection to a display. It never waits, and does no I/O: the caller gives it what
/// has been read and the time, and takes what is to be written and what has happened.
class Session {
public:
    virtual ~Session() = default;

    virtual void receive(ByteView bytes, Time now) = 0;
    /// From the second port of a display that prints a log there.
    virtual void receive_log(ByteView /*bytes*/, Time /*now*/) {}
    /// For when no more bytes will come.
    virtual void flush() {}

    /// What a file of names says of the display. It adds to what other files have said.
    virtual void learn(const Project& /*project*/) {}
    /// While the port is lent to another command, the replies are to its questions, and the session asks none.
    virtual void set_lent(bool /*is_lent*/) {}
    /// Whether it has questions of its own to ask first, such as for a value that the user has entered.
    [[nodiscard]] virtual bool is_busy() const { return false; }

    /// An `Outcome` follows, and the next message must wait for it. An error that is found only later, and concerns all
    /// messages so far, comes as one more `Outcome`.
    virtual void send(const Message& message, Time now) = 0;
    /// Sends a harmless command in place of a message. A display that is starting does not answer it, and that is the
    /// only sign of a reset that some displays give. With `follows_page`, one that does not report a change of page is
    /// asked for it.
    virtual void probe(bool /*follows_page*/, Time /*now*/) {}
    [[nodiscard]] virtual Time probe_due() const { return never; }
    /// Whether the display has answered nothing for longer than it takes to start.
    [[nodiscard]] virtual bool is_silent(Time /*now*/) const { return false; }
    /// The last that the display has told, if it is asked for its page.
    [[nodiscard]] virtual std::optional<int> page() const { return std::nullopt; }
    /// Does what is due.
    virtual void advance(Time /*now*/) {}
    [[nodiscard]] virtual Time due() const { return never; }

    /// Zero if messages cost nothing.
    [[nodiscard]] virtual Duration interval() const = 0;
    [[nodiscard]] virtual Pace pace(Time now) const = 0;
    /// When the display will have dealt with the last message, so that the port can be left.
    [[nodiscard]] virtual Time idle_at() const = 0;

    Bytes take_output() { return std::exchange(output_, {}); }
    std::vector<News> take_news() { return std::exchange(news_, {}); }

protected:
    void write(ByteView bytes) { output_.insert(output_.end(), bytes.begin(), bytes.end()); }
    template <typename OneOfNews>
    void tell(OneOfNews news) {
        news_.emplace_back(std::move(news));
    }

private:
    Bytes output_;
    std::vector<News> news_;
};

} // namespace idisp::panel
