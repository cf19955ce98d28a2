#pragma once

#include "idisp/base/json.hpp"
#include "idisp/base/types.hpp"

namespace idisp::sim::nextion {

/// The project file in a simulated Nextion, and its upload. Any file is taken.
class Flash {
public:
    static constexpr std::size_t capacity = std::size_t{4} << 20;

    /// `may_skip` is for protocol 1.2.
    void begin_upload(std::size_t size, bool may_skip);
    /// Returns what the display answers, which is nothing within a block.
    Bytes take(std::uint8_t byte);
    /// For when the power fails. The file stays incomplete.
    void cut_off() { is_uploading_ = false; }

    [[nodiscard]] bool is_uploading() const { return is_uploading_; }
    [[nodiscard]] bool is_whole() const { return is_whole_; }
    void describe(Json& state) const;

private:
    Bytes file_; ///< Empty until the first upload.
    std::size_t position_ = 0;
    bool is_uploading_ = false;
    bool is_whole_ = true;
    bool may_skip_ = false;
    bool starts_alike_ = false; ///< The new file has the size and the first block of the last one.
};

} // namespace idisp::sim::nextion
