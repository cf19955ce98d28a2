#pragma once

#include "idisp/panel/number.hpp"

namespace idisp::protocols {

/// What a display's project takes a variable's bits to mean.
enum class NumberKind : std::uint8_t { with_sign, without_sign, floating, color };

/// The raw number of a variable that has these bits.
std::int64_t with_top_bit_as_sign(std::uint64_t pattern, int bits);

/// How values become the raw number in a variable, and back. Whatever the kind, the raw number is the variable's bits
/// read as a signed integer: 65535 in an unsigned 16-bit variable is -1.
struct NumberCoding {
    int bits = 32;
    NumberKind kind = NumberKind::with_sign;
    int decimals = 0;
    panel::Scale scale = {};
    Words state_names = {};
    std::vector<std::int64_t> state_numbers = {};
    std::string unit = {};                        ///< If the file says which one the project shows.
    std::optional<std::int64_t> placeholder = {}; ///< No value if the old number is to stay.
    bool is_clamped = false;                      ///< A number that does not fit becomes the nearest that does.

    /// The placeholder for a file that gives none: a number that no reading is likely to be, or grey for a colour.
    [[nodiscard]] std::int64_t usual_placeholder() const;
    /// Rounds. Throws if the text has no meaning here, or its number does not fit.
    [[nodiscard]] std::int64_t to_raw(const panel::Value& value) const;
    /// The text that a user would send to get this raw number.
    [[nodiscard]] std::string to_words(std::int64_t raw) const;
    /// Whether that text is always just the raw number.
    [[nodiscard]] bool is_plain() const;
};

} // namespace idisp::protocols
