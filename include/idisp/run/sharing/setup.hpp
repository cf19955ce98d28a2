#pragma once

#include "idisp/run/sharing/held_port.hpp"

namespace idisp::run {

/// One of a display's ports. `main` carries events and texts. `log` is the Intelligent Display's PC port, if that is
/// used as well.
enum class Side : std::uint8_t { main, log };

/// Whether a missing port is waited for.
enum class Reconnect : std::uint8_t { no, once_it_was_open, always };

/// What a command knows of its display, and asks of the panel.
struct Setup {
    const protocols::ProtocolInfo* protocol = nullptr;
    protocols::Settings settings = {};
    Names names = {};
    Rank rank = Rank::plain;
    bool listens = false;
    std::optional<Duration> refresh = {}; ///< If the user has chosen it.
    std::optional<os::Path> pc_port = {};
    Reconnect reconnect = Reconnect::no;
    std::optional<Duration> patience = {}; ///< How long to wait for another command to leave the port.
    std::string broker = {};               ///< The same for all commands that use one broker. Empty if it has none.

    // These count only while the command is the holder.
    panel::SessionSettings session = {};
    Duration usual_refresh{}; ///< Used if no client has chosen a refresh.

    [[nodiscard]] bool reads_log() const { return pc_port && rank >= Rank::reads_log; }
};

class Opener {
public:
    virtual ~Opener() = default;

    /// Throws if there is none. Empty for something that is no port, and so is not shared.
    virtual os::Path main_port() = 0;
    virtual Opening open(const os::Path& port, Side side) = 0;
};

/// Keeps a layout on the display. It works beside the loop, and uses a passthrough like any other command.
class LayoutDeployer {
public:
    virtual ~LayoutDeployer() = default;

    /// Starts the first deploy.
    virtual void start() = 0;
    /// Whether the first deploy has ended. Throws its error.
    virtual bool has_deployed() = 0;
    /// Called after each deploy to the display, the deployer's own included.
    virtual void follow(const Deployed& deployed) = 0;
    /// Makes sure that the board has the screens of the last deploy, or else the deployer's own.
    virtual void check() = 0;
    /// True from the start until the first deploy has ended, and from `check` until the board is known to be right.
    [[nodiscard]] virtual bool is_busy() const = 0;
    /// Whether the last check has found other screens on the board.
    [[nodiscard]] virtual bool has_found_other_screens() const = 0;

    /// A deployer cannot wake the loop, so the loop asks it this often while it is busy.
    static constexpr Duration look_interval = 20ms;
};

/// How a command ends. Each is more abrupt than the one before.
enum class Ending : std::uint8_t {
    not_yet,
    when_shown, ///< Once the values that are waiting have been shown.
    soon,       ///< Once a requester has given the port back.
    at_once,
};

} // namespace idisp::run
