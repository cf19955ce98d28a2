#pragma once

#include "idisp/base/types.hpp"

/// Numbers in bytes, and bytes in hex.
namespace idisp {

/// What users call the byte orders, in the order of `ByteOrder`.
inline const Words byte_order_names{"little", "big"};

/// Reads one of those names, in any letter case. Throws for any other word.
ByteOrder parse_byte_order(std::string_view name);

Bytes concatenated(const std::vector<Bytes>& parts);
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
