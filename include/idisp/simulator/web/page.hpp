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
    /// `editor` must outlive the page. If it is null, the page cannot change the layout.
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
    /// These report a file that has been read: a layout that is now on the device, a file of names, or one with errors.
    void show_layout(const std::string& file, layout::Compiled compiled);
    void show_names(const std::string& file, protocols::NamesFile names);
    void show_problems(const std::string& file, const Error& error);

private:
    std::optional<Response> answer(const Request& request);
    Response answer_post(const Request& request);
    void act(const std::string& path, const Fields& body);
    void enter(const panel::Line& entry);
    void start_panel();
    [[nodiscard]] panel::Event with_entry(const panel::Event& heard) const;
    void list_event(const panel::Event& heard);
    void add_to_list(const panel::Event& event);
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
    std::uint64_t event_count_ = 0; ///< Numbers the events, so that each one changes the state, even among equal ones.

    Bitmap frame_;
    std::uint64_t frame_count_ = 0;
    std::string state_;    ///< What `describe` gave at the last look, as text.
    std::string revision_; ///< Changes whenever `state_` does.
    std::uint64_t revision_count_ = 0;
    Time next_look_;
    bool look_owed_ = true; ///< The device may have changed since the last look, so look again at `next_look_`.

    HttpServer server_;
};

} // namespace idisp::web
