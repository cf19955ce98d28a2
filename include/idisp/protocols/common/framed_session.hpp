#pragma once

#include "idisp/panel/family.hpp"
#include "idisp/protocols/common/framing.hpp"

namespace idisp::protocols {

/// The part of a session that binary protocols share.
class FramedSession : public panel::BlockingSession {
public:
    void receive(ByteView bytes) final;
    [[nodiscard]] Time flush_due() const final { return flush_due_; }
    void flush() final;

protected:
    static constexpr int attempts = 3;

    FramedSession(panel::Link link, Matcher match) : link_(link), scanner_(match) {}

    virtual void on_frame(ByteView frame) = 0;

    /// Reads until `done` or for `limit`, and says which.
    bool await(Duration limit, const std::function<bool()>& done);

    /// Sends `frame` until `done`, at most `tries` times within the timeout, and returns how often. Throws
    /// if it was in vain.
    int exchange(ByteView frame, int tries, const std::function<bool()>& done);

    [[nodiscard]] const panel::Link& link() const { return link_; }

private:
    panel::Link link_;
    FrameScanner scanner_;
    Time flush_due_ = never;
    std::size_t bytes_heard_ = 0;
    std::size_t frames_heard_ = 0;
};

} // namespace idisp::protocols
