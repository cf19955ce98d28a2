#include "idisp/protocols/intelligent/sim/board.hpp"

#include "idisp/base/format.hpp"

#include <utility>

namespace idisp::sim {

BoardTimes BoardTimes::at_speed(double speed) const {
    BoardTimes scaled = *this;
    for (Duration* time :
         {&scaled.tick, &scaled.erase, &scaled.page_write, &scaled.lcd_reset, &scaled.press, &scaled.pixel})
        *time = from_seconds(to_seconds(*time) / speed);
    return scaled;
}

void Board::stall(Duration duration) {
    if (pace == Pace::real)
        clock += duration;
}

void Board::say(std::string_view line) {
    say_raw(format_text("\r{}{}\n", std::exchange(pending, {}), line));
}

void Board::say_raw(std::string_view bytes) {
    clock = pc.transmit(as_bytes(bytes), clock);
}

void Board::erase(int sector) {
    say(format_text("erase at {} ", std::int64_t{sector} * intelligent::sector_size));
    flash.erase(sector);
    stall(times.erase);
}

void Board::write(int sector, ByteView bytes) {
    constexpr std::size_t page_size = 256;
    say(format_text("Multipage write [{}]b@{} ", bytes.size(), std::int64_t{sector} * intelligent::sector_size));
    flash.write(sector, bytes);
    stall(idisp::times(times.page_write, divide_up(bytes.size(), page_size)));
}

void Board::hazard(std::string description) {
    constexpr std::size_t most_kept = 100;
    if (hazards.size() < most_kept)
        hazards.push_back(std::move(description));
}

} // namespace idisp::sim
