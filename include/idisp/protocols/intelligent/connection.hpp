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
    Duration timeout = 10s; ///< Without progress.
    Duration poll = 2320ms; ///< Between the display's looks for a command.
    Duration erase = 500ms; ///< The longest that writing and erasing a sector keeps it deaf.
    Duration margin = 20ms; ///< For adapters and schedulers.
    /// A network holds bytes back, cuts them up and bunches them. This is how long it is expected to, at most.
    Duration lag = 0s;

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
class Connection {
public:
    Connection(Port& port, const Clock& clock, Timing timing, Observer observer);

    /// Sends a command's word, followed by `ahead`, and waits until the display takes it up. The first call waits
    /// for an empty poll beforehand, so that nothing from an earlier run can pass for a reply.
    void begin(Verb verb, std::string_view ahead = {});

    /// Lets the first command go out without that wait. Its reply is then only presumed to be ours, until the size of a
    /// bitmap is echoed, the next command is taken up, or a poll is empty. Each of those may throw `OutOfStep`.
    void hurry() { step_ = step_ == Step::unknown ? Step::hurried : step_; }
    [[nodiscard]] bool presumes() const { return step_ == Step::presumed; }
    void confirm() { step_ = Step::certain; }
    /// Waits for the next poll, if a reply is still only presumed to be ours.
    void await_confirmation();
    /// After `OutOfStep` in a bitmap: waits for our own `bitmap`, which may still be in the display's queue.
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
    [[nodiscard]] bool has_heard_display() const { return known_lines_ > 0; }

    [[nodiscard]] Time now() const { return clock_.now(); }
    [[nodiscard]] const Timing& timing() const { return timing_; }
    [[nodiscard]] const Observer& observer() const { return observer_; }

private:
    enum class Step : std::uint8_t { unknown, hurried, presumed, certain };
    enum class Goal : std::uint8_t { empty_poll, end_of_command };

    bool reach(Goal goal, bool own_word_sent = false);
    bool await_first_reply(Verb verb, bool met_leftovers);
    [[noreturn]] void fall_out_of_step();
    void send_until_accepted(Verb verb, std::string_view ahead, bool first);
    [[nodiscard]] Duration missed_poll() const;
    [[nodiscard]] Duration between_crs() const;
    bool await_acceptance(Verb verb, bool may_repeat);
    void watch_leftovers(const Reply& reply, bool after_crs, Goal goal);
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

    // What has been heard, for telling why there is no answer.
    std::size_t bytes_heard_ = 0;
    std::size_t known_lines_ = 0;
    std::size_t events_heard_ = 0;
    std::size_t leftover_commands_ = 0;
    int leftover_bitmaps_ = 0;
};

/// For a board whose flash was never formatted, and whose report therefore does not end.
Error runaway_report();

} // namespace idisp::intelligent
