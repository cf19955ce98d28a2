#include "idisp/protocols/common/witnesses.hpp"

namespace idisp::protocols {

void Witnesses::remember(const std::string& variable, Bytes question, Bytes reply) {
    forget(variable);
    witnesses_[variable] = {std::move(question), std::move(reply)};
}

void Witnesses::forget(const std::string& variable) {
    witnesses_.erase(variable);
    if (variable == asked_)
        odd_reply_.reset();
}

void Witnesses::clear() {
    witnesses_.clear();
    odd_reply_.reset();
}

Bytes Witnesses::next_question() {
    if (witnesses_.empty())
        return {};
    if (!odd_reply_) {
        const auto next = witnesses_.upper_bound(asked_);
        asked_ = (next != witnesses_.end() ? next : witnesses_.begin())->first;
    }
    return witnesses_.at(asked_).question;
}

bool Witnesses::has_changed(const Bytes& reply) {
    const auto known = witnesses_.find(asked_);
    if (known == witnesses_.end() || known->second.reply == reply) {
        odd_reply_.reset();
        return false;
    }
    if (odd_reply_ != reply) {
        odd_reply_ = reply;
        return false;
    }
    clear();
    return true;
}

} // namespace idisp::protocols
