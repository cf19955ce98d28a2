#pragma once

#include "idisp/base/fields.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/panel/session.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/table.hpp"
#include "idisp/simulator/web/http.hpp"

#include <deque>

namespace idisp::web {

class Editor;

/// Serves the page for a simulated display. The browser asks for the state after the one that it has, and gets its
/// answer when something changes, so an idle page costs nothing.
class Page {
public:
    /// Without an editor, which must outlive it, the page can write nothing.
    Page(sim::Device& device, const protocols::ProtocolInfo& protocol, protocols::Settings settings, std::uint16_t port,
         Editor* editor);

    /// With an editor, its secret stands behind a #, which a browser does not send.
    [[nodiscard]] std::string address() const;
    /// `step` has work when one of these handles is ready, at the deadline, and after the device has done something.
    void watch(os::Waiter& waiter) const { server_.watch(waiter); }
    [[nodiscard]] Time deadline() const;
    void step();

    /// The page works toggles and keypads itself, unless a program is there to do it.
    std::function<bool()> has_listener = [] { return false; };
    /// Takes what the device has sent, for the list of events.
    void hear(sim::Channel channel, ByteView bytes);
    /// A layout has been put on the device, or has these problems.
    void show_layout(const std::string& file, layout::Compiled compiled);
    void show_names(const std::string& file, protocols::PlaceNames names);
    void show_problems(const std::string& file, const Error& error);

private:
    std::optional<Response> answer(const Request& request);
    Response answer_post(const Request& request);
    void act(const std::string& path, const Fields& body);
    void enter(const panel::Line& entry);
    void start_panel();
    void list_event(const panel::Event& heard);
    void send_text(Time now);
    void look_at_device();
    [[nodiscard]] Json describe() const;

    sim::Device& device_;
    sim::DisplayDouble* display_; ///< Null for the other protocols.
    const protocols::ProtocolInfo& protocol_;
    protocols::Settings settings_;
    Editor* editor_;

    std::string layout_file_;
    std::vector<Diagnostic> problems_;

    // These are empty for a protocol that has no panel.
    std::shared_ptr<const panel::Targets> targets_;
    std::unique_ptr<panel::Session> session_;
    std::optional<panel::Panel> panel_;
    int screen_ = 0;
    std::deque<Json> events_;
    std::uint64_t event_count_ = 0;

    Bitmap frame_;
    std::uint64_t frame_count_ = 0;
    std::string state_;
    std::string revision_;
    std::uint64_t revision_count_ = 0;
    Time next_look_;
    bool look_owed_ = true;

    HttpServer server_;
};

} // namespace idisp::web
