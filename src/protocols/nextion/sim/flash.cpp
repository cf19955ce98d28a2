#include "idisp/protocols/nextion/sim/flash.hpp"

#include "idisp/base/bytes.hpp"

#include <numeric>

namespace idisp::sim::nextion {

void Flash::begin_upload(std::size_t size, bool may_skip) {
    starts_alike_ = is_whole_ && size == file_.size();
    file_.resize(size);
    position_ = 0;
    is_uploading_ = true;
    is_whole_ = false;
    may_skip_ = may_skip;
}

/// A real display skips the pictures and fonts if it has them. This one skips the first half of a file that starts
/// like the last.
Bytes Flash::take(std::uint8_t byte) {
    constexpr std::size_t block = 4096;
    starts_alike_ = starts_alike_ && file_[position_] == byte;
    file_[position_++] = byte;
    is_whole_ = position_ == file_.size();
    is_uploading_ = !is_whole_;
    if (!is_whole_ && position_ % block != 0)
        return {};
    if (is_whole_ || position_ != block || !may_skip_)
        return {0x05};
    const std::size_t half = file_.size() / 2;
    const std::size_t offset = starts_alike_ && half > block ? half / block * block : 0;
    position_ = std::max(position_, offset);
    Bytes answer{0x08};
    append_number(answer, offset, 4, ByteOrder::little);
    return answer;
}

void Flash::describe(Json& state) const {
    if (!is_whole_) {
        state.add("project_is_incomplete", true);
    } else if (!file_.empty()) {
        state.add("project_size", file_.size());
        state.add("project_sum", std::accumulate(file_.begin(), file_.end(), std::int64_t{0}));
    }
}

} // namespace idisp::sim::nextion
