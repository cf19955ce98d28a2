#pragma once

#include "idisp/image/raster.hpp"
#include "idisp/os/descriptor.hpp"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace idisp::cells {

/// Reads RGB frames, three bytes a pixel, in the background, so that their writer is never held up by a slow
/// display.
class RawFrames {
public:
    /// With `drop_stale`, a new frame replaces one that has not been taken; without, reading waits.
    RawFrames(os::Handle input, Size size, bool drop_stale);
    RawFrames(const RawFrames&) = delete;
    RawFrames& operator=(const RawFrames&) = delete;
    ~RawFrames();

    /// The next frame. No value at the end of the input, or once a stop has been requested.
    std::optional<Image> next();

    [[nodiscard]] std::size_t dropped() const;

    /// The bytes of a last frame that the input ended in the middle of.
    [[nodiscard]] std::size_t leftover() const;

private:
    void read();

    os::Handle input_;
    Size size_;
    bool drop_stale_;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    Bytes newest_;
    bool ended_ = false;
    std::size_t dropped_ = 0;
    std::size_t leftover_ = 0;
    std::atomic<bool> is_closing_ = false;
    std::thread reader_;
};

} // namespace idisp::cells
