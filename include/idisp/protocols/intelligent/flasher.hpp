#pragma once

#include "idisp/protocols/intelligent/pc_port.hpp"
#include "idisp/protocols/intelligent/reports.hpp"

namespace idisp::intelligent {

/// What a job will cost, for showing the time left.
struct Work {
    std::size_t commands = 0;
    std::size_t bytes = 0;

    void add(Size bitmap);
    void add(const Config& config);
};

/// The display takes no bitmap until all are deleted: its store is full, or was never formatted.
struct StoreRefusal : Error {
    using Error::Error;
};

/// The store has never been formatted, as on a new board.
struct BlankStore : StoreRefusal {
    using StoreRefusal::StoreRefusal;
};

/// Whether a report has just shown that the store has room for a bitmap.
enum class Room : std::uint8_t { unknown, confirmed };

/// The commands of the PC port. Each call either finishes, or throws with the display back at its prompt if
/// the line allows it.
class Flasher {
public:
    Flasher(Port& port, const Clock& clock, Timing timing = {}, Observer observer = {});

    /// Announces the work to come, in place of what was announced before.
    void expect(Work work);

    /// Saves the wait for an empty poll; see `PcPort::hurry`. An upload then checks its own reply. After any other
    /// first command, the caller must send a second one or call `await_confirmation`, and start again if that throws
    /// `OutOfStep`. A single report has nothing to check its reply by, so it gains nothing and should not hurry.
    void hurry() { pc_port_.hurry(); }
    void await_confirmation() { pc_port_.await_confirmation(); }

    BitmapNumber upload(const Bitmap& bitmap, Room room = Room::unknown);
    void configure(const Config& config);
    void delete_bitmaps();
    ScreenReport report_screens();
    BitmapReport report_bitmaps(bool with_pixels);

    /// The screen that the display's last redraw named. If a command has been sent and no redraw heard yet, this waits
    /// a moment for one.
    std::optional<int> current_screen();
    /// The published one if the log shows that, or else the documented one. Call it after a command. It may wait until
    /// the redraw that follows is over.
    const Firmware& firmware();
    [[nodiscard]] bool has_heard_display() const { return pc_port_.has_heard_display(); }

    /// The next line that the display prints between commands, if one comes soon. Nothing is sent.
    std::optional<Reply> listen(Time deadline) { return pc_port_.listen(deadline); }
    void put_back(Reply reply) { pc_port_.put_back(std::move(reply)); }
    [[nodiscard]] Time now() const { return pc_port_.now(); }
    [[nodiscard]] const Timing& timing() const { return pc_port_.timing(); }
    void notice(const std::string& message) const { pc_port_.observer().notice(message); }

    /// Whether the display has printed nothing for as long as the timeout.
    [[nodiscard]] bool silent() const { return pc_port_.quiet_for() >= pc_port_.timing().timeout; }
    /// Runs `job`, which must be short, even if a stop has been requested.
    void without_stopping(const std::function<void()>& job);

    [[nodiscard]] const std::vector<BitmapNumber>& cut_bitmaps() const { return pc_port_.cut_bitmaps(); }

private:
    void start(std::string activity, Verb verb, std::string_view ahead = {});
    void advance(std::size_t bytes);
    void listen_for_screen(Time deadline);
    Words report(Verb verb, std::string activity);

    bool stoppable_ = true;
    PcPort pc_port_;
    std::string activity_;
    Work expected_;
    Work done_;
};

} // namespace idisp::intelligent
