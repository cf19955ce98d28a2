#pragma once

#include "idisp/protocols/intelligent/live/board_watch.hpp"
#include "idisp/run/setup.hpp"

namespace idisp::run {

/// Whether the board at the end of a holder's ports can be trusted with texts. A text hangs a board that has never had
/// any screens, and on one with another layout it lands in the wrong label. So a board in doubt gets none until the
/// keeper has checked it.
class Board {
public:
    /// Without a keeper nothing can be checked. The board is then in doubt only for a moment after `inherit_doubt`,
    /// which lets the command that can check it come back and take over.
    Board(Keeper* keeper, bool reads_log) : keeper_(keeper), log_side_(reads_log ? Side::log : Side::main) {}

    /// Does nothing without a keeper.
    void doubt();
    /// For a board that the last holder had in doubt.
    void inherit_doubt() { is_doubted_ = true; }
    /// The board should have these screens from now on.
    void follow(const Deployed& deployed);
    void note_opening(Side side);
    void hear(Side side, ByteView bytes, Time now);

    /// Has the keeper check the board, once that is due.
    void step(bool ports_are_open, Time now);
    void watch(os::Waiter& waiter, Time now) const;

    [[nodiscard]] bool is_in_doubt() const { return is_doubted_ || (keeper_ != nullptr && keeper_->is_busy()); }
    [[nodiscard]] bool takes_texts() const { return !is_in_doubt() && watch_.comparing_until() == never; }
    /// Whether a check has ended since the last call, and has found other screens.
    bool take_wrong_screens();
    /// Whether the log has just been heard on the main port, and never on its own.
    bool take_crossing() { return std::exchange(is_crossed_, false); }

private:
    Keeper* keeper_;
    Side log_side_; ///< The port on which the log is expected.
    intelligent::BoardWatch watch_;
    bool is_doubted_ = false;
    Time check_at_ = never;
    bool awaits_verdict_ = false;

    LineSplitter main_lines_{256};
    LineSplitter log_lines_{256};
    bool has_heard_log_ = false; ///< Since its port was opened.
    bool is_crossed_ = false;
};

/// The screens that the deploy put on the display. Empty if they are not known.
intelligent::Config screens_of(const Deployed& deployed);

} // namespace idisp::run
