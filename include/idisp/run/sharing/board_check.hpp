#pragma once

#include "idisp/protocols/intelligent/live/board_watch.hpp"
#include "idisp/run/sharing/setup.hpp"

namespace idisp::run {

/// Whether the board at the end of a holder's ports can be trusted with texts. A text hangs a board that has never had
/// any screens, and on one with another layout it lands in the wrong label. So an unchecked board gets none until the
/// deployer has checked it.
class BoardCheck {
public:
    /// Without a deployer nothing can be checked. The board is then unchecked only for a moment after
    /// `inherit_need_for_check`, which lets the command that can check it come back and take over.
    BoardCheck(LayoutDeployer* deployer, bool reads_log)
        : deployer_(deployer), log_side_(reads_log ? Side::log : Side::main) {}

    /// Does nothing without a deployer.
    void ask_for_check();
    /// For a board that the last holder had not yet checked.
    void inherit_need_for_check() { needs_check_ = true; }
    /// The board should have these screens from now on.
    void follow(const Deployed& deployed);
    void note_opening(Side side);
    void hear(Side side, ByteView bytes, Time now);

    /// Has the deployer check the board, once that is due.
    void step(bool ports_are_open, Time now);
    void watch(os::Waiter& waiter, Time now) const;

    [[nodiscard]] bool is_unchecked() const { return needs_check_ || (deployer_ != nullptr && deployer_->is_busy()); }
    [[nodiscard]] bool takes_texts() const { return !is_unchecked() && watch_.comparing_until() == never; }
    /// Whether a check has ended since the last call, and has found other screens.
    bool take_wrong_screens();
    /// Whether the log has just been heard on the main port, and never on its own.
    bool take_crossing() { return std::exchange(is_crossed_, false); }

private:
    LayoutDeployer* deployer_;
    Side log_side_; ///< The port on which the log is expected.
    intelligent::BoardWatch watch_;
    bool needs_check_ = false;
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
