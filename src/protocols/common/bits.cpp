#include "idisp/protocols/common/bits.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/protocols/common/number_coding.hpp"

namespace idisp::protocols {
namespace {

constexpr std::string_view bits_prefix = "bits ";

panel::Text text_of_row(const Location& variable, panel::Place place, std::uint64_t bits) {
    panel::Text text{.place = std::move(place), .bytes = {}, .needs_all_rows = true, .screen = variable.page};
    append_number(text.bytes, bits, sizeof bits, ByteOrder::big);
    return text;
}

} // namespace

panel::Place place_of_bit(const Location& variable, int bit) {
    return {.variable = std::string(bits_prefix) + variable.spelling, .row = bit + 1};
}

panel::Text text_of_bit(const Location& variable, int bit, bool is_on) {
    return text_of_row(variable, place_of_bit(variable, bit), is_on ? std::uint64_t{1} << bit : 0);
}

panel::Text text_of_unnamed_bits(const Location& variable, std::uint64_t bits) {
    return text_of_row(variable, {.variable = std::string(bits_prefix) + variable.spelling}, bits);
}

SetValue joined_bits(std::span<const panel::Text> rows, const Dialect& dialect) {
    const Location variable = dialect.locate(PlaceKind::value, rows.front().place.variable.substr(bits_prefix.size()));
    std::uint64_t bits = 0;
    for (const panel::Text& row : rows)
        bits |= read_number(row.bytes, 0, sizeof bits, ByteOrder::big);
    return {variable.spelling, with_top_bit_as_sign(bits, variable.bits)};
}

} // namespace idisp::protocols
