#include "idisp/protocols/common/framing.hpp"

#include "idisp/base/bytes.hpp"

#include <algorithm>

namespace idisp::protocols {
namespace {

/// An acknowledgement of two bytes can also occur in a frame's data, so finding it does not prove that a new frame has
/// begun.
constexpr std::size_t shortest_certain_frame = 3;

} // namespace

std::vector<Bytes> FrameScanner::feed(ByteView bytes) {
    append(buffer_, bytes);
    std::vector<Bytes> frames;
    ByteView rest = buffer_;
    while (!rest.empty()) {
        const Match match = match_(rest);
        if (match.kind == Match::Kind::incomplete || match.kind == Match::Kind::doubtful)
            break;
        if (match.kind == Match::Kind::frame)
            frames.push_back(to_bytes(rest.first(match.length)));
        else
            has_skipped_noise_ = true;
        rest = rest.subspan(std::max<std::size_t>(1, match.length));
    }
    buffer_.erase(buffer_.begin(), buffer_.end() - std::ssize(rest));
    return frames;
}

std::vector<Bytes> FrameScanner::flush() {
    std::vector<Bytes> frames;
    for (std::size_t at = 1; at < buffer_.size(); ++at) {
        const Match later = match_(ByteView(buffer_).subspan(at));
        if (later.length < shortest_certain_frame)
            continue;
        // So the first byte did not start a frame. Drop it, scan the rest, and search what remains from its start.
        buffer_.erase(buffer_.begin());
        has_skipped_noise_ = true;
        for (Bytes& frame : feed({}))
            frames.push_back(std::move(frame));
        at = 0;
    }
    if (!buffer_.empty() && match_(buffer_).kind == Match::Kind::doubtful)
        frames.push_back(std::exchange(buffer_, {}));
    return frames;
}

} // namespace idisp::protocols
