#pragma once

#include "idisp/base/types.hpp"

#include <functional>
#include <utility>

/// Finding binary frames in a stream of bytes.
namespace idisp::protocols {

/// What the front of a buffer is.
struct Match {
    enum class Kind : std::uint8_t { noise, incomplete, frame, doubtful };
    Kind kind = Kind::noise;
    std::size_t length = 0;

    static Match noise() { return {}; }
    static Match incomplete() { return {Kind::incomplete, 0}; }
    static Match frame(std::size_t length) { return {Kind::frame, length}; }
    /// A frame, unless the next byte shows otherwise.
    static Match doubtful(std::size_t length) { return {Kind::doubtful, length}; }
};

using Matcher = std::function<Match(ByteView)>;

/// Finds frames in noise. It skips noise one byte at a time, so bytes that only look like the start of a frame never
/// cost a good one, and the result does not depend on how the bytes were split.
class FrameScanner {
public:
    explicit FrameScanner(Matcher match) : match_(std::move(match)) {}

    std::vector<Bytes> feed(ByteView bytes);

    /// For when the line has gone quiet: takes an incomplete frame for noise if a whole one stands behind it.
    /// Otherwise it is kept, as its rest may still come. A doubtful frame counts.
    std::vector<Bytes> flush();

    [[nodiscard]] bool holding() const { return !buffer_.empty(); }
    /// Whether noise has been skipped since the last call.
    bool take_noise() { return std::exchange(has_skipped_noise_, false); }

private:
    Matcher match_;
    Bytes buffer_;
    bool has_skipped_noise_ = false;
};

} // namespace idisp::protocols
