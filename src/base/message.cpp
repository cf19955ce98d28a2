#include "idisp/base/message.hpp"

#include "idisp/base/bytes.hpp"

namespace idisp {
namespace {

constexpr std::size_t length_size = 4;

} // namespace

Bytes encode_message(const Words& words) {
    Bytes body;
    for (const std::string& word : words) {
        append_number(body, word.size(), length_size, ByteOrder::little);
        append(body, as_bytes(word));
    }
    Bytes message;
    append_number(message, body.size(), length_size, ByteOrder::little);
    append(message, body);
    return message;
}

std::optional<Words> take_message(Bytes& buffer) {
    if (buffer.size() < length_size || buffer.size() - length_size < read_u32(buffer, 0, ByteOrder::little))
        return std::nullopt;
    const ByteView body = ByteView(buffer).subspan(length_size, read_u32(buffer, 0, ByteOrder::little));
    Words words;
    for (std::size_t at = 0; at + length_size <= body.size(); at += length_size + words.back().size())
        words.emplace_back(as_text(body).substr(at + length_size, read_u32(body, at, ByteOrder::little)));
    buffer.erase(buffer.begin(), buffer.begin() + std::ssize(body) + length_size);
    return words;
}

} // namespace idisp
