#pragma once

#include "idisp/base/source.hpp"
#include "idisp/base/words.hpp"
#include "idisp/image/convert.hpp"
#include "idisp/protocols/intelligent/firmware.hpp"

namespace idisp::layout {

/// Where an object's bitmap comes from: a file, the number of one that the display has, or neither.
struct ImageSource {
    /// How much of a file's picture is needed.
    enum class Form : std::uint8_t {
        whole,     ///< For a button or a slider.
        screenful, ///< Only the pixels that can be on the screen.
        soft,      ///< Likewise, with edges that are still to be blended.
    };

    std::optional<std::string> file;
    std::optional<intelligent::BitmapNumber> bitmap;
    ImageOptions options;
    Form form = Form::whole;
    Offset at{};

    [[nodiscard]] bool given() const { return file || bitmap; }
    [[nodiscard]] bool is_svg() const { return lower_case(file.value_or("")).ends_with(".svg"); }
};

} // namespace idisp::layout
