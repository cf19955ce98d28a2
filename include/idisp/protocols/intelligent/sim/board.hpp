#pragma once

#include "idisp/protocols/common/sim/device.hpp"
#include "idisp/protocols/intelligent/sim/flash.hpp"

#include <functional>

namespace idisp::sim {

/// How long the display takes with real timing. These are processor cycles counted in its firmware, at 168 MHz, except
/// for the flash times, which are estimates. The flasher has figures of its own, so that a test can catch a wrong one.
struct BoardTimes {
    /// Only idle time counts towards a tick. It looks at the ext port every tick, and at the PC port every second tick.
    Duration tick = 1160ms;
    Duration erase = 45ms;
    Duration page_write = 2ms;
    Duration lcd_reset = 230ms;
    Duration press = 50ms;
    Duration pixel = 8us; ///< For each pixel of a bitmap. A glyph's pixels are assumed to take as long.

    /// The times of a board that is `speed` times as fast.
    [[nodiscard]] BoardTimes at_speed(double speed) const;
};

/// The hardware that the simulated firmware runs on. The firmware blocks in everything that it does, so the
/// board's clock runs ahead of the computer's until the computer catches up.
struct Board {
    intelligent::Firmware firmware;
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
    /// Records something that would harm or hang a real board.
    void hazard(std::string description);

    std::string pending{};
    bool hangs = false; ///< It does nothing more until it is reset.
    /// Told of each text from the ext port when it has been drawn.
    std::function<void(ByteView, Time)> on_text{};
};

} // namespace idisp::sim
