#include "idisp/protocols/topway/sim/memory.hpp"

#include "idisp/base/bytes.hpp"
#include "idisp/base/format.hpp"
#include "idisp/protocols/topway/sim/commands.hpp"

#include <algorithm>

namespace idisp::sim::topway {
namespace {

constexpr std::size_t most_points = 1024;
constexpr std::size_t most_flash_bytes = 1024;

std::string address_text(std::uint32_t address) {
    return format_text("0x{:06X}", address);
}

std::uint32_t nth(std::uint32_t address, std::size_t width, std::size_t index) {
    return address + static_cast<std::uint32_t>(width * index);
}

bool are_neighbours(std::uint32_t address, std::size_t width, std::size_t count) {
    if (width == 0 || width_at(address) != width || count == 0)
        return false;
    return width_at(nth(address, width, count - 1)) == width;
}

bool is_graph(std::uint32_t address, std::size_t length) {
    const bool starts_there = address >= 0x060000 && address < 0x080000 && address % 2 == 0;
    return starts_there && length >= 1 && length <= most_points && nth(address, 2, length) <= 0x080000;
}

bool is_register(std::uint32_t address) {
    return address >> 8 == 0xFFFF;
}

std::int16_t point_at(ByteView points, std::size_t index) {
    return static_cast<std::int16_t>(read_signed(points, 2 * index, 2, ByteOrder::big));
}

template <typename Number>
void add_unless_empty(Json& state, const char* key, const std::map<std::uint32_t, Number>& by_address) {
    if (by_address.empty())
        return;
    Json& table = state.add(key, Json::object());
    for (const auto& [address, number] : by_address)
        table.add(address_text(address), number);
}

} // namespace

bool Memory::fill(std::uint32_t address, std::size_t width, std::size_t count, ByteView value) {
    if (!are_neighbours(address, width, count))
        return false;
    if (width == string_size)
        value = value.first(std::min(as_text(value).find('\0'), string_size - 1));
    for (std::size_t index = 0; index < count; ++index)
        variables_[nth(address, width, index)] = to_bytes(value);
    return true;
}

bool Memory::write(std::uint32_t address, std::size_t count, ByteView values) {
    const std::size_t width = width_at(address);
    if (!are_neighbours(address, width, count))
        return false;
    for (std::size_t index = 0; index < count; ++index)
        fill(nth(address, width, index), width, 1, values.subspan(width * index, width));
    return true;
}

std::optional<Bytes> Memory::read(std::uint32_t address, std::size_t width, std::size_t count) const {
    if (!are_neighbours(address, width, count))
        return std::nullopt;
    Bytes values;
    for (std::size_t index = 0; index < count; ++index) {
        if (const auto found = variables_.find(nth(address, width, index)); found != variables_.end())
            append(values, found->second);
        values.resize(width * (index + 1));
    }
    return values;
}

bool Memory::write_graph(std::uint32_t address, ByteView points) {
    const std::size_t count = points.size() / 2;
    if (!is_graph(address, count))
        return false;
    for (std::size_t index = 0; index < count; ++index)
        points_[nth(address, 2, index)] = point_at(points, index);
    graph_lengths_[address] = std::max(graph_lengths_[address], count);
    return true;
}

bool Memory::append_to_graph(std::uint32_t address, std::size_t length, ByteView point) {
    if (!is_graph(address, length))
        return false;
    for (std::size_t index = 0; index + 1 < length; ++index)
        points_[nth(address, 2, index)] = points_[nth(address, 2, index + 1)];
    points_[nth(address, 2, length - 1)] = point_at(point, 0);
    graph_lengths_[address] = std::max(graph_lengths_[address], length);
    return true;
}

bool Memory::write_register(std::uint32_t address, std::uint8_t value) {
    if (!is_register(address))
        return false;
    registers_[address] = value;
    return true;
}

std::optional<Bytes> Memory::read_register(std::uint32_t address) const {
    if (!is_register(address))
        return std::nullopt;
    return Bytes{registers_.contains(address) ? registers_.at(address) : std::uint8_t{0}};
}

bool Memory::note_bitmap(std::uint32_t address, std::size_t length) {
    const bool fits = address >= 0x040000 && address < 0x060000 && length <= 0x060000 - address;
    if (fits)
        bitmap_lengths_[address] = length;
    return fits;
}

void Memory::describe(Json& state, const Charset& charset) const {
    Json values = Json::object();
    Json texts = Json::object();
    for (const auto& [address, bytes] : variables_) {
        if (width_at(address) == string_size)
            texts.add(address_text(address), charset.decode(bytes));
        else
            values.add(address_text(address), read_signed(bytes, 0, bytes.size(), ByteOrder::big));
    }
    Json graphs = Json::object();
    for (const auto& [address, length] : graph_lengths_) {
        Json& points = graphs.add(address_text(address), Json::array());
        for (std::size_t index = 0; index < length; ++index)
            points.push(points_.at(nth(address, 2, index)));
    }
    state.add("values", std::move(values));
    state.add("texts", std::move(texts));
    state.add("graphs", std::move(graphs));
    add_unless_empty(state, "registers", registers_);
    add_unless_empty(state, "bitmaps", bitmap_lengths_);
}

bool UserFlash::write(std::uint32_t address, ByteView bytes) {
    const bool is_in_range = read(address, bytes.size()).has_value();
    if (!is_in_range)
        return false;
    std::copy(bytes.begin(), bytes.end(), bytes_.begin() + static_cast<std::ptrdiff_t>(address));
    written_[address] = std::max(written_[address], bytes.size());
    return true;
}

std::optional<Bytes> UserFlash::read(std::uint32_t address, std::size_t length) const {
    if (length == 0 || length > most_flash_bytes || address > bytes_.size() - length)
        return std::nullopt;
    return to_bytes(ByteView(bytes_).subspan(address, length));
}

void UserFlash::describe(Json& state) const {
    if (written_.empty())
        return;
    Json& table = state.add("user_flash", Json::object());
    for (const auto& [address, length] : written_)
        table.add(address_text(address), to_hex(ByteView(bytes_).subspan(address, length)));
}

} // namespace idisp::sim::topway
