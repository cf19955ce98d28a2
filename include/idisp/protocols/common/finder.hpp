#pragma once

#include "idisp/protocols/common/dialect.hpp"

namespace idisp::protocols {

/// Looks for a display on a port, by greeting it at one baud rate after another.
class Finder {
public:
    /// Ways to speak to one kind of display, such as with and without a CRC.
    using Dialects = std::vector<std::shared_ptr<const Dialect>>;

    struct Found {
        Baud baud;
        Bytes reply;
        std::size_t dialect = 0;
    };

    /// `lag` is what a network adds to each reply. `check` is called before each greeting, and may throw.
    Finder(Port& port, const Clock& clock, Duration lag, std::function<void()> check)
        : port_(port), clock_(clock), lag_(lag), check_(std::move(check)) {}

    /// Starts with the rate that the port has. One whose rate cannot be changed is tried only at that. The port is left
    /// at the rate that was found, or else at the first.
    std::optional<Found> find(const Dialects& dialects, Baud first);
    /// The port must have this rate. No value if the display does not answer.
    std::optional<Bytes> greet(const Dialect& dialect, Baud baud);

private:
    Port& port_;
    const Clock& clock_;
    Duration lag_;
    std::function<void()> check_;
};

} // namespace idisp::protocols
