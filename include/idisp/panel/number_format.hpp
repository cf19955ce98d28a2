#pragma once

#include "idisp/base/types.hpp"

namespace idisp::panel {

/// One of printf's conversions for a number, with text round it. printf itself never sees it.
class NumberFormat {
public:
    /// Throws unless there is exactly one conversion, of the kind `d` or `f`.
    explicit NumberFormat(std::string_view format);

    /// A text is returned as it is if it is no number, could mean two, or has another unit than the format.
    [[nodiscard]] std::string applied_to(std::string_view text) const;

private:
    /// Reads what follows a percent sign, and returns the rest.
    std::string_view read_conversion(std::string_view rest);
    [[nodiscard]] bool suits(const std::string& unit) const;
    [[nodiscard]] std::string digits_of(double magnitude) const;

    std::string before_;
    std::string after_;
    std::string flags_;
    std::size_t width_ = 0;
    std::optional<std::size_t> precision_;
    char kind_ = 0;
};

} // namespace idisp::panel
