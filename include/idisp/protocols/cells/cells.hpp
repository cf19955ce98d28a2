#pragma once

#include "idisp/image/convert.hpp"
#include "idisp/serial/port.hpp"

#include <functional>

/// The cell stream: four-byte records that each paint one 8x8 cell.
namespace idisp::cells {

constexpr std::size_t record_size = 4;
constexpr Size largest_grid{250, 256};

/// Characters that stay on top of the picture.
struct Overlay {
    Point cell;
    Bytes text;

    /// From X,Y,TEXT. Throws unless it fits in the grid.
    static Overlay parse(std::string_view text, Size grid);
};

struct Settings {
    Size grid{24, 24};
    std::optional<Point> origin;
    std::optional<Rgb565> text_color;
    std::vector<Overlay> overlays;

    /// A cell is left alone until a channel is more than this from what it was when it was last sent.
    int threshold = 0;
};

/// Scales a picture to the grid, on black unless the options have a background.
Image to_grid(Image picture, Size grid, ImageOptions options);

/// Turns frames into records: the settings and every cell for the first, and only changes after that.
class Encoder {
public:
    Encoder(Settings settings, Dither dither);

    /// `frame` has the size of the grid.
    Bytes encode(const Image& frame);

private:
    struct Cell {
        Rgba source; ///< The frame's pixel, before dithering, when the cell was last sent.
        std::uint8_t color = 0;
        std::uint8_t character = ' ';
    };

    Settings settings_;
    Dither dither_;
    Raster<Cell> shown_;
    bool first_ = true;
};

/// Sends records in small bursts, stopping at the display's FF and going on at its FE.
class Sender {
public:
    Sender(Port& port, const Clock& clock, Duration byte_time, Duration timeout, std::function<bool()> stop_requested);

    /// Never leaves a record half written, as the display could not tell where the next one starts. Returns how many
    /// bytes went out: fewer than all only after a stop request.
    std::size_t send(ByteView records);

    /// Lets time pass, still listening to the display.
    void idle_until(Time time);

    /// Waits until the display has room, so that the next program does not start on a full buffer.
    void finish();

private:
    void listen(Time deadline);
    void await_room();

    Port& port_;
    const Clock& clock_;
    PacedWriter writer_;
    Duration timeout_;
    std::function<bool()> stop_requested_;
    bool paused_ = false;
};

} // namespace idisp::cells
