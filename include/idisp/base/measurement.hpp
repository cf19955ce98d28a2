#pragma once

#include <optional>
#include <string>

namespace idisp {

/// A number as a sensor or a spreadsheet prints it.
struct Measurement {
    double value = 0;
    std::string unit = {};
    /// "1,500" has a decimal comma, or one that groups thousands. The letter in "3M" multiplies, or is a unit.
    std::optional<double> other_meaning = {};
    std::optional<double> without_prefix = {}; ///< 1200 for "1.2 kW".
};

/// Reads "57%", "+0,5", "1 234.5", "1e3", "1.2k" and "12 µg/m³". No value if the text does not start with a number, or
/// if what follows is not just a unit, as in "12:30" or "3 of 4".
std::optional<Measurement> read_measurement(std::string_view text);

} // namespace idisp
