#include "idisp/base/bytes.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/words.hpp"

namespace idisp {

ByteOrder parse_byte_order(std::string_view name) {
    return static_cast<ByteOrder>(choose(name, byte_order_names, "byte order"));
}

Bytes concatenated(const std::vector<Bytes>& parts) {
    Bytes all;
    for (const Bytes& part : parts)
        append(all, part);
    return all;
}

void append(Bytes& to, ByteView bytes) {
    to.insert(to.end(), bytes.begin(), bytes.end());
}

void append_number(Bytes& to, std::uint64_t value, std::size_t width, ByteOrder order) {
    for (std::size_t i = 0; i < width; ++i)
        to.push_back(low_byte(value >> 8 * (order == ByteOrder::little ? i : width - 1 - i)));
}

std::uint64_t read_number(ByteView bytes, std::size_t offset, std::size_t width, ByteOrder order) {
    if (offset > bytes.size() || width > bytes.size() - offset)
        throw bad_input("the data is cut short", "copy or export the file again");
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width; ++i)
        value = value << 8 | bytes[offset + (order == ByteOrder::big ? i : width - 1 - i)];
    return value;
}

std::int64_t read_signed(ByteView bytes, std::size_t offset, std::size_t width, ByteOrder order) {
    const std::uint64_t sign = std::uint64_t{1} << (8 * width - 1);
    return static_cast<std::int64_t>((read_number(bytes, offset, width, order) ^ sign) - sign);
}

std::uint16_t read_u16(ByteView bytes, std::size_t offset, ByteOrder order) {
    return static_cast<std::uint16_t>(read_number(bytes, offset, 2, order));
}

std::uint32_t read_u32(ByteView bytes, std::size_t offset, ByteOrder order) {
    return static_cast<std::uint32_t>(read_number(bytes, offset, 4, order));
}

std::string to_hex(ByteView bytes, std::string_view separator) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    text.reserve(bytes.size() * (2 + separator.size()));
    for (const std::uint8_t byte : bytes) {
        if (!separator.empty() && !text.empty())
            text += separator;
        text += digits[byte >> 4];
        text += digits[byte & 15];
    }
    return text;
}

int hex_digit(char digit) {
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    const int lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

std::optional<Bytes> from_hex(std::string_view text) {
    Bytes bytes;
    bytes.reserve(text.size() / 2);
    int high = -1;
    for (const char letter : text) {
        if (letter == ' ')
            continue;
        const int digit = hex_digit(letter);
        if (digit < 0)
            return std::nullopt;
        if (high >= 0)
            bytes.push_back(low_byte(high << 4 | digit));
        high = high < 0 ? digit : -1;
    }
    if (high >= 0)
        return std::nullopt;
    return bytes;
}

} // namespace idisp
