#pragma once

#include "cli/context.hpp"
#include "idisp/os/signals.hpp"
#include "idisp/protocols/intelligent/flasher.hpp"
#include "idisp/run/sharing/deploys.hpp"
#include "idisp/serial/open.hpp"
#include "idisp/simulator/control.hpp"

/// From options to an open port.
namespace idisp::cli {

enum class PortRole : std::uint8_t { pc, ext };

/// The port that options or variables name for the role.
std::optional<os::Path> named_port(const Arguments& arguments, PortRole role);

/// That, or else the only USB serial port.
os::Path choose_port(Context& context, PortRole role);

/// All that -p names, or else that one. Throws if one is named twice.
std::vector<os::Path> chosen_ports(Context& context);

Baud baud_of(const Arguments& arguments);
Duration timeout_of(const Arguments& arguments, Duration otherwise);
/// From --baud, --timeout, --poll-time and --erase-time.
intelligent::Timing timing_of(const Arguments& arguments);

struct Line {
    os::Descriptor turn; ///< Keeps other commands waiting. It is given up after the port.
    std::unique_ptr<Port> port;
    bool instant = false;    ///< It is a simulator that needs no pacing.
    os::Path simulator = {}; ///< Its folder, if it is one.
    bool is_passthrough = false;
};

/// What the way to the display adds to each reply.
Duration lag_of(const Line& line);

/// What traces a port if -v was given, or else nothing.
WireTap trace_of(Context& context, const os::Path& port);

/// Others wait for a short command to end. For a long one that would be in vain, so they find the port locked.
enum class Stay : std::uint8_t { brief, lasting };
/// Gets a passthrough from a command that shares it, or else opens it when other commands have had their turn.
Line open_line(Context& context, const os::Path& path, Stay stay = Stay::brief, bool listens = false);

/// The Intelligent Display's PC port, open, with progress shown and Ctrl-C made safe for as long as this lives.
class DisplayLink {
public:
    /// `job` tells the progress of several apart.
    DisplayLink(Context& context, const os::Path& path, std::size_t job = 0, Stay stay = Stay::brief);
    explicit DisplayLink(Context& context);
    DisplayLink(const DisplayLink&) = delete;
    DisplayLink& operator=(const DisplayLink&) = delete;
    ~DisplayLink() { context_.end_progress(job_); }

    intelligent::Flasher& flasher() { return flasher_; }
    [[nodiscard]] const Line& line() const { return line_; }

    /// Tells running commands that a deploy is under way, until `end_deploy` or the end of this link.
    void begin_deploy(run::Names names);
    void screens_are_in_place(const intelligent::Config& screens);
    /// For a layout that has been compiled again since `begin_deploy`.
    void change_names(run::Names names);
    void end_deploy() { announcer_.reset(); }

private:
    Line keeping_deploys_alive(Line line);

    Context& context_;
    std::size_t job_;
    os::InterruptGuard guard_;
    SystemClock clock_;
    Line line_;
    std::optional<run::Announcer> announcer_;
    intelligent::Flasher flasher_;
};

/// Throws unless the display takes a file of names.
std::shared_ptr<const protocols::Dialect> dialect_of(const Arguments& arguments);
/// Opens the port of such a display, has it carry out the frames, and returns its reply to a question.
Bytes perform(Context& context, const protocols::Dialect& dialect, ByteView frames);

constexpr Duration usual_reply_timeout = 3s;

/// The protocol of --protocol. Throws if it has neither values nor events.
const protocols::ProtocolInfo& panel_protocol_of(const Arguments& arguments);

/// A layout or a file of names, as it is now.
run::Names names_in_file(const Arguments& arguments, const os::Path& path);
/// The same for a command that follows touches and deploys nothing, and so cannot ask the board for its firmware. If
/// the layout names none and its sliders depend on that, a simulator is asked. For a board, it throws.
run::Names names_for_listening(const Arguments& arguments, const os::Path& path);
/// Those of --layout, or none.
run::Names given_names(const Arguments& arguments);

/// That of --layout if it is a file of names, or an empty one.
protocols::NamesFile names_file_of(const Arguments& arguments);

} // namespace idisp::cli
