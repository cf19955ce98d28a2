#pragma once

#include "idisp/image/frames.hpp"

/// Images as C. A format describes what it defines, and that is then written as a header, or as a header and a C file.
namespace idisp {

/// The prefix of the names in C for an image called `name`.
std::string c_name(std::string_view name);

/// Returns `text` if it is made of names and balanced brackets, and so cannot end the declaration. Otherwise throws.
std::string parse_c_attribute(std::string_view text);

struct COptions {
    std::string name;
    /// With `little`, the two bytes of each pixel are swapped.
    ByteOrder order = ByteOrder::big;
    std::string attribute = {}; ///< Stands behind the name of each array of pixels, as PROGMEM does.
    bool has_mask = false;
    bool is_animation = false; ///< The number of the frames and their times are defined too.
};

/// All that C gets to know of one image.
struct CImage {
    struct Variable {
        std::string declaration; ///< As "const uint16_t image_logo_pixels[64]".
        std::string value;       ///< What stands between its braces.
        std::string attribute = {};
        bool is_private = false; ///< Only another of the variables needs it.
    };

    std::string prefix;
    std::string comment;
    std::string preamble; ///< Includes and macros.
    std::vector<Variable> variables;
    std::uint32_t checksum = 0; ///< Of the pixels.

    /// What all formats share: the size and, for an animation, the number of the frames and their times.
    static CImage of(const Frames& frames, const COptions& options, std::string_view includes);

    /// A header that defines everything as static.
    [[nodiscard]] std::string whole_header() const;
    /// The header that goes with `definitions`. It stays the same when only the pixels change.
    [[nodiscard]] std::string declarations() const;
    /// A C file, which may also be compiled as C++.
    [[nodiscard]] std::string definitions() const;
};

/// Hexadecimal numbers of `size` bytes each, with the high byte first, as the value of an array.
std::string c_numbers(ByteView bytes, std::size_t size);

/// name_pixels, and name_mask if it is asked for.
CImage plain_arrays(const Frames& frames, const COptions& options);

} // namespace idisp
