#include "idisp/protocols/table.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/common/named_targets.hpp"
#include "idisp/protocols/intelligent/live/session.hpp"
#include "idisp/protocols/intelligent/live/targets.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/topway/client.hpp"
#include "idisp/protocols/winstar/client.hpp"

namespace idisp::protocols {

std::span<const ProtocolInfo> protocols() {
    static constexpr auto table = std::to_array<ProtocolInfo>({
        {.protocol = Protocol::idisplay, .name = "idisplay", .has_layouts = true, .speaks_text = true},
        {.protocol = Protocol::winstar,
         .name = "winstar",
         .dialect = [](const Settings& settings) { return winstar::dialect(settings.byte_order); }},
        {.protocol = Protocol::topway,
         .name = "topway",
         .dialect = [](const Settings& settings) { return topway::dialect(settings.code_page); }},
        {.protocol = Protocol::cells, .name = "cells"},
    });
    return table;
}

const ProtocolInfo& info(Protocol protocol) {
    return protocols()[static_cast<std::size_t>(protocol)];
}

Words protocol_names() {
    Words names;
    for (const ProtocolInfo& row : protocols())
        names.emplace_back(row.name);
    return names;
}

const ProtocolInfo& find_protocol(std::string_view name) {
    return protocols()[choose(name, protocol_names(), "protocol")];
}

std::shared_ptr<const panel::Targets> make_targets(const ProtocolInfo& protocol, const Settings& settings) {
    if (protocol.has_layouts)
        return intelligent::panel_targets(settings.targets);
    return named_targets(protocol.dialect(settings), settings.names);
}

std::unique_ptr<panel::Session> start_session(const ProtocolInfo& protocol, const Settings& settings,
                                              const panel::SessionSettings& session, Time now) {
    if (protocol.has_layouts)
        return intelligent::start_session(session, now);
    return protocol.dialect(settings)->start_session(session);
}

} // namespace idisp::protocols
