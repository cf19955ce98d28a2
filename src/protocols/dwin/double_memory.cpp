#include "idisp/protocols/dwin/double_memory.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/unicode.hpp"

namespace idisp::sim::dwin {
namespace {

/// No value if the bytes are no text.
std::optional<std::string> text_in(ByteView bytes, const Charset& charset) {
    const std::size_t unit = charset.is_wide() ? 2 : 1;
    const auto ends_at = [&](std::size_t at) {
        return at + 1 < bytes.size() && bytes[at] == bytes[at + 1] && (bytes[at] == 0xFF || bytes[at] == 0);
    };
    std::size_t length = 0;
    while (length + unit <= bytes.size() && !ends_at(length))
        length += unit;
    const bool is_small_number = length == 0 && bytes[0] == 0;
    const std::string text = charset.decode(bytes.first(length));
    const bool has_odd_character = std::ranges::any_of(to_code_points(text), [](char32_t character) {
        return character == replacement_character || (character < ' ' && character != '\r' && character != '\n');
    });
    return is_small_number || has_odd_character ? std::nullopt : std::optional(text);
}

} // namespace

Bytes Memory::read(std::uint32_t address, std::size_t size) const {
    Bytes bytes;
    for (std::size_t at = 0; at < size; ++at)
        bytes.push_back(bytes_[(2 * std::size_t{address} + at) % bytes_.size()]);
    return bytes;
}

void Memory::store(std::uint32_t address, ByteView bytes) {
    for (std::size_t at = 0; at < bytes.size(); ++at)
        bytes_[(2 * std::size_t{address} + at) % bytes_.size()] = bytes[at];
}

void Memory::write_variable(std::uint32_t address, ByteView bytes) {
    store(address, bytes);
    written_[address] = std::max(written_[address], bytes.size());
}

/// A count of blocks and a 0. Each block has a channel, a count and that many words.
void Memory::add_points(ByteView blocks) {
    constexpr std::size_t most_points = 2048;
    std::size_t at = 2;
    for (int left = blocks.empty() ? 0 : blocks[0]; left > 0 && at + 2 <= blocks.size(); --left) {
        const std::size_t channel = blocks[at];
        const std::size_t end = at + 2 + 2 * std::size_t{blocks[at + 1]};
        if (channel >= curves_.size() || end > blocks.size())
            return;
        std::deque<std::uint16_t>& curve = curves_.at(channel);
        for (at += 2; at < end; at += 2)
            curve.push_back(read_u16(blocks, at, ByteOrder::big));
        while (curve.size() > most_points)
            curve.pop_front();
    }
}

void Memory::describe(Json& state, const Charset& charset) const {
    std::map<std::string, std::int64_t> numbers;
    Json texts = Json::object();
    Json graphs = Json::object();
    for (const auto& [address, size] : written_) {
        const Bytes bytes = read(address, size);
        const std::optional<std::string> text = text_in(bytes, charset);
        if (text)
            texts.add(format_text("0x{:04X}", address), *text);
        const bool is_surely_text = text && size > 4;
        if (size >= 4 && !is_surely_text)
            numbers[format_text("0x{:04X}:32", address)] = read_signed(bytes, 0, 4, ByteOrder::big);
        for (std::size_t at = 0; at + 2 <= size && !is_surely_text; at += 2)
            numbers[format_text("0x{:04X}", (address + at / 2) & 0xFFFF)] = read_signed(bytes, at, 2, ByteOrder::big);
    }
    Json& values = state.add("values", Json::object());
    for (const auto& [place, number] : numbers)
        values.add(place, number);
    for (std::size_t channel = 0; channel < curves_.size(); ++channel)
        if (!curves_.at(channel).empty())
            graphs.add(std::to_string(channel), Json::array_of(curves_.at(channel)));
    state.add("texts", std::move(texts));
    state.add("graphs", std::move(graphs));
}

} // namespace idisp::sim::dwin
