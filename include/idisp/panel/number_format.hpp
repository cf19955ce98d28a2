#pragma once

#include "idisp/base/types.hpp"

namespace idisp::panel {

/// One of printf's conversions for a number, with text round it. printf itself never sees it.
class NumberFormat {
public:
    struct Parts {
        std::string before;
        std::string after;
        char kind = 0;      ///< 'd' or 'f'.
        char sign = 0;      ///< In front of a number that is not negative: '+', ' ' or nothing.
        char padding = ' '; ///< ' ' for spaces in front, '0' for zeros after the sign, or '-' for spaces at the end.
        std::size_t width = 0;
        std::size_t precision = 0;

        /// Without text round it, a number may have any unit.
        [[nodiscard]] bool takes_any_unit() const;
    };

    /// Throws unless there is exactly one conversion, of the kind `d` or `f`.
    explicit NumberFormat(std::string_view format);

    /// A text is returned as it is if it is no number, could mean two numbers, or has another unit than the format.
    [[nodiscard]] std::string applied_to(std::string_view text) const;
    [[nodiscard]] const Parts& parts() const { return parts_; }

private:
    /// Reads what follows a percent sign, and returns the rest.
    std::string_view read_conversion(std::string_view rest);
    [[nodiscard]] bool suits(const std::string& unit) const;
    [[nodiscard]] std::string digits_of(double magnitude) const;

    Parts parts_;
};

} // namespace idisp::panel
