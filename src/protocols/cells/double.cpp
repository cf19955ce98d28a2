#include "idisp/protocols/cells/double.hpp"

#include "idisp/base/json.hpp"

namespace idisp::sim {
namespace {

constexpr std::size_t record_size = 4;
constexpr int cell_size = 8;
constexpr int largest_side = 4096;

// The protocol's description gives no figures. With real timing, these make the display slower than the line, which
// takes 347 us for a record at 115200 baud.
constexpr std::size_t buffer_size = 1024;
constexpr std::size_t pause_above = 512;
constexpr std::size_t resume_below = 256;
constexpr Duration real_draw_time = 600us;
constexpr Duration instant_draw_time = 10us;

class CellsDouble final : public Device {
public:
    CellsDouble(LineSettings line, const Font& font, Time start)
        : Device(std::move(line), {buffer_size, 0}, start), font_(font), free_at_(start) {}

    [[nodiscard]] bool settled() const override { return next_step() == never; }
    [[nodiscard]] bool has_picture() const override { return true; }
    const Bitmap& frame() override { return canvas_; }

    [[nodiscard]] Json state() const override {
        return Json::object({{"protocol", "cells"},
                             {"cells", cells_},
                             {"pauses", pauses_},
                             {"received", received()},
                             {"dropped", dropped()},
                             {"origin", Json::Array{origin_.x, origin_.y}},
                             {"text_color", to_text(text_color_)}});
    }

private:
    [[nodiscard]] Time next_step() const override {
        const Uart& port = uart(Channel::pc);
        const Time next_draw = port.ring().size() >= record_size ? free_at_ : never;
        return std::min(port.next_arrival(), next_draw);
    }

    void run_until(Time now) override {
        Uart& port = uart(Channel::pc);
        for (Time time = next_step(); time <= now; time = next_step()) {
            port.settle(time);
            if (!paused_ && port.ring().size() > pause_above)
                ask_for_pause(time);
            if (port.ring().size() >= record_size && free_at_ <= time) {
                draw(as_bytes(port.take(record_size)));
                free_at_ = time + (pace() == Pace::real ? real_draw_time : instant_draw_time);
            }
            if (paused_ && port.ring().size() < resume_below)
                end_pause(time);
        }
    }

    void ask_for_pause(Time now) {
        paused_ = true;
        ++pauses_;
        uart(Channel::pc).transmit(Bytes{0xFF}, now);
    }

    void end_pause(Time now) {
        paused_ = false;
        uart(Channel::pc).transmit(Bytes{0xFE}, now);
    }

    /// A record is a column, a row, a character and an RGB332 colour. With a first byte from 250 on, it is a setting.
    void draw(ByteView record) {
        const int word = record[1] | record[2] << 8;
        if (record[0] == 250)
            text_color_ = static_cast<Rgb565>(word);
        else if (record[0] == 251)
            origin_.x = word;
        else if (record[0] == 252)
            origin_.y = word;
        if (record[0] >= 250)
            return;
        const Rect cell{origin_.x + record[0] * cell_size, origin_.y + record[1] * cell_size, cell_size, cell_size};
        grow_to({std::min(cell.right(), largest_side), std::min(cell.bottom(), largest_side)});
        const Rgba background{widen(record[3] >> 5, 3), widen(record[3] >> 2 & 7, 3), widen(record[3] & 3, 2), 255};
        canvas_.fill(cell, to_rgb565(background));
        font_.draw(canvas_, {cell.x + 1, cell.y}, record[2], text_color_);
        ++cells_;
    }

    /// The real display's size is unknown, so the picture is as large as what was drawn.
    void grow_to(Size needed) {
        if (canvas_.bounds().contains(Rect::at({}, needed)))
            return;
        canvas_ =
            canvas_.crop({0, 0, std::max(needed.width, canvas_.width()), std::max(needed.height, canvas_.height())});
    }

    void restart(Time now) override {
        canvas_ = Bitmap({cell_size, cell_size});
        origin_ = {};
        text_color_ = Rgb565::white;
        paused_ = false;
        free_at_ = now;
    }

    Font font_;
    Bitmap canvas_{{cell_size, cell_size}};
    Point origin_;
    Rgb565 text_color_ = Rgb565::white;
    Time free_at_;
    bool paused_ = false;
    std::size_t cells_ = 0;
    std::size_t pauses_ = 0;
};

} // namespace

std::unique_ptr<Device> make_cells(LineSettings line, const Font& font, Time start) {
    return std::make_unique<CellsDouble>(std::move(line), font, start);
}

} // namespace idisp::sim
