#pragma once

#include "idisp/base/error.hpp"
#include "idisp/base/time.hpp"
#include "idisp/base/types.hpp"

#include <functional>

/// A panel is a display's targets and their state. Values and touches go in, and messages and finished events come
/// out. Nothing here does I/O, reads a clock or knows a protocol.
namespace idisp::panel {

/// A text for a target.
struct Value {
    std::string target;
    std::string text;
    bool operator==(const Value&) const = default;
};

/// One connection to a broker. The next one has another id, also in another command. `own` brings the messages of the
/// panel's own sources.
enum class ConnectionId : std::uint64_t { none, own };

/// What a panel is given: a script's line or a broker's message. It may hold values for any number of targets.
struct Line {
    enum class Kind : std::uint8_t {
        exact,      ///< The target is a name or a source.
        first_word, ///< The same, but a source with spaces may go on into the text.
        message,    ///< The target is a topic, which sets only sources.
        object,     ///< There is no target, and the text is a JSON object with a member for each.
    };

    std::string target;
    std::string text;
    Kind kind = Kind::exact;
    bool is_too_large = false; ///< Its text has been dropped, or all but its start. Its targets have no value now.

    // These are for a broker's message.
    ConnectionId connection = ConnectionId::none;
    bool is_retained = false; ///< The broker keeps it for later subscribers.
    bool is_replayed = false; ///< It comes from the broker's store, and may be of any age.
};

constexpr std::size_t longest_line = std::size_t{1} << 20;

/// This error has a type of its own so that it can be reported only once: a script may send the name again and again.
class UnknownName : public Error {
public:
    using Error::Error;
};

/// Is called when a text is not shown as it was given. `kind` is the same for warnings that say the same.
using TextWarning = std::function<void(const std::string& kind, const std::string& message)>;
inline void ignore_warning(const std::string& /*kind*/, const std::string& /*message*/) {}
/// Passes on the first warning of each kind.
TextWarning once_for_each_kind(std::function<void(const std::string&)> warn);

} // namespace idisp::panel
