#pragma once

#include "idisp/protocols/intelligent/content.hpp"
#include "idisp/protocols/intelligent/sim/commands.hpp"
#include "idisp/protocols/intelligent/sim/touch_screen.hpp"

namespace idisp::sim {

struct DisplaySettings {
    LineSettings line;
    /// Without one, it runs the documented firmware until it is offered another.
    const intelligent::Firmware* firmware = nullptr;
    Font font = Font::built_in();
    Flash flash = Flash::formatted();
    BoardTimes times;
    std::function<void(ByteView, Time)> on_text = {}; ///< See `Board::on_text`.
};

/// The Intelligent Display: the firmware's main loop over its two ports.
class DisplayDouble final : public Device {
public:
    explicit DisplayDouble(DisplaySettings settings, Time start = {});

    [[nodiscard]] bool settled() const override;
    [[nodiscard]] bool has_ext_port() const override { return true; }
    const intelligent::Firmware* offer_firmware(const intelligent::Firmware* wanted) override;
    [[nodiscard]] bool has_picture() const override { return true; }
    void greet(Time now) override;
    void touch(Point point, Time now) override;
    const Bitmap& frame() override { return screen_.frame(); }
    [[nodiscard]] Json state() const override;

    /// Deploys to it in no time and without using its ports, which a program may have open. It stays on its screen,
    /// or goes to the first if that is gone. Returns the screens as they are stored.
    intelligent::Config install(const intelligent::Content& content, const intelligent::Firmware& firmware, Time now);

    [[nodiscard]] const TouchScreen& screen() const { return screen_; }
    [[nodiscard]] const Flash& flash() const { return board_.flash; }
    /// When it will have finished what it is doing, such as a redraw.
    [[nodiscard]] Time busy_until() const { return board_.clock; }
    [[nodiscard]] bool at_prompt() const { return command_ == nullptr && !board_.hangs; }

    /// The word of each command that it has taken up, and "?" for each line that was none. Only the latest are kept.
    [[nodiscard]] const Words& history() const { return history_; }

private:
    void run_until(Time now) override;
    [[nodiscard]] Time next_step() const override;
    void restart(Time now) override;

    bool step_at_prompt(Time now);
    bool step_in_command(Time now);
    void poll_commands();
    bool poll_messages();
    void start_command(std::string_view word);
    void end_command();

    /// One non-blocking read of the PC port.
    std::string read(std::size_t most);
    [[nodiscard]] std::size_t bytes_needed() const;

    Board board_;
    TouchScreen screen_;
    std::unique_ptr<RunningCommand> command_;
    Time now_;
    Time next_tick_;
    int ticks_ = 0;
    bool skip_cr_ = false; ///< With instant timing, the CR after hex data is dropped whenever it arrives.
    bool firmware_is_fixed_ = false;
    Words history_;
};

} // namespace idisp::sim
