#pragma once

#include "idisp/base/lines.hpp"
#include "idisp/protocols/intelligent/replies.hpp"
#include "idisp/serial/port.hpp"

#include <deque>
#include <functional>

namespace idisp::intelligent {

/// Estimates of the display's pace. None is relied on where a reply can be awaited.
struct Timing {
    Duration byte = byte_time(Baud::standard);
    Duration timeout = 10s; ///< How long to wait while the display makes no progress.
    Duration poll = 2320ms; ///< The time between the display's looks for a command, which are called polls.
    Duration erase = 500ms; ///< The longest that it reads no input while it writes and erases a sector.
    Duration margin = 20ms; ///< Added to pauses, as USB adapters and the scheduler delay bytes.
    /// The longest that a network is expected to hold bytes back. Zero on a port that is not `socket://` or
    /// `rfc2217://`.
    Duration lag = 0s;

    /// A network holds bytes back, cuts them up and bunches them, so a pause at our end may be none at the display's.
    [[nodiscard]] bool is_uneven() const { return lag > 0s; }
};

struct Progress {
    std::string activity;
    double fraction = 0;
    Duration left{};
};

/// How a long job talks to whoever started it.
struct Observer {
    std::function<void(const Progress&)> progress = [](const Progress&) {};
    std::function<void(const std::string&)> notice = [](const std::string&) {};
    std::function<bool()> stop_requested = [] { return false; };
};

/// A reply that was taken to be ours has turned out to be for something that an earlier run left in the display.
struct OutOfStep {};

/// The line-level conversation on the PC port: finding the prompt, starting commands, and ending broken ones.
///
/// The display keeps its input in a buffer of 8192 bytes, and takes one command from it at each poll. So we send one
/// command at a time. A run that was killed can leave commands in that buffer. The replies to such leftovers look like
/// replies to our own commands. A poll that finds nothing proves that there are no leftovers, but waiting for one takes
/// up to `Timing::poll`.
class PcPort {
public:
    PcPort(Port& port, const Clock& clock, Timing timing, Observer observer);

    /// Sends a command's word, followed by `ahead`, and waits until the display takes it up. The first call waits
    /// for an empty poll beforehand, so that nothing from an earlier run can pass for a reply.
    void begin(Verb verb, std::string_view ahead = {});

    /// Lets the first command go out without that wait. Its reply is then only presumed to be ours, and is checked
    /// afterwards in one of three ways: the display prints our bitmap's size back, our second command is the next that
    /// it takes, or a poll is empty. A check that fails throws `OutOfStep`.
    void hurry() {
        if (step_ == Step::unknown)
            step_ = Step::hurried;
    }
    [[nodiscard]] bool presumes() const { return step_ == Step::presumed; }
    void confirm() { step_ = Step::certain; }
    /// Waits for the next poll, if a reply is still only presumed to be ours.
    void await_confirmation();
    /// For after `OutOfStep` in an upload. Our command may still be in the display's buffer, so this waits for the
    /// display to take it, and sends it again only if it was lost.
    void begin_again(Verb verb);

    /// After a command that broke off: the next one waits for an empty poll, as the first does.
    void start_afresh() { step_ = Step::unknown; }

    void send(std::string_view text);

    /// When at most `queued` bytes are still to leave.
    [[nodiscard]] Time drained(std::size_t queued = 0) const { return writer_.drained(queued); }

    /// The next line, if one comes by the deadline. Returns early now and then, so that callers can look for a
    /// stop request.
    std::optional<Reply> listen(Time deadline);
    /// Makes a line the next that `listen` gives.
    void put_back(Reply reply) { replies_.push_front(std::move(reply)); }

    /// How long there has been neither anything to send nor a known line.
    [[nodiscard]] Duration quiet_for() const;
    void throw_if_timed_out(std::string_view waiting_for) const;
    void throw_if_stopped() const;

    /// Ends the command in progress with CRs, and leaves the display at its prompt if it still listens.
    void abandon();

    /// Bitmaps that were seen to end early. Their sectors may show anything.
    [[nodiscard]] const std::vector<BitmapNumber>& cut_bitmaps() const { return cut_bitmaps_; }

    /// The screen of the last redraw that was heard.
    [[nodiscard]] std::optional<int> screen() const { return screen_; }
    /// Whether the last redraw that named its screen was one of the published firmware.
    [[nodiscard]] bool is_published_firmware() const { return is_published_firmware_; }
    [[nodiscard]] bool has_heard_display() const { return known_lines_ > 0; }

    [[nodiscard]] Time now() const { return clock_.now(); }
    [[nodiscard]] const Timing& timing() const { return timing_; }
    [[nodiscard]] const Observer& observer() const { return observer_; }

private:
    /// Whether we are in step with the display, which means that its replies are to our own commands.
    enum class Step : std::uint8_t {
        unknown,  ///< The next command waits for an empty poll.
        hurried,  ///< Unknown too, but the next command goes out at once.
        presumed, ///< The display has taken a command with our word, which may have been a leftover.
        certain,
    };
    enum class Goal : std::uint8_t { empty_poll, end_of_command };

    bool reach(Goal goal, bool own_word_sent = false);
    bool await_first_reply(Verb verb, bool met_leftovers);
    [[noreturn]] void fall_out_of_step();
    void send_until_accepted(Verb verb, std::string_view ahead, bool first);
    [[nodiscard]] Duration silence_before_cr() const;
    [[nodiscard]] Duration between_crs() const;
    bool await_acceptance(Verb verb, bool may_repeat);
    void watch_leftovers(const Reply& reply, bool got_our_bytes, Goal goal);
    [[nodiscard]] Error no_answer() const;

    Port& port_;
    const Clock& clock_;
    Timing timing_;
    Observer observer_;
    PacedWriter writer_;
    LineSplitter lines_;
    std::deque<Reply> replies_;
    Time last_byte_;
    Time last_progress_;
    Step step_ = Step::unknown;
    Verb first_verb_ = Verb::config;
    std::vector<BitmapNumber> cut_bitmaps_;
    std::optional<int> screen_;
    bool is_published_firmware_ = false;

    // What has been heard, for telling why there is no answer.
    std::size_t bytes_heard_ = 0;
    std::size_t known_lines_ = 0;
    std::size_t events_heard_ = 0;
    std::size_t leftover_commands_ = 0;
    int leftover_bitmaps_ = 0; ///< How many bitmaps an earlier run's report has listed so far.
};

/// For a board whose flash was never formatted, and whose report therefore does not end.
Error runaway_report();

} // namespace idisp::intelligent
