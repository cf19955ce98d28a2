#pragma once

#include "idisp/live/family.hpp"

/// WINSTAR, TOPWAY and the cell stream.
namespace idisp::panels {

/// What the front of a buffer is.
struct Match {
    enum class Kind : std::uint8_t { noise, incomplete, frame };
    Kind kind = Kind::noise;
    std::size_t length = 0;

    static Match noise() { return {}; }
    static Match incomplete() { return {Kind::incomplete, 0}; }
    static Match frame(std::size_t length) { return {Kind::frame, length}; }
};

using Matcher = Match (*)(ByteView);

/// Finds frames in noise. It gives up one byte at a time, so a false start never costs a good frame, and the
/// result does not depend on how the bytes were split.
class FrameScanner {
public:
    explicit FrameScanner(Matcher match) : match_(match) {}

    std::vector<Bytes> feed(ByteView bytes);

    /// For when the line has gone quiet: takes an incomplete frame for noise if a whole one stands behind it.
    /// Otherwise it is kept, as its rest may still come.
    std::vector<Bytes> flush();

    [[nodiscard]] bool holding() const { return !buffer_.empty(); }

private:
    Matcher match_;
    Bytes buffer_;
};

/// The part of a session that binary protocols share.
class FramedSession : public live::Session {
public:
    void receive(ByteView bytes) final;
    [[nodiscard]] Time flush_due() const final { return flush_due_; }
    void flush() final;

protected:
    static constexpr int attempts = 3;

    FramedSession(live::Link link, Matcher match) : link_(link), scanner_(match) {}

    virtual void on_frame(ByteView frame) = 0;

    /// Reads until `done` or for `limit`, and says which.
    bool await(Duration limit, const std::function<bool()>& done);

    /// Sends `frame` until `done`, at most `tries` times within the timeout, and returns how often. Throws
    /// if it was in vain.
    int exchange(ByteView frame, int tries, const std::function<bool()>& done);

    [[nodiscard]] const live::Link& link() const { return link_; }

private:
    live::Link link_;
    FrameScanner scanner_;
    Time flush_due_ = never;
    std::size_t bytes_heard_ = 0;
    std::size_t frames_heard_ = 0;
};

} // namespace idisp::panels
