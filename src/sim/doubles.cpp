#include "idisp/sim/doubles.hpp"

#include "idisp/sim/panel_doubles.hpp"

namespace idisp::sim {

std::unique_ptr<Device> make_double(families::Protocol protocol, DoubleSettings settings, Time start) {
    const LineSettings& line = settings.display.line;
    switch (protocol) {
    case families::Protocol::idisplay:
        break;
    case families::Protocol::winstar:
        return make_winstar(line, settings.family.byte_order, start);
    case families::Protocol::topway:
        return make_topway(line, settings.family.code_page, settings.acknowledges, start);
    case families::Protocol::cells:
        return make_cells(line, settings.display.font, start);
    }
    return std::make_unique<DisplayDouble>(std::move(settings.display), start);
}

} // namespace idisp::sim
