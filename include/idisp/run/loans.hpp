#pragma once

#include "idisp/run/door.hpp"
#include "idisp/serial/port.hpp"

#include <functional>

/// A command such as `report` or `config deploy` needs a port to itself. If a holder has it, the command borrows it,
/// and its bytes go through the holder. So the port stays locked throughout, and no touch is lost.
namespace idisp::run {

/// A borrower or a deploy that has nothing else to say sends a `KeepAlive` this often.
constexpr Duration keep_alive_interval = 1s;
/// One that stays silent for this long has been stopped or is stuck.
constexpr Duration longest_silence = 12s;

/// The holder's side: the borrowers of one port, who have it one at a time.
class Loans {
public:
    struct Conditions {
        PortState port;
        bool may_begin = true;
        bool has_room = true; ///< For more of the borrower's bytes.
        Duration patience = longest_silence;
    };

    void add(Connection borrower) { waiting_.push_back(std::move(borrower)); }
    /// Passes on what the display has sent.
    void forward(ByteView bytes);
    /// Returns what the borrower has written.
    Bytes serve(const Conditions& conditions, Time now);
    void watch(os::Waiter& waiter, const Conditions& conditions) const;

    [[nodiscard]] bool is_lent() const { return loan_.has_value(); }
    [[nodiscard]] std::size_t borrowers() const { return waiting_.size() + (loan_ ? 1 : 0); }
    /// Whether, since the last call, a borrower that had written has gone or fallen silent without giving the port
    /// back. It may have left the display in the middle of a command.
    bool take_broken() { return std::exchange(is_broken_, false); }

private:
    struct Loan {
        Connection borrower;
        Time heard_at;
        bool has_written = false;
    };

    Bytes hear(Loan& loan, const Conditions& conditions, Time now);

    std::list<Connection> waiting_;
    std::optional<Loan> loan_;
    bool is_broken_ = false;
};

/// A command's turn on a port. Without `borrowed`, it opens the port itself.
struct Turn {
    os::Descriptor door = {}; ///< Keeps other commands waiting.
    std::unique_ptr<Port> borrowed = {};
    PortState state = {};
};

/// Waits until no other command has the port, or its holder lends it. Throws at the deadline.
Turn await_turn(const os::Path& port, Time deadline, const std::function<void(const std::string&)>& note);

} // namespace idisp::run
