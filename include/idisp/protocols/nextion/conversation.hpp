#pragma once

#include "idisp/protocols/common/framed_session.hpp"
#include "idisp/protocols/nextion/frames.hpp"

namespace idisp::nextion {

/// All that a round of commands has brought.
struct Replies {
    bool is_answered = false;
    std::vector<Bytes> values = {}; ///< Whole frames: one for each `get` that has worked, or the one that was awaited.
    std::optional<Code> error = {}; ///< The first. With some levels of `bkcmd`, none is sent.
    std::optional<int> page = {};

    /// For a variable that was read twice, as neither the question nor the reply has a checksum.
    [[nodiscard]] bool agree() const { return values.size() == 2 && values[0] == values[1]; }
};

/// Matches a Nextion's replies with our commands, and follows its page and its sleep.
///
/// A reply does not say what it answers, and a command that fails may get none. So commands go in rounds, one at a
/// time, which also keeps the display's buffer from filling. A round ends with `sendme`, and is over when the page
/// comes. But a project may send its page unasked, and a sleeping display may not send it. So whenever a round is not
/// quite as expected, the display is told to print a marker, and all that comes before that belongs to the round.
class Conversation : public protocols::FramedSession {
public:
    void set_lent(bool is_lent) final;

protected:
    using Sequel = std::function<void(const Replies&, Time now)>;

    explicit Conversation(panel::SessionSettings settings);

    /// Starts a round. `gets` is how many of the commands are a `get`.
    void ask(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now);
    /// The same for commands that are likely to work. If the values come, the round is over without the page.
    void ask_briefly(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now);
    /// Starts a round that has only these bytes, and is over when a frame with this code comes.
    void await(const Bytes& bytes, Code code, Duration patience, const Sequel& sequel, Time now);
    /// The next round first ends half a command, passes over old replies, and asks whether the display sleeps.
    void start_afresh() { is_in_step_ = false; }

    [[nodiscard]] bool is_asking() const { return round_.has_value(); }
    [[nodiscard]] std::size_t values_heard() const { return round_ ? round_->replies.values.size() : 0; }
    [[nodiscard]] bool is_asleep() const { return is_asleep_; }

    virtual void on_report(ByteView frame) = 0;
    /// The page's local components have the project's values again. `is_another` is false if it was shown before too.
    virtual void on_page_loaded(int page, bool is_another) = 0;
    /// The display has started, or may have.
    virtual void on_restart() = 0;
    virtual void on_waking() = 0;
    /// Work that is done whenever no round is open.
    [[nodiscard]] virtual bool has_own_work() const = 0;
    virtual void do_own_work(Time now) = 0;

private:
    struct Round {
        Sequel sequel;
        Time due;
        std::size_t gets = 0;
        std::optional<Code> awaited = {};
        Replies replies = {};
        int pages_heard = 0;
        bool asks_for_page = false;
        bool asks_for_marker = false;
        bool has_marker = false;
        bool is_over = false;
    };

    void on_frame(ByteView frame) final;
    void on_noise() final {} // a project may print anything
    [[nodiscard]] Time step_due() const final;
    void step(Time now) final;

    void open_round(const Bytes& commands, std::size_t gets, const Sequel& sequel, Time now);
    void ask_for_marker(Round& round, Time now);
    void hear_reply(Round& round, ByteView frame);
    void end_round(const Round& round, Time now);
    void note_page(int page, bool was_unasked);
    void note_sleep(bool is_asleep);

    std::optional<Round> round_;
    bool is_in_step_ = false;         ///< No reply to an earlier command can still come.
    bool may_get_late_reply_ = false; ///< A round has had no answer, or another command has asked something.
    bool is_lent_ = false;
    bool is_asleep_ = false;
    std::uint8_t marker_ = 0;
};

} // namespace idisp::nextion
