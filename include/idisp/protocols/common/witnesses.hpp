#pragma once

#include "idisp/base/types.hpp"

#include <map>

namespace idisp::protocols {

/// Variables whose content we know. Reading one now and then shows when the display has lost its values without a word,
/// and needs no variable of our own.
class Witnesses {
public:
    /// `question` reads the variable.
    void remember(const std::string& variable, Bytes question, Bytes reply);
    void forget(const std::string& variable);
    void clear();

    /// The variables take turns. Empty if there is none.
    Bytes next_question();
    /// Takes the reply to that question. True if the variable has changed. That is believed only when two replies in a
    /// row agree, as one may be damaged, or have overtaken the report of a touch.
    bool has_changed(const Bytes& reply);

private:
    struct Witness {
        Bytes question;
        Bytes reply;
    };

    std::map<std::string, Witness> witnesses_;
    std::string asked_;
    std::optional<Bytes> odd_reply_;
};

} // namespace idisp::protocols
