#include "idisp/protocols/cells/raw_frames.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/os/signals.hpp"

namespace idisp::cells {
namespace {

constexpr Duration between_looks_for_a_stop = 100ms;

} // namespace

RawFrames::RawFrames(os::Handle input, Size size, bool drop_stale)
    : input_(input), size_(size), drop_stale_(drop_stale), reader_([this] { read(); }) {}

RawFrames::~RawFrames() {
    std::unique_lock lock(mutex_);
    is_closing_ = true;
    changed_.notify_all();
    lock.unlock();
    reader_.join();
}

void RawFrames::read() {
    const auto frame_size = static_cast<std::size_t>(size_.area()) * 3;
    Bytes frame;
    while (!is_closing_) {
        if (!os::wait_for(input_, os::Interest::readable, os::now() + between_looks_for_a_stop))
            continue;
        const auto part = os::read_some(input_, std::min<std::size_t>(65536, frame_size - frame.size()));
        if (!part)
            break;
        append(frame, *part);
        if (frame.size() < frame_size)
            continue;
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return is_closing_ || drop_stale_ || newest_.empty(); });
        dropped_ += newest_.empty() ? 0 : 1;
        newest_.swap(frame);
        frame.clear();
        changed_.notify_all();
    }
    const std::lock_guard lock(mutex_);
    ended_ = true;
    leftover_ = frame.size();
    changed_.notify_all();
}

std::optional<Image> RawFrames::next() {
    std::unique_lock lock(mutex_);
    while (newest_.empty() && !ended_ && !os::stop_requested())
        changed_.wait_for(lock, between_looks_for_a_stop);
    const Bytes frame = std::exchange(newest_, {});
    changed_.notify_all();
    lock.unlock();
    if (frame.empty() || os::stop_requested())
        return std::nullopt;
    Image image(size_);
    for (std::size_t i = 0; i < image.pixels().size(); ++i)
        image.pixels()[i] = {frame[3 * i], frame[3 * i + 1], frame[3 * i + 2], 255};
    return image;
}

std::size_t RawFrames::dropped() const {
    const std::lock_guard lock(mutex_);
    return dropped_;
}

std::size_t RawFrames::leftover() const {
    const std::lock_guard lock(mutex_);
    return leftover_;
}

} // namespace idisp::cells
