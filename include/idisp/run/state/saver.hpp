#pragma once

#include "idisp/run/sharing/client.hpp"
#include "idisp/run/state/state_file.hpp"

namespace idisp::run {

/// Says when to save a panel's state: soon after a touch, and otherwise seldom enough for an SD card.
class SaveTimes {
public:
    explicit SaveTimes(Time now);

    void note_touch(Time now);
    void note_saved(Time now);
    [[nodiscard]] Time next() const { return std::min({regular_, after_touch_, after_answer_}); }

private:
    Time regular_;
    Time after_touch_ = never;
    Time after_answer_ = never; ///< By then a source has confirmed the touch, if it ever does.
};

/// Asks a panel's holder for its state whenever that is due, and puts the answer in the file.
class Saver {
public:
    /// Gives the panel what the file held.
    Saver(StateFile& file, Client& client, Time now);

    /// Saves a `panel::State`, and asks for one soon after a touch or a `LastingChange`.
    void hear(const Packet& packet, Time now);
    void watch(os::Waiter& waiter, Time now) const;
    void step(Time now);

    void ask_for_the_last_time(Time now);
    [[nodiscard]] bool awaits_state() const { return unanswered_ > 0; }

private:
    void ask(Time now);
    [[nodiscard]] Time due() const { return awaits_state() || file_.is_writing() ? never : times_.next(); }

    StateFile& file_;
    Client& client_;
    SaveTimes times_;
    int unanswered_ = 0; ///< How many requests for the state have had no answer yet.
    bool is_ending_ = false;
};

} // namespace idisp::run
