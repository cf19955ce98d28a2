#include "rig.hpp"

#include "idisp/base/charset.hpp"
#include "idisp/layout/preview.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"

namespace idisp::test {

sim::DisplaySettings real_timing(const Words& faults) {
    sim::DisplaySettings settings;
    settings.line.pace = sim::Pace::real;
    for (const std::string& fault : faults)
        settings.line.faults.push_back(sim::parse_fault(fault));
    return settings;
}

sim::DisplaySettings instant(const intelligent::Firmware& firmware) {
    sim::DisplaySettings settings;
    settings.firmware = &firmware;
    return settings;
}

sim::DisplaySettings at_speed(double speed) {
    sim::DisplaySettings settings = real_timing();
    settings.times = settings.times.at_speed(speed);
    return settings;
}

intelligent::DeployResult Rig::deploy(const intelligent::Content& content, const intelligent::DeployOptions& options) {
    intelligent::Flasher run = flasher();
    return intelligent::deploy(run, content, options);
}

void Rig::write(std::string_view text, sim::Channel channel) {
    device.receive(channel, as_bytes(text), clock.now());
}

std::string Rig::listen(Duration time, sim::Channel channel) {
    clock.advance_to(clock.now() + time);
    return std::string(as_text(device.collect(channel, clock.now())));
}

std::string Rig::commands() {
    const Words& all = device.history();
    return join({all.begin() + static_cast<std::ptrdiff_t>(std::exchange(commands_seen, all.size())), all.end()}, ", ");
}

const Bitmap& Rig::frame() {
    clock.advance_to(sim::run_until_settled(device, clock.now()));
    return device.frame();
}

layout::Compiled compile(const std::string& text, const os::Path& folder, layout::CompileOptions options) {
    Source source("ui.json", as_bytes(text));
    return layout::compile(source, folder, options);
}

namespace {

std::string list_problems(const std::string& layout, const os::Path& folder, bool with_hints) {
    std::vector<Diagnostic> found;
    try {
        found = compile(layout, folder).warnings;
    } catch (const Error& error) {
        found = error.diagnostics();
    }
    Words lines;
    for (const Diagnostic& problem : found)
        lines.push_back(format_text("{}: {}: {}{}", problem.line, name_of(problem.severity), problem.message,
                                    with_hints ? " | " + problem.hint : ""));
    return join(lines, "\n");
}

} // namespace

std::string problems(const std::string& layout, const os::Path& folder) {
    return list_problems(layout, folder, false);
}

std::string problems_and_hints(const std::string& layout, const os::Path& folder) {
    return list_problems(layout, folder, true);
}

std::string screen_of(const std::string& objects, std::string_view firmware) {
    return format_text("{{\"firmware\": \"{}\", \"screens\": [{{\"objects\": [\n{}\n]}}]}}", firmware, objects);
}

std::string font_label(const std::string& text, const std::string& more) {
    return format_text(R"({{"type": "label", "x": 20, "y": 20, "text": "{}", {}}},)", text, more);
}

Bitmap preview(const layout::Compiled& compiled, std::size_t screen) {
    return render_screen(layout::Scene::of(compiled), screen, Font::built_in());
}

intelligent::Screen labels(const Words& texts) {
    intelligent::Screen screen;
    for (const std::string& text : texts)
        screen.push_back(
            {intelligent::ObjectType::label,
             static_cast<intelligent::ObjectId>(screen.size()),
             {0, count_of(screen), 10, 8},
             encode_data(intelligent::LabelData{{}, {}, to_bytes(text)}, intelligent::documented_firmware)});
    return screen;
}

std::string ring_of_screens(int count, std::string_view firmware) {
    Words screens;
    for (int screen = 0; screen < count; ++screen)
        screens.push_back(
            format_text(R"({{"name": "s{0}", "objects": [{{"type": "label", "x": 0, "y": 100, "text": "{0}"}},
            {{"type": "screenbutton", "name": "next", "x": 0, "y": 0, "target": {1}}}]}})",
                        screen, (screen + 1) % count));
    return format_text(R"({{"firmware": "{}", "screens": [{}]}})", firmware, join(screens, ","));
}

panel::Panel panel_for(const std::string& layout) {
    return panel::Panel(intelligent::panel_targets(compile(layout).symbols));
}

std::string drain(panel::Panel& panel, Time now) {
    std::string sent;
    panel.expire(now);
    while (const auto message = panel.take({}, now))
        sent += as_text(message->bytes);
    std::replace(sent.begin(), sent.end(), '\n', '|');
    std::replace(sent.begin(), sent.end(), '\r', ';');
    return from_cp437(as_bytes(sent));
}

WiredPanel::WiredPanel(const layout::SymbolTable& symbols, Time now)
    : panel(intelligent::panel_targets(symbols)), session(intelligent::start_session({}, now)) {
    panel.set_rules({.refresh = 10s, .keeps_order = false});
}

std::vector<panel::Event> WiredPanel::hear(ByteView ext, ByteView log, Time now) {
    session->receive_log(log, now);
    session->receive(ext, now);
    std::vector<panel::Event> events;
    for (const panel::News& news : session->take_news()) {
        if (const auto* redraw = std::get_if<panel::Redraw>(&news))
            panel.hear(*redraw);
        const auto* heard = std::get_if<panel::Event>(&news);
        if (const auto event = heard != nullptr ? panel.hear(*heard, now) : std::nullopt)
            events.push_back(*event);
    }
    return events;
}

Bytes WiredPanel::take_output(Time now) {
    if (const auto message = panel.take(session->pace(now), now))
        session->send(*message, now);
    return session->take_output();
}

} // namespace idisp::test
