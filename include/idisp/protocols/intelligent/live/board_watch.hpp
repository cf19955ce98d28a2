#pragma once

#include "idisp/base/lines.hpp"
#include "idisp/base/time.hpp"
#include "idisp/protocols/intelligent/objects.hpp"

namespace idisp::intelligent {

/// Reads the PC port's log for signs that the board has been replaced by another. A redraw that follows no command and
/// no touch means a reset. Its log names the objects that it draws, and these are compared with the expected screens.
class BoardWatch {
public:
    void expect(Config screens) { screens_ = std::move(screens); }
    void hear(ByteView log, Time now);

    /// When the redraw that is being compared counts as over. `never` if there is none.
    [[nodiscard]] Time comparing_until() const { return redraw_ ? redraw_->ends_at : never; }
    /// Whether there has been a sign of another board since the last call.
    bool take_need_for_check(Time now);

private:
    struct Redraw {
        Screen expected;
        std::size_t drawn = 0;
        Time ends_at;
    };

    void hear_line(std::string_view line, Time now);
    void begin_redraw(int screen, Time now);
    static bool fits(Redraw& redraw, std::string_view line);
    void end_redraw();

    Config screens_;
    LineSplitter lines_{256};
    std::optional<Time> last_line_at_;
    bool redraw_has_cause_ = false; ///< A command or a screenbutton explains the next redraw.
    std::optional<Redraw> redraw_;
    bool needs_check_ = false;
};

} // namespace idisp::intelligent
