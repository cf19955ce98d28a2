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

void Memory::list_guesses(std::uint32_t address, std::size_t size, const Charset& charset, Listing& listing) const {
    const Bytes bytes = read(address, size);
    const std::optional<std::string> text = text_in(bytes, charset);
    if (text)
        listing.texts[format_text("0x{:04X}", address)] = *text;
    if (text && size > 4)
        return;
    if (size >= 4)
        listing.numbers[format_text("0x{:04X}:32", address)] = read_signed(bytes, 0, 4, ByteOrder::big);
    for (std::size_t at = 0; at + 2 <= size; at += 2)
        listing.numbers[format_text("0x{:04X}", (address + at / 2) & 0xFFFF)] =
            read_signed(bytes, at, 2, ByteOrder::big);
}

void Memory::describe(Json& state, const panel::Project& project, const Charset& charset) const {
    Listing listing;
    std::map<std::uint32_t, std::size_t> unnamed = written_;
    for (const auto& [name, place] : project.places) {
        if (!place.extent || place.kind == panel::PlaceKind::graph)
            continue;
        unnamed.erase(unnamed.lower_bound(place.extent->first), unnamed.upper_bound(place.extent->last));
        const Bytes bytes = read(place.extent->first, place.room.value_or(static_cast<std::size_t>(place.bits / 8)));
        if (place.kind == panel::PlaceKind::text)
            listing.texts[place.spelling] = text_in(bytes, charset).value_or("");
        else if (place.kind == panel::PlaceKind::value)
            listing.numbers[place.spelling] = read_signed(bytes, 0, bytes.size(), ByteOrder::big);
    }
    for (const auto& [address, size] : unnamed)
        list_guesses(address, size, charset, listing);

    Json values = Json::object();
    Json texts = Json::object();
    Json graphs = Json::object();
    for (const auto& [place, number] : listing.numbers)
        values.add(place, number);
    for (const auto& [place, text] : listing.texts)
        texts.add(place, text);
    for (std::size_t channel = 0; channel < curves_.size(); ++channel)
        if (!curves_.at(channel).empty())
            graphs.add(std::to_string(channel), Json::array_of(curves_.at(channel)));
    state.add("values", std::move(values));
    state.add("texts", std::move(texts));
    state.add("graphs", std::move(graphs));
}

} // namespace idisp::sim::dwin
