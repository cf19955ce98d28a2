#pragma once

#include "idisp/run/sharing/names.hpp"

/// How several commands use one display. One of them holds its panel, and the others are clients of that holder.
namespace idisp::run {

/// What a command can do for a panel that others cannot. A holder makes way for a command of a higher rank.
enum class Rank : std::uint8_t { plain, runs, reads_log, runs_and_reads_log };

/// How long a holder that has made way leaves the port free, unless it finds its successor there.
constexpr Duration time_to_claim = 1s;

/// Whether the command is `idisp run`.
constexpr bool is_run(Rank rank) {
    return rank == Rank::runs || rank == Rank::runs_and_reads_log;
}

// Both ways

/// The first packet on every connection.
struct Greeting {
    std::string version;
};

/// Bytes from the display or, from a requester, for it.
struct Data {
    Bytes bytes;
};

/// The screens that were last put on the display. Clients keep this, in case their holder is killed.
struct Deployed {
    Names names;         ///< Empty if they came from no layout.
    std::string screens; ///< Encoded as the display's command that stores them.
    Time at = {};
};

/// What a holder leaves to its clients, and they to the next holder.
struct Handover {
    panel::State state = {};
    Time at = {};
    Rank claimed_by = Rank::plain;   ///< The rank of the command that the holder is making way for, if any.
    bool is_lost = false;            ///< The holder went without a word, so only the screen is known.
    bool has_pending_values = false; ///< Values of the client that brings it were still to be shown.
    bool board_needs_check = false;
};

/// From a requester that discards its input. The holder sends it back, and the requester drops all `Data` until then.
struct Discard {};

// To the holder. A client also sends its `Names`, each of its lines as a `panel::Line`, and for its broker each
// `panel::SignOfLife` and `panel::Published`.

struct Join {
    std::string protocol;
    Rank rank = Rank::plain;
    bool listens = false;
    std::optional<Duration> refresh = {}; ///< If the user has chosen it.
    os::Path pc_port = {};                ///< Empty if it is not known.
    bool is_idle = false;    ///< It is a `run` that has not sent `StartPanel`, or has sent `StopPanel` since.
    std::string broker = {}; ///< See `Setup::broker`.
};

/// From a holder that wants this port for its log.
struct Claim {
    Rank rank = Rank::plain;
};

/// The answer is a `panel::State`.
struct AskForState {};

/// From a `run` that starts, or has new names. Toggles get their first value.
struct StartPanel {
    /// The display may still show values of an earlier run, so each target whose value is not known is made to show
    /// none.
    bool has_leftovers = true;
};

/// From a `run` that is ending. Unless another one goes on, these values are taken off the display.
struct StopPanel {
    panel::Withdrawal withdrawal = {};
};

/// The calendar has been set forward since a state file was read, so its values are older than they seemed.
struct ClockSetForward {
    Time read_at;
    Duration by{};
};

struct OpenPassthrough {};
/// From a requester that has left the display in order.
struct ClosePassthrough {};
/// From a requester, or from a deploy, that has nothing else to say.
struct KeepAlive {};

/// The first thing that a deploy tells each holder.
struct Deploying {
    std::string port_key;
    os::Path layout;
};

// From the holder. A client that listens also gets each `panel::Event`, and a `panel::Ask` when a device returns.

/// The answer to `Join` and `OpenPassthrough`, and sent again when it changes.
struct PortState {
    bool is_open = false;
    bool is_instant = false; ///< It is a simulator that needs no pacing.
    os::Path simulator = {}; ///< Its folder, if it is one.
};

/// The panel's sources. A client that listens gets them when it joins, and whenever the names change.
struct Topics {
    Words sources;
    std::vector<panel::Ask> asks = {}; ///< To be published after subscribing.
    panel::Identity identity = {};
};

/// Whether the display is there, answers, and has its screens. A client that listens gets this whenever it changes.
struct DisplayStatus {
    bool works = false;
};

/// A value has changed that a state file should not miss. It goes to each client that listens.
struct LastingChange {};

struct Progress {
    std::int64_t taken = 0;  ///< How many of the client's lines, handovers and requests the holder has dealt with.
    bool all_shown = true;   ///< Each has been sent, refused, or kept for another screen.
    std::size_t waiting = 0; ///< How many places still wait for its values.
    panel::Screen screen = {};

    bool operator==(const Progress&) const = default;
};

struct Complaint {
    enum class About : std::uint8_t {
        command,      ///< The command cannot go on.
        port,         ///< The port cannot be opened, or is lost.
        line,         ///< One line cannot be shown.
        unknown_name, ///< The same, for a name that a feed may bring again and again.
        display,      ///< The display has not taken a message.
        warning,
        note,
    };

    Status status = Status::done;
    std::string cause;
    std::string hint = {};
    About about = About::command;

    static Complaint of(const Error& error, About about) { return {error.status(), error.what(), error.hint(), about}; }
    static Complaint warning(std::string text) { return {.cause = std::move(text), .about = About::warning}; }
    static Complaint note(std::string text) { return {.cause = std::move(text), .about = About::note}; }
    [[nodiscard]] Error error() const { return {status, cause, hint}; }
};

/// A packet travels under its index in this list.
using Packet = std::variant<Greeting, Data, Deployed, Handover, Discard, Names, Join, Claim, AskForState, StartPanel,
                            StopPanel, ClockSetForward, OpenPassthrough, ClosePassthrough, KeepAlive, Deploying,
                            PortState, Topics, LastingChange, Progress, Complaint, panel::Line, panel::SignOfLife,
                            panel::Published, panel::Event, panel::State, panel::Ask, DisplayStatus>;

/// Commands work together only if this is the same.
std::string own_version();

Words to_words(const Packet& packet);
/// No value if they stand for no packet.
std::optional<Packet> to_packet(const Words& words);

} // namespace idisp::run
