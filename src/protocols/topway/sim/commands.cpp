#include "idisp/protocols/topway/sim/commands.hpp"

#include "idisp/base/bytes.hpp"

#include <algorithm>
#include <map>

namespace idisp::sim::topway {
namespace {

constexpr std::string_view tail = "\xCC\x33\xC3\x3C";
constexpr std::size_t most_counted = 1024;

/// What follows the parameters that have a fixed length.
enum class Rest : std::uint8_t {
    nothing,
    text,      ///< Up to its NUL.
    points,    ///< As many as the last two of the fixed bytes say.
    bytes,     ///< The same.
    variables, ///< As many as the last of the fixed bytes says, each as wide as the one at the address.
};

struct Shape {
    std::size_t fixed = 0;
    Rest rest = Rest::nothing;
};

/// Null for a code that is no command.
const Shape* shape_of(Command command) {
    using C = Command;
    // clang-format off
    static const std::map<Command, Shape> shapes{
        {C::handshake, {0}}, {C::version, {0}}, {C::current_page, {0}}, {C::show_page, {2}},
        {C::read_16, {4}}, {C::read_32, {4}}, {C::read_64, {4}}, {C::read_string, {4}},
        {C::write_16, {6}}, {C::write_32, {8}}, {C::write_64, {12}}, {C::write_string, {4, Rest::text}},
        {C::fill_16, {8}}, {C::fill_32, {10}}, {C::fill_64, {14}}, {C::fill_strings, {6, Rest::text}},
        {C::read_neighbours, {5}}, {C::write_neighbours, {5, Rest::variables}},
        {C::read_register, {4}}, {C::write_register, {5}},
        {C::write_graph, {6, Rest::points}}, {C::append_to_graph, {8}},
        {C::bitmap, {8}}, {C::packed_bitmap, {8}},
        {C::read_flash, {6}}, {C::write_flash, {6, Rest::bytes}}, {C::read_file, {6}},
        {C::read_clock, {0}}, {C::set_clock, {6}},
        {C::backlight, {1}}, {C::screen_saver, {3}}, {C::key_click, {1}}, {C::buzzer, {5}},
        {C::text_color, {7}}, {C::background_color, {7}},
        {C::set_line, {7}}, {C::code_page, {2}}, {C::freeze, {5}}, {C::choose_project, {1}}, {C::calibrate, {4}},
        {C::unlock_drive, {0, Rest::text}}, {C::erase_drive, {4}}};
    // clang-format on
    const auto found = shapes.find(command);
    return found != shapes.end() ? &found->second : nullptr;
}

/// Nothing is escaped, so the tail counts only where the length says that it should be.
protocols::Match with_tail_at(ByteView input, std::size_t tail_at) {
    const std::string_view found = as_text(input).substr(std::min(tail_at, input.size()), tail.size());
    if (!tail.starts_with(found))
        return protocols::Match::noise();
    return found == tail ? protocols::Match::frame(tail_at + tail.size()) : protocols::Match::incomplete();
}

/// Some programs end a text with more than one NUL.
protocols::Match with_text_at(ByteView input, std::size_t start) {
    const std::string_view text = as_text(input).substr(start, string_size + 1);
    const std::size_t nul = text.find('\0');
    const std::size_t end = nul == std::string_view::npos ? nul : text.find_first_not_of('\0', nul);
    if (end != std::string_view::npos)
        return with_tail_at(input, start + end);
    return text.size() > string_size ? protocols::Match::noise() : protocols::Match::incomplete();
}

} // namespace

std::size_t width_at(std::uint32_t address) {
    static const std::map<std::uint32_t, std::size_t> by_bank{
        {0, string_size}, {1, string_size}, {2, 4}, {3, 8}, {8, 2}};
    const auto found = by_bank.find(address >> 16);
    return found != by_bank.end() && address % found->second == 0 ? found->second : 0;
}

protocols::Match match_command(ByteView input) {
    if (input[0] != 0xAA)
        return protocols::Match::noise();
    if (input.size() < 2)
        return protocols::Match::incomplete();
    const Shape* shape = shape_of(static_cast<Command>(input[1]));
    if (shape == nullptr)
        return protocols::Match::noise();
    const std::size_t rest_at = 2 + shape->fixed;
    if (input.size() < rest_at)
        return protocols::Match::incomplete();
    switch (shape->rest) {
    case Rest::nothing:
        break;
    case Rest::text:
        return with_text_at(input, rest_at);
    case Rest::points:
    case Rest::bytes: {
        const std::size_t count = read_u16(input, rest_at - 2, ByteOrder::big);
        const std::size_t width = shape->rest == Rest::points ? 2 : 1;
        return count > most_counted ? protocols::Match::noise() : with_tail_at(input, rest_at + count * width);
    }
    case Rest::variables: {
        const std::uint32_t bank = read_u32(input, 2, ByteOrder::big) & 0xFFFF0000;
        const std::size_t count = input[rest_at - 1];
        return with_tail_at(input, rest_at + count * width_at(bank));
    }
    }
    return with_tail_at(input, rest_at);
}

ByteView parameters_in(ByteView frame) {
    return frame.subspan(2, frame.size() - 2 - tail.size());
}

Bytes framed(std::uint8_t code, ByteView data) {
    Bytes frame{0xAA, code};
    append(frame, data);
    append(frame, as_bytes(tail));
    return frame;
}

Bytes big_endian(std::int64_t value, std::size_t width) {
    Bytes bytes;
    append_number(bytes, static_cast<std::uint64_t>(value), width, ByteOrder::big);
    return bytes;
}

} // namespace idisp::sim::topway
