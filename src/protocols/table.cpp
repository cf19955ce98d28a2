#include "idisp/protocols/table.hpp"

#include "idisp/base/words.hpp"
#include "idisp/protocols/cells/double.hpp"
#include "idisp/protocols/common/named_targets.hpp"
#include "idisp/protocols/dwin/dialect.hpp"
#include "idisp/protocols/intelligent/live/live.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"
#include "idisp/protocols/nextion/dialect.hpp"
#include "idisp/protocols/nextion/upload.hpp"
#include "idisp/protocols/settings.hpp"
#include "idisp/protocols/topway/dialect.hpp"
#include "idisp/protocols/winstar/dialect.hpp"

namespace idisp::protocols {

std::span<const ProtocolInfo> protocols() {
    static constexpr auto table = std::to_array<ProtocolInfo>({
        {.name = "idisplay",
         .simulate = [](const sim::DisplaySettings& display, Time start) -> std::unique_ptr<sim::Device> {
             return std::make_unique<sim::DisplayDouble>(display, start);
         },
         .has_layouts = true,
         .speaks_text = true},
        {.name = "winstar", .dialect = winstar::dialect},
        {.name = "topway", .dialect = topway::dialect},
        {.name = "nextion", .dialect = nextion::dialect, .uploader = &nextion::uploader},
        {.name = "dwin", .dialect = dwin::dialect},
        {.name = "cells",
         .simulate = [](const sim::DisplaySettings& display,
                        Time start) { return sim::make_cells(display.line, display.font, start); }},
    });
    return table;
}

Words protocol_names(const ProtocolFilter& is_wanted) {
    Words names;
    for (const ProtocolInfo& row : protocols())
        if (is_wanted(row))
            names.emplace_back(row.name);
    return names;
}

const ProtocolInfo& find_protocol(std::string_view name) {
    return protocols()[choose(name, protocol_names(), "protocol")];
}

std::unique_ptr<sim::Device> simulate(const ProtocolInfo& protocol, const Settings& settings,
                                      const sim::DisplaySettings& display, Time start) {
    if (protocol.has_names())
        return protocol.dialect(settings)->simulate(display.line, start);
    return protocol.simulate(display, start);
}

std::shared_ptr<const panel::Targets> make_targets(const ProtocolInfo& protocol, const Settings& settings) {
    if (protocol.has_layouts)
        return intelligent::panel_targets(settings.symbols);
    return named_targets(protocol.dialect(settings), settings.names);
}

std::unique_ptr<panel::Session> start_session(const ProtocolInfo& protocol, const Settings& settings,
                                              const panel::SessionSettings& session, Time now) {
    if (protocol.has_layouts)
        return intelligent::start_session(session, now);
    return protocol.dialect(settings)->start_session(session);
}

} // namespace idisp::protocols
