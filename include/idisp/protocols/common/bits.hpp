#pragma once

#include "idisp/protocols/common/dialect.hpp"

/// A variable whose bits have names is like a label with rows. Each bit is a row, and row 0 has the bits without a
/// name. A row's text is its bits of the variable, and all rows are joined whenever one is sent.
namespace idisp::protocols {

panel::Place place_of_bit(const Location& variable, int bit);
panel::Text text_of_bit(const Location& variable, int bit, bool is_on);
panel::Text text_of_unnamed_bits(const Location& variable, std::uint64_t bits);

/// Writes the variable that these are the rows of.
SetValue joined_bits(std::span<const panel::Text> rows, const Dialect& dialect);

} // namespace idisp::protocols
