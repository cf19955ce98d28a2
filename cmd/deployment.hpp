#pragma once

#include "cli/context.hpp"
#include "idisp/layout/compile.hpp"
#include "idisp/run/sharing/names.hpp"

#include <mutex>

namespace idisp::cli {

/// What a deploy is to put on a display: a layout, a stream or one picture. Unless a firmware has been named, it is
/// made for whichever one a board turns out to have.
class Deployment {
public:
    /// Reads the file that is the first operand. Throws if it has errors. `images` is as in `CompileOptions`.
    Deployment(Context& context, std::vector<os::Path>* images);
    /// For content that suits every firmware, or the named one.
    Deployment(Context& context, layout::Compiled compiled);

    /// For the named firmware, or else the documented one.
    [[nodiscard]] const layout::Compiled& as_written() const { return as_written_; }
    [[nodiscard]] bool asks_board() const { return asks_board_; }
    [[nodiscard]] bool is_a_stream() const { return stream_.has_value(); }

    /// Throws if that firmware cannot show it. Any thread may call these.
    const layout::Compiled& for_firmware(const intelligent::Firmware& firmware);
    [[nodiscard]] run::Names names_in(const layout::Compiled& compiled) const;

private:
    [[nodiscard]] layout::Compiled from_stream(const intelligent::Firmware& firmware) const;
    layout::Compiled compile_again(const intelligent::Firmware& firmware);

    Context& context_;
    os::Path path_;
    std::optional<layout::Stored> stream_;
    layout::Compiled as_written_;
    bool asks_board_ = false;

    std::mutex mutex_;
    std::optional<layout::Compiled> for_other_firmware_; ///< Under the mutex, until it has a value.
};

} // namespace idisp::cli
