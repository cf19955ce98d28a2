#pragma once

#include <optional>
#include <string>

namespace idisp {

/// A number as a sensor or a spreadsheet prints it.
struct Measurement {
    /// Why a text may mean a thousand or a million times as much.
    enum class Doubt : unsigned char {
        none,
        comma,       ///< "1,500" has a decimal comma, or one that groups thousands.
        letter,      ///< The letter in "1.2k" or "3M" multiplies, or belongs to the unit.
        unit_prefix, ///< "1.2 kW" may be wanted in watts.
    };

    double value = 0;
    Doubt doubt = Doubt::none;
    double larger_value = 0; ///< With a doubt, the other reading.
    std::string unit;
};

/// Reads "57%", "+0,5", "1 234.5", "1e3" and "12 µg/m³". No value if the text does not start with a number, or if
/// what follows is not just a unit, as in "12:30" or "3 of 4".
std::optional<Measurement> read_measurement(std::string_view text);

} // namespace idisp
