#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace idisp {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

enum class ByteOrder : std::uint8_t { little, big };

inline ByteView as_bytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view as_text(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline Bytes to_bytes(ByteView bytes) {
    return {bytes.begin(), bytes.end()};
}

inline Bytes to_bytes(std::string_view text) {
    return to_bytes(as_bytes(text));
}

/// The low eight bits.
template <typename Integer>
constexpr std::uint8_t low_byte(Integer value) {
    return static_cast<std::uint8_t>(value);
}

/// The number inside a strongly typed one, such as an id.
template <typename Enum>
constexpr int number_of(Enum value) {
    return static_cast<int>(value);
}

/// A container's size, for arithmetic with coordinates and counts that are known to be small.
template <typename Container>
constexpr int count_of(const Container& container) {
    return static_cast<int>(container.size());
}

void append(Bytes& to, ByteView bytes);

/// Appends the low `width` bytes of `value`.
void append_number(Bytes& to, std::uint64_t value, std::size_t width, ByteOrder order);

/// The unsigned number at `offset`. Throws if the data ends before it does.
std::uint64_t read_number(ByteView bytes, std::size_t offset, std::size_t width, ByteOrder order);
std::int64_t read_signed(ByteView bytes, std::size_t offset, std::size_t width, ByteOrder order);
std::uint16_t read_u16(ByteView bytes, std::size_t offset, ByteOrder order);
std::uint32_t read_u32(ByteView bytes, std::size_t offset, ByteOrder order);

/// Upper-case hex, with `separator` between bytes.
std::string to_hex(ByteView bytes, std::string_view separator = {});

/// The value of a hex digit in either case, or -1.
int hex_digit(char digit);

/// Reads pairs of hex digits, ignoring spaces. Empty if there is anything else.
std::optional<Bytes> from_hex(std::string_view text);

} // namespace idisp
