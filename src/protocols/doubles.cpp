#include "idisp/protocols/doubles.hpp"

#include "idisp/protocols/cells/double.hpp"
#include "idisp/protocols/topway/sim/double.hpp"
#include "idisp/protocols/winstar/double.hpp"

namespace idisp::sim {

std::unique_ptr<Device> make_double(protocols::Protocol protocol, DoubleSettings settings, Time start) {
    const LineSettings& line = settings.display.line;
    switch (protocol) {
    case protocols::Protocol::idisplay:
        break;
    case protocols::Protocol::winstar:
        return make_winstar(line, settings.protocol.byte_order, start);
    case protocols::Protocol::topway:
        return make_topway(line, settings.protocol.code_page, settings.acknowledges, start);
    case protocols::Protocol::cells:
        return make_cells(line, settings.display.font, start);
    }
    return std::make_unique<DisplayDouble>(std::move(settings.display), start);
}

} // namespace idisp::sim
