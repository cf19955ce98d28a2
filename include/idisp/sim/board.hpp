#pragma once

#include "idisp/sim/device.hpp"
#include "idisp/sim/flash.hpp"

namespace idisp::sim {

/// How long the display takes with real timing. These are estimates from its source, not measurements.
struct BoardTimes {
    Duration tick = 1s; ///< It looks at the ext port every tick, and at the PC port every second one.
    Duration erase = 45ms;
    Duration page_write = 2ms;
    Duration panel_reset = 210ms;
    Duration press = 50ms;
};

/// The hardware that the simulated firmware runs on. The firmware blocks in everything that it does, so the
/// board's clock runs ahead of the host's until the host catches up.
struct Board {
    const display::Firmware& firmware;
    Pace pace;
    BoardTimes times;
    Flash flash;
    Uart& pc;
    Uart& ext;
    Words& hazards;
    Time clock;

    void stall(Duration duration);

    /// A line on the PC port. The CR that ends it goes out in front of the next one.
    void say(std::string_view line);
    void say_raw(std::string_view bytes);

    /// Characters with no line end, which the next line then starts with.
    void mumble(std::string_view characters) { pending += characters; }

    void erase(int sector);
    void write(int sector, ByteView bytes);
    void hazard(std::string description);

    std::string pending{};
};

} // namespace idisp::sim
