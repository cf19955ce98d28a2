#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// The few names that nearly every file uses. A change here compiles everything again, so functions go elsewhere.
namespace idisp {

using Words = std::vector<std::string>;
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

} // namespace idisp
