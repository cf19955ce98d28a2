#include "idisp/protocols/common/witnesses.hpp"

namespace idisp::protocols {

void Witnesses::remember(const Bytes& question, Bytes reply) {
    forget(question);
    replies_[question] = std::move(reply);
}

void Witnesses::forget(const Bytes& question) {
    replies_.erase(question);
    if (question == asked_)
        odd_reply_.reset();
}

void Witnesses::clear() {
    replies_.clear();
    odd_reply_.reset();
}

Bytes Witnesses::next_question() {
    if (replies_.empty())
        return {};
    if (!odd_reply_) {
        const auto next = replies_.upper_bound(asked_);
        asked_ = (next != replies_.end() ? next : replies_.begin())->first;
    }
    return asked_;
}

bool Witnesses::has_changed(const Bytes& reply) {
    const auto known = replies_.find(asked_);
    if (known == replies_.end() || known->second == reply) {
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
