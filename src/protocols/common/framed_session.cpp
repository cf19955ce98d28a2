#include "idisp/protocols/common/framed_session.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"

namespace idisp::protocols {
namespace {

/// Far longer than any frame takes at 115200 baud, and short enough for a touch to feel answered.
constexpr Duration longest_hold = 100ms;

} // namespace

void FramedSession::receive(ByteView bytes) {
    if (bytes.empty())
        return;
    bytes_heard_ += bytes.size();
    const std::vector<Bytes> frames = scanner_.feed(bytes);
    if (!frames.empty() || flush_due_ == never || !scanner_.holding())
        flush_due_ = scanner_.holding() ? link_.clock.now() + longest_hold : never;
    frames_heard_ += frames.size();
    for (const Bytes& frame : frames)
        on_frame(frame);
}

void FramedSession::flush() {
    flush_due_ = never;
    for (const Bytes& frame : scanner_.flush())
        on_frame(frame);
}

bool FramedSession::await(Duration limit, const std::function<bool()>& done) {
    const Time deadline = link_.clock.now() + limit;
    while (!done() && link_.clock.now() < deadline) {
        receive(link_.port.read(std::min(deadline, flush_due_)));
        if (link_.clock.now() >= flush_due_)
            flush();
    }
    return done();
}

int FramedSession::exchange(ByteView frame, int tries, const std::function<bool()>& done) {
    for (int sent = 1; sent <= tries; ++sent) {
        link_.port.write(frame);
        if (await(link_.timeout / tries, done))
            return sent;
    }
    const std::string cause = format_text("no reply on {} within {:g} s", link_.port.name(), to_seconds(link_.timeout));
    if (bytes_heard_ > 0 && frames_heard_ == 0)
        throw Error(Status::timeout,
                    format_text("{}, only {} that did not form a reply", cause, counted(bytes_heard_, "byte")),
                    "check --baud and --protocol");
    throw Error(Status::timeout,
                cause + (tries == 1 ? "; the command is not safe to repeat, and may have been carried out" : ""),
                "check the power, that RX and TX are crossed, --baud and --protocol");
}

} // namespace idisp::protocols
