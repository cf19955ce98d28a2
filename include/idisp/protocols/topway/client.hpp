#pragma once

#include "idisp/base/charset.hpp"
#include "idisp/protocols/common/dialect.hpp"
#include "idisp/protocols/topway/frames.hpp"

/// Requests and events in the frames of TOPWAY displays.
namespace idisp::topway {

Bytes encode(const protocols::Request& request, const Charset& charset);
/// `match` must have accepted the frame. No value if it is not an event.
std::optional<panel::Event> decode_event(ByteView frame, const Charset& charset);

std::shared_ptr<const protocols::Dialect> dialect(Charset charset);

/// Asks a display for one thing at a time, and waits for the answer.
class Reader {
public:
    Reader(Port& port, const Clock& clock, Duration timeout, Charset charset)
        : port_(port), clock_(clock), timeout_(timeout), charset_(std::move(charset)) {}

    std::string version();
    int page();
    DateTime clock();
    std::int64_t value(const Variable& variable);
    std::string text(const Variable& variable);

private:
    /// Returns the parameters of the reply.
    Bytes ask(const Bytes& question);

    Port& port_;
    const Clock& clock_;
    Duration timeout_;
    Charset charset_;
};

} // namespace idisp::topway
