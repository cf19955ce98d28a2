#pragma once

#include "idisp/layout/compile.hpp"
#include "idisp/panel/session.hpp"
#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/intelligent/deploy.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "support.hpp"

namespace idisp::test {

sim::DisplaySettings real_timing(const Words& faults = {});
sim::DisplaySettings instant(const intelligent::Firmware& firmware);
/// Real timing on a board that is this many times as fast.
sim::DisplaySettings at_speed(double speed);

/// A simulated Intelligent Display in virtual time.
struct Rig {
    explicit Rig(sim::DisplaySettings settings = real_timing()) : device(std::move(settings)) {}

    sim::VirtualClock clock;
    sim::DisplayDouble device;
    sim::VirtualPort port{device, clock};

    /// As a new run of the program has.
    intelligent::Flasher flasher(intelligent::Observer observer = {}) { return {port, clock, {}, std::move(observer)}; }
    intelligent::DeployResult deploy(const intelligent::Content& content,
                                     const intelligent::DeployOptions& options = {});

    /// Writes with no pacing at all.
    void write(std::string_view text, sim::Channel channel = sim::Channel::pc);

    /// Lets time pass, and returns what the display printed.
    std::string listen(Duration time, sim::Channel channel = sim::Channel::pc);

    /// The commands since the last call.
    std::string commands();

    /// The screen once the display has done what it can.
    const Bitmap& frame();

    std::size_t commands_seen = 0;
};

layout::Compiled compile(const std::string& text, const os::Path& folder = "", layout::CompileOptions options = {});

/// "line: severity: message" of each of a layout's problems.
std::string problems(const std::string& layout, const os::Path& folder = "");
/// The same with "| hint" behind each.
std::string problems_and_hints(const std::string& layout, const os::Path& folder = "");
/// A layout of one screen with these objects, for the named firmware.
std::string screen_of(const std::string& objects, std::string_view firmware = "spec");

/// Screens that each have their number as a text, and at 0,0 a button to the next.
std::string ring_of_screens(int count, std::string_view firmware);

/// A label in a font at 20,20, with a comma behind it.
std::string font_label(const std::string& text, const std::string& more = R"("font": "DejaVu Sans")");

Bitmap preview(const layout::Compiled& compiled, std::size_t screen = 0);

panel::Panel panel_for(const std::string& layout);
/// The messages that are due, with "|" for LF and ";" for CR.
std::string drain(panel::Panel& panel, Time now = {});

/// A panel and its session for an Intelligent Display, joined as a running command joins them, but with no ports.
struct WiredPanel {
    explicit WiredPanel(const layout::SymbolTable& symbols, Time now = {});

    /// Takes what the ext port and the log have brought, and returns the events.
    std::vector<panel::Event> hear(ByteView ext, ByteView log, Time now);
    /// What is to be written now.
    Bytes take_output(Time now);
    [[nodiscard]] Time due(Time now) const { return panel.queue().due(session->pace(now)); }

    panel::Panel panel;
    std::unique_ptr<panel::Session> session;
};

/// Labels with these texts.
intelligent::Screen labels(const Words& texts);

} // namespace idisp::test
