#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/encode.hpp"
#include "idisp/os/process.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/simulator/flash_saver.hpp"
#include "idisp/simulator/server.hpp"
#include "sim_layout.hpp"

#include <csignal>

namespace idisp::cli {
namespace {

sim::LineSettings line_settings(const Arguments& args) {
    sim::LineSettings line{
        static_cast<sim::Pace>(choose(args.value("timing").value_or("instant"), {"instant", "real"}, "timing")),
        baud_of(args),
        {}};
    for (const std::string& text : args.values("fault")) {
        const sim::Fault& fault = line.faults.emplace_back(sim::parse_fault(text));
        if ((fault.kind == sim::FaultKind::blank || fault.kind == sim::FaultKind::slow_erase) &&
            !protocol_of(args).has_layouts)
            throw bad_input(format_text("only the idisplay simulator has flash, which the fault {} is about", text),
                            "leave it out");
        if (fault.kind == sim::FaultKind::slow_erase && line.pace == sim::Pace::instant)
            throw bad_input("with instant timing nothing is slow", "add --timing real");
    }
    return line;
}

sim::BoardTimes board_times(const Arguments& args) {
    const auto speed = args.decimal("speed", 0.1, 10);
    if (speed && (line_settings(args).pace == sim::Pace::instant || !protocol_of(args).has_layouts))
        throw bad_input("--speed is for the idisplay simulator with real timing", "add --timing real");
    return sim::BoardTimes().at_speed(speed.value_or(1));
}

std::unique_ptr<sim::Device> make_device(const Arguments& args) {
    if (args.flag("flash") && !protocol_of(args).has_layouts)
        throw bad_input("only the idisplay simulator has flash", "leave out --flash");
    if (args.flag("layout") && !protocol_of(args).has_panel())
        throw bad_input(format_text("the {} protocol has neither layouts nor names", protocol_of(args).name),
                        "leave out --layout");
    sim::DisplaySettings display;
    display.line = line_settings(args);
    display.firmware = firmware_of(args);
    display.font = font_of(args);
    if (const auto path = args.value("flash"))
        display.flash = simulator::load_flash(*path);
    display.times = board_times(args);
    return protocols::simulate(protocol_of(args), protocol_settings_of(args), display, os::now());
}

void announce(Context& context, const Words& variables) {
    Json json = Json::object();
    std::string text;
    for (const std::string& variable : variables) {
        const std::size_t equals = variable.find('=');
        const std::string value = variable.substr(equals + 1);
        json.add(variable.substr(0, equals), value);
        text += variable.substr(0, equals + 1) + shell_word(value) + "\n";
    }
    context.print(context.json() ? to_text(json) + "\n" : text);
    context.note("serving until Ctrl-C; export these variables where idisp is to use the simulator");
}

std::unique_ptr<web::Page> make_page(const Arguments& args, sim::Device& device, web::Editor* editor) {
    const auto given = args.value("web");
    if (!given)
        return nullptr;
    const auto port = static_cast<std::uint16_t>(given->empty() ? 0 : parse_int(*given, 0, 65535, "the port of --web"));
    return std::make_unique<web::Page>(device, protocol_of(args), protocol_settings_of(args), port, editor);
}

std::optional<std::uint16_t> tcp_port_of(const Arguments& args) {
    const auto given = args.value("tcp");
    if (!given)
        return std::nullopt;
    return static_cast<std::uint16_t>(given->empty() ? 0 : parse_int(*given, 0, 65534, "the port of --tcp"));
}

Status simulate(Context& context) {
    const Arguments& args = context.args;
    const auto device = make_device(args);
    SimulatedLayout layout(context, *device);
    const auto flash_file =
        args.parsed("flash", [](std::string_view path) { return os::Output(os::Path(path), os::Purpose::editing); });
    const std::optional<os::Output> screenshot = args.value("screenshot");
    if (screenshot) // better to learn now than after the run that there is no picture to be had
        device->frame();
    for (const auto& output : {screenshot, flash_file})
        if (output && (!os::exists(output->path()) || os::is_folder(output->path())))
            os::OutputFile{*output}.close();

    const os::InterruptGuard guard;
    simulator::Server server(*device, args.value("dir"), tcp_port_of(args));
    std::optional<simulator::FlashSaver> flash;
    if (flash_file)
        flash.emplace(dynamic_cast<const sim::DisplayDouble&>(*device), *flash_file);
    const auto page = make_page(args, *device, layout.editor());
    layout.start(server.pc_port(), page.get());
    Words variables = server.variables();
    if (page) {
        server.on_output = [&](sim::Channel channel, ByteView bytes) { page->hear(channel, bytes); };
        page->has_listener = [&server] { return server.has_listener(); };
        variables.push_back("IDISP_WEB=" + page->address());
    }
    std::optional<os::Process> child;
    if (args.after_dashes.empty())
        announce(context, variables);
    else
        child.emplace(os::Launch{args.after_dashes, variables, {}});
    if (page)
        context.note("open " + page->address() + " in a browser");
    const auto tell_hazards = [&] {
        for (const std::string& hazard : device->take_hazards())
            context.warn("simulator: " + hazard);
    };
    for (bool told = false; child ? !child->status() : !os::stop_requested();) {
        // Not SIGINT: Ctrl-C has reached the command already, and a second one would not let it tidy up.
        if (child && os::stop_requested() && !std::exchange(told, true))
            child->signal(SIGTERM);
        os::Waiter browsers;
        if (page)
            page->watch(browsers);
        const Time deadline = std::min(page ? page->deadline() : never, layout.due());
        const bool eventful = server.step(std::move(browsers), deadline);
        const bool saved = layout.step();
        if (page && (eventful || saved || page->deadline() <= os::now()))
            page->step();
        if (flash)
            flash->save_if_due();
        tell_hazards();
    }

    server.finish();
    tell_hazards();
    if (device->dropped() > 0)
        context.warn(
            format_text("simulator: dropped {} that arrived at a full buffer", counted(device->dropped(), "byte")));
    if (flash)
        flash->save();
    if (screenshot)
        os::write_file(*screenshot, encode_screenshot(device->frame()));
    return static_cast<Status>(child ? child->status().value_or(0) : 0);
}

} // namespace

Group sim_group() {
    Commands commands{
        {"sim",
         "[-- COMMAND...]",
         "Simulate a display, to click on in a browser or to test against.",
         "COMMAND finds the simulator through the variables IDISP_PORT, IDISP_EXT_PORT and IDISP_SIM. When COMMAND "
         "ends, the simulator handles what it has still to read, and ends with the same exit status. With no COMMAND, "
         "it prints those variables and runs until Ctrl-C.",
         Options{
             {.name = "web",
              .value = "",
              .help = "Also show it on a web page, on 127.0.0.1. Default: any free port.",
              .optional_value = "PORT"},
             {"edit", "", "Let the web page change the file of --layout, for those who have its whole address."},
             {.name = "tcp",
              .value = "",
              .help = "Offer the ports as socket://127.0.0.1:PORT and the next number, in place of ptys. Default: any "
                      "free ports.",
              .optional_value = "PORT"},
             {"layout", "FILE",
              "Start with this layout deployed, or as the display of this file of names. With --web, follow every "
              "save."},
             {"timing",
              "PACE",
              "instant handles every byte at once. real is as slow as a board, and drops what a board would. Default: "
              "instant.",
              0,
              {"instant", "real"}},
             {"speed", "FACTOR",
              "With real timing: how fast the board is. 0.8 takes a quarter longer for everything. Default: 1."},
             {"screenshot", "PNG", "Write the screen here at the end."},
             {"flash", "FILE", "Keep the display's contents in this file."},
             font_option(),
             {"dir", "DIR", "Put the ports, named pc and ext, in this folder."},
             {"fault", "FAULT",
              "drop=N, change=N, noise[=N], reset=N or unplug=N at the Nth byte received; blank; slow-erase[=SECONDS].",
              0, sim::fault_names, true},
             {"no-acks", "", "TOPWAY, DWIN: do not acknowledge commands, as some displays do not."},
             firmware_option(
                 "The firmware to simulate. Default: that of the layout that was deployed last, or spec.")} +
             globals({"protocol", "baud", "byte-order", "codepage", "crc"}),
         {"idisp sim --web --layout layout.json -- idisp monitor --layout layout.json --timeout 2",
          "idisp sim --screenshot screen.png -- idisp config deploy layout.json",
          "idisp sim --protocol topway -- idisp report --protocol topway version"},
         simulate}};
    for (Command& command : sim_requests())
        commands.push_back(std::move(command));
    return {"sim", commands[0].summary, commands};
}

} // namespace idisp::cli
