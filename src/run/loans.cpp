#include "idisp/run/loans.hpp"

#include "idisp/base/format.hpp"

namespace idisp::run {

void Loans::forward(ByteView bytes) {
    if (loan_ && !bytes.empty())
        loan_->borrower.send(Data{to_bytes(bytes)});
}

Bytes Loans::serve(const Conditions& conditions, Time now) {
    Bytes written = loan_ ? hear(*loan_, conditions, now) : Bytes();
    for (Connection& borrower : waiting_)
        borrower.receive(); // only to notice if it has gone
    waiting_.remove_if([](const Connection& borrower) { return !borrower.is_open(); });
    if (!loan_ && !waiting_.empty() && conditions.may_begin) {
        loan_ = Loan{.borrower = std::move(waiting_.front()), .heard_at = now};
        waiting_.pop_front();
        loan_->borrower.send(conditions.port);
    }
    if (loan_)
        loan_->borrower.write_some();
    return written;
}

/// Returns the bytes of at most one packet that the borrower has written. Ends the loan if it is over.
Bytes Loans::hear(Loan& loan, const Conditions& conditions, Time now) {
    Bytes written;
    if (!conditions.has_room) {
        loan.heard_at = now; // we are not reading, so the borrower does not count as silent
        return written;
    }
    while (written.empty()) {
        const std::optional<Packet> packet = loan.borrower.receive();
        if (!packet)
            break;
        loan.heard_at = now;
        if (std::holds_alternative<GiveBack>(*packet)) {
            loan_.reset();
            return written;
        }
        if (std::holds_alternative<Discard>(*packet))
            loan.borrower.send(Discard());
        if (const auto* data = std::get_if<Data>(&*packet))
            written = data->bytes;
    }
    loan.has_written = loan.has_written || !written.empty();
    const bool is_silent = now >= loan.heard_at + conditions.patience;
    if (is_silent) {
        const std::string cause =
            format_text("the command that had lent the port took it back, as this one did not use it for {:g} s",
                        to_seconds(conditions.patience));
        loan.borrower.send(Complaint{Status::port, cause, "run it again, and do not pause it or leave it waiting"});
        loan.borrower.write_some();
    }
    if (is_silent || !loan.borrower.is_open()) {
        is_broken_ = is_broken_ || loan.has_written;
        loan_.reset();
    }
    return written;
}

void Loans::watch(os::Waiter& waiter, const Conditions& conditions) const {
    for (const Connection& borrower : waiting_)
        borrower.watch(waiter);
    if (!loan_ && !waiting_.empty() && conditions.may_begin)
        waiter.wake_at({});
    if (!loan_)
        return;
    loan_->borrower.watch(waiter, conditions.has_room ? Connection::Reading::on : Connection::Reading::paused);
    waiter.wake_at(loan_->heard_at + conditions.patience);
}

} // namespace idisp::run
