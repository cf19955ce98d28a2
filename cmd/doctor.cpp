#include "cli/connect.hpp"
#include "cli/options.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/protocols/intelligent/diagnosis.hpp"
#include "idisp/serial/address.hpp"
#include "idisp/serial/open.hpp"

#include <cmath>

namespace idisp::cli {
namespace {

using intelligent::Role;
using intelligent::StoreState;

struct Examined {
    os::Path port;
    bool opened = false;
    intelligent::Diagnosis found = {Role::unknown};
    bool beside_pc_port = false; ///< One of the examined ports is a display's PC port.
    PortInfo adapter = {};
};

std::vector<Examined> ports_to_examine(const Arguments& args) {
    Words paths = args.values("port");
    for (const os::Path& path : args.values("ext-port"))
        paths.push_back(path);
    if (paths.empty())
        for (const char* variable : {"IDISP_PORT", "IDISP_EXT_PORT"})
            if (const auto path = os::variable(variable))
                paths.push_back(*path);
    for (const PortInfo& port : paths.empty() ? list_ports() : std::vector<PortInfo>())
        if (port.usb)
            paths.push_back(port.path);
    if (paths.empty())
        throw Error(Status::port, "there is no USB serial port",
                    "check the cable, or name a port with -p; to try without a display, put `idisp sim --` in front");
    std::vector<Examined> ports;
    for (const os::Path& path : paths)
        if (std::none_of(ports.begin(), ports.end(),
                         [&](const Examined& other) { return is_same_port(other.port, path); }))
            ports.push_back({path});
    for (const PortInfo& adapter : list_ports())
        for (Examined& port : ports)
            if (os::real_path(port.port) == adapter.path)
                port.adapter = adapter;
    return ports;
}

double hundredths(Duration time) {
    return std::round(to_seconds(time) * 100) / 100;
}

std::string describe_role(const Examined& port) {
    switch (port.found.role) {
    case Role::pc:
        return "the PC port of an Intelligent Display";
    case Role::ext:
        return "the ext port of an Intelligent Display";
    case Role::silent:
        return "silent: an ext port, another kind of display, or nothing";
    case Role::unknown:
        break;
    }
    return port.opened ? "unknown: bytes arrive, but no line of an Intelligent Display" : "cannot be opened";
}

std::string describe_screens(const intelligent::ScreenReport& screens) {
    if (screens.blank)
        return "none yet, as on a new board";
    return screens.gap.empty() ? std::to_string(screens.config.size()) : "damaged: " + screens.gap;
}

std::string describe_store(const intelligent::Diagnosis& found) {
    const std::string use = format_text("{}, {} of {} sectors free", counted(found.bitmaps.bitmaps.size(), "bitmap"),
                                        found.bitmaps.free_sectors(), intelligent::bitmap_sectors);
    switch (found.store) {
    case StoreState::not_read:
        return "not read: the screen shows no bitmap, so it may be blank, and a blank store's report never ends";
    case StoreState::blank:
        return "blank, as on a new board";
    case StoreState::damaged:
        return "has a bitmap whose upload was cut off, which deploys pass over; " + use;
    case StoreState::nearly_full:
        return "nearly full; " + use;
    case StoreState::fine:
        break;
    }
    return "fine; " + use;
}

std::string next_step(const Examined& examined) {
    const intelligent::Diagnosis& found = examined.found;
    const std::string port = shell_word(examined.adapter.has_twin ? examined.adapter.lasting_name : examined.port);
    if (found.problem)
        return found.problem->hint();
    if (found.role == Role::ext)
        return format_text("idisp monitor --ext-port {}", port);
    if (found.role == Role::silent && examined.beside_pc_port)
        return format_text("if this is the display's second port: export IDISP_EXT_PORT={}", port);
    if (found.role == Role::silent)
        return format_text("touch a button during `idisp doctor -p {}`; if it stays silent, check the power and that "
                           "RX and TX are crossed, then reset the board",
                           port);
    if (found.role == Role::unknown)
        return "check --baud; the Intelligent Display runs at 115200";
    if (!found.screens || found.screens->config.empty())
        return format_text("idisp config init && idisp config deploy layout.json -p {} --clean-if-needed", port);
    const bool clean = found.store == StoreState::nearly_full;
    return format_text("idisp config deploy layout.json -p {}{}", port, clean ? " --clean" : "");
}

Json to_json(const Examined& examined) {
    constexpr std::array<std::string_view, 4> roles{"pc", "ext", "silent", "unknown"};
    constexpr std::array<std::string_view, 5> stores{"not_read", "blank", "damaged", "nearly_full", "fine"};
    const intelligent::Diagnosis& found = examined.found;
    Json json =
        Json::object({{"port", examined.port}, {"opened", examined.opened}, {"role", roles.at(number_of(found.role))}});
    if (!examined.adapter.lasting_name.empty()) {
        json.add("lasting_name", examined.adapter.lasting_name);
        json.add("has_twin", examined.adapter.has_twin);
    }
    if (found.poll) {
        json.add("poll", hundredths(*found.poll));
        json.add("text_interval", hundredths(intelligent::text_interval_for(*found.poll)));
    }
    if (found.screens) {
        json.add("published_log", found.published_log);
        json.add("screens", found.screens->config.size());
        json.add("screens_whole", found.screens->gap.empty());
    }
    if (found.role == Role::pc)
        json.add("store", stores.at(number_of(found.store)));
    if (found.problem)
        json.add("error", cli::to_json(*found.problem));
    json.add("next", next_step(examined));
    return json;
}

std::string to_text(const Examined& examined) {
    const intelligent::Diagnosis& found = examined.found;
    std::string text = printable(examined.port + ": " + describe_role(examined)) + "\n";
    const auto add = [&](std::string_view topic, const std::string& finding) { text += finding_line(topic, finding); };
    if (!examined.adapter.lasting_name.empty())
        add("name", examined.adapter.has_twin ? twin_advice(examined.adapter) : examined.adapter.lasting_name);
    if (found.poll) {
        add("poll", format_text("{:.2f} s", to_seconds(*found.poll)));
        add("texts", format_text("one every {0:g} s suits it: export IDISP_TEXT_INTERVAL={0:g}",
                                 hundredths(intelligent::text_interval_for(*found.poll))));
    }
    if (found.screens) {
        add("log", found.published_log ? R"(as the published firmware's: use "firmware": "2022-05")"
                                       : R"(not as the published firmware's: try "firmware": "spec")");
        add("screens", describe_screens(*found.screens));
    }
    if (found.screens || found.store == StoreState::blank)
        add("store", describe_store(found));
    if (found.problem)
        add("problem", found.problem->what());
    add("next", next_step(examined));
    return text;
}

Status examine_ports(Context& context) {
    if (protocol_of(context.args).has_names())
        return greet_ports(context);
    require_layouts(context.args);
    std::vector<Examined> ports = ports_to_examine(context.args);
    const intelligent::Timing timing = timing_of(context.args);
    context.note(format_text("listening to {}; this takes about 15 s", counted(ports.size(), "port")));
    const os::InterruptGuard guard;
    os::for_each_index(ports.size(), ports.size(), [&](std::size_t i) {
        try {
            const Line line = open_line(context, ports[i].port, Stay::brief, true);
            ports[i].opened = true;
            intelligent::Observer observer;
            observer.stop_requested = os::stop_requested;
            ports[i].found = intelligent::diagnose(*line.port, SystemClock(), timing, observer);
        } catch (const Error& error) {
            if (error.status() == Status::interrupted)
                throw;
            ports[i].found.problem = error;
        }
    });
    Json list = Json::array();
    std::string text = format_text("idisp {}\n", version);
    const bool has_pc_port =
        std::any_of(ports.begin(), ports.end(), [](const Examined& port) { return port.found.role == Role::pc; });
    for (Examined& port : ports) {
        port.beside_pc_port = has_pc_port;
        list.push(to_json(port));
        text += "\n" + to_text(port);
    }
    const bool opened = std::all_of(ports.begin(), ports.end(), [](const Examined& port) { return port.opened; });
    context.result(Json::object({{"ok", opened}, {"version", version}, {"ports", list}}), text);
    return opened ? Status::done : Status::port;
}

} // namespace

Group doctor_group() {
    Options options = globals({"port", "baud", "timeout"});
    options.front().help = "A port to look at. Default: IDISP_PORT and IDISP_EXT_PORT, or every USB serial port.";
    options.front().repeats = true;
    options.back().help = "How long to listen to a silent port. Default: 10.";
    options = options + globals({"protocol"});
    return Group::of(
        {"doctor",
         "",
         "Find out what is on each port, and what to do next.",
         "Run it first with a new board, and paste its output into a bug report. It changes nothing that a display "
         "stores. It asks for reports, after which the display redraws its screen without the live texts. With the "
         "--protocol of a display that takes a file of names, it asks a harmless question at each usual baud rate.",
         options,
         {"idisp doctor --timeout 2", "idisp doctor --protocol dwin", "idisp doctor -p /dev/ttyUSB0 -p /dev/ttyUSB1"},
         examine_ports});
}

} // namespace idisp::cli
