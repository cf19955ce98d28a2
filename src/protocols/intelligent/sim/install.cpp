#include "idisp/protocols/common/sim/virtual_port.hpp"
#include "idisp/protocols/intelligent/deploy.hpp"
#include "idisp/protocols/intelligent/sim/display_double.hpp"

namespace idisp::sim {

// This runs an ordinary deploy on a second simulated display with a copy of the flash, and then takes that flash over.
// A later `config deploy` therefore finds the bitmaps and their index just as it would have stored them itself.
intelligent::Config DisplayDouble::install(const intelligent::Content& content, const intelligent::Firmware& firmware,
                                           Time now) {
    advance(now);
    DisplaySettings settings;
    settings.firmware = offer_firmware(&firmware);
    settings.flash = board_.flash;
    DisplayDouble stand_in(settings);
    VirtualClock clock;
    VirtualPort port(stand_in, clock);
    intelligent::Timing timing;
    timing.byte = timing.erase = timing.margin = 0s;
    intelligent::Flasher flasher(port, clock, timing);
    intelligent::Config stored;
    intelligent::deploy(flasher, content,
                        {.verify = false,
                         .may_clean = [](const std::string&) { return true; },
                         .screens_in_place = [&](const intelligent::Config& screens) { stored = screens; }});
    board_.flash = stand_in.flash();
    board_.clock = std::max(board_.clock, now);
    board_.hangs = false;
    if (screen_.current() >= count_of(stored))
        screen_.go_to_first();
    end_command();
    return stored;
}

} // namespace idisp::sim
