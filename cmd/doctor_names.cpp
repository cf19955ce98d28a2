// `doctor` for a display that takes a file of names.
#include "cli/connect.hpp"
#include "commands.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/parallel.hpp"
#include "idisp/protocols/common/finder.hpp"
#include "idisp/protocols/settings.hpp"

namespace idisp::cli {
namespace {

struct Greeted {
    os::Path port;
    std::optional<Error> problem = {};
    std::optional<Baud> baud = {}; ///< No value if nothing has answered.
    bool rate_is_known = false;    ///< A server or another command may have set it.
    std::optional<bool> has_crc = {};
    std::string version = {};
};

void greet(Context& context, Greeted& greeted) {
    const protocols::ProtocolInfo& protocol = protocol_of(context.args);
    protocols::Settings settings = protocol_settings_of(context.args);
    const bool may_have_crc = protocol.dialect(settings)->traits().takes("crc");
    std::vector<bool> crc_choices{settings.has_crc};
    if (may_have_crc)
        crc_choices.push_back(!settings.has_crc);
    protocols::Finder::Dialects dialects;
    for (const bool has_crc : crc_choices) {
        settings.has_crc = has_crc;
        dialects.push_back(protocol.dialect(settings));
    }

    const Line line = open_line(context, greeted.port);
    const SystemClock clock;
    protocols::Finder finder(*line.port, clock, lag_of(line), os::throw_if_stopped);
    const auto found = finder.find(dialects, baud_of(context.args));
    if (!found)
        return;
    greeted.baud = found->baud;
    greeted.rate_is_known = line.port->set_baud(found->baud);
    greeted.version = dialects.front()->greeting().answer_in(found->reply).text.value_or("");
    if (may_have_crc)
        greeted.has_crc = crc_choices.at(found->dialect);
}

std::string next_step(const Greeted& greeted, std::string_view protocol) {
    if (greeted.problem)
        return greeted.problem->hint();
    if (!greeted.baud)
        return "check the power, that RX and TX are crossed, and that the adapter has the display's levels, TTL or "
               "RS-232";
    Words keys;
    if (greeted.rate_is_known)
        keys.push_back(format_text(R"("baud": {})", number_of(*greeted.baud)));
    if (greeted.has_crc)
        keys.push_back(format_text(R"("crc": {})", *greeted.has_crc));
    return format_text("idisp config init --protocol {}{}", protocol,
                       keys.empty() ? "" : ", and give names.json " + join(keys, " and "));
}

Json to_json(const Greeted& greeted, std::string_view protocol) {
    Json json = Json::object(
        {{"port", greeted.port}, {"opened", !greeted.problem}, {"role", greeted.baud ? "display" : "silent"}});
    if (greeted.baud && greeted.rate_is_known)
        json.add("baud", number_of(*greeted.baud));
    if (greeted.has_crc)
        json.add("crc", *greeted.has_crc);
    if (!greeted.version.empty())
        json.add("display_version", greeted.version);
    if (greeted.problem)
        json.add("error", cli::to_json(*greeted.problem));
    json.add("next", next_step(greeted, protocol));
    return json;
}

std::string to_text(const Greeted& greeted, std::string_view protocol) {
    const std::string role =
        greeted.baud ? format_text("a {} display", protocol) : format_text("silent: no {} display answers", protocol);
    std::string text = printable(greeted.port + ": " + (greeted.problem ? "cannot be opened" : role)) + "\n";
    if (greeted.baud && greeted.rate_is_known)
        text += finding_line("baud", std::to_string(number_of(*greeted.baud)));
    if (greeted.has_crc)
        text += finding_line("crc", *greeted.has_crc ? "on" : "off");
    if (!greeted.version.empty())
        text += finding_line("version", greeted.version);
    if (greeted.problem)
        text += finding_line("problem", greeted.problem->what());
    return text + finding_line("next", next_step(greeted, protocol));
}

} // namespace

std::string finding_line(std::string_view topic, const std::string& finding) {
    return format_text("  {:9}{}\n", topic, printable(finding));
}

/// It sends to each port, so it does not look through all that there are.
Status greet_ports(Context& context) {
    const std::string_view protocol = protocol_of(context.args).name;
    std::vector<Greeted> ports;
    for (const os::Path& port : chosen_ports(context))
        ports.push_back({port});
    const os::InterruptGuard guard;
    os::for_each_index(ports.size(), ports.size(), [&](std::size_t index) {
        try {
            greet(context, ports[index]);
        } catch (const Error& error) {
            if (error.status() != Status::port)
                throw;
            ports[index].problem = error;
        }
    });
    Json list = Json::array();
    std::string text = format_text("idisp {}\n", version);
    bool are_open = true;
    for (const Greeted& port : ports) {
        list.push(to_json(port, protocol));
        text += "\n" + to_text(port, protocol);
        are_open = are_open && !port.problem;
    }
    context.result(Json::object({{"ok", are_open}, {"version", version}, {"ports", list}}), text);
    return are_open ? Status::done : Status::port;
}

} // namespace idisp::cli
