#pragma once

#include "idisp/base/types.hpp"
#include "idisp/protocols/common/framing.hpp"

/// TOPWAY smart LCD.
namespace idisp::topway {

/// Code E2, which erases the display's drive, is left out on purpose.
enum class Code : std::uint8_t {
    handshake = 0x30,
    version = 0x31,
    current_page = 0x32,
    write_16 = 0x3D,
    read_16 = 0x3E,
    write_string = 0x42,
    read_string = 0x43,
    write_32 = 0x44,
    read_32 = 0x45,
    write_64 = 0x48,
    read_64 = 0x49,
    write_graph = 0x4D,
    backlight = 0x5F,
    show_page = 0x70,
    position_released = 0x72,
    position_pressed = 0x73,
    variable_entered = 0x77,
    key_released = 0x78,
    key_pressed = 0x79,
    buzzer = 0x7A,
    read_clock = 0x9B,
    set_clock = 0x9C,
};

constexpr std::uint8_t header = 0xAA;
constexpr std::size_t longest_string = 127;
constexpr std::size_t address_size = 4;
constexpr int highest_page = 999;

enum class Address : std::uint32_t {};

/// A range of addresses, and the kind of variable that lives there.
struct Region {
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::size_t width = 0; ///< Also the alignment.
    Code write = Code::write_16;
    Code read = Code::read_16;

    [[nodiscard]] bool holds_text() const { return write == Code::write_string; }
};

/// Null if no variable lives there.
const Region* region_of(Address address);

struct Variable {
    Address address{};
    Region region;

    /// These check the range and the alignment.
    static Variable text(std::string_view target);
    static Variable number(std::string_view target);
};

constexpr std::size_t most_points = 1024;
/// Parses the address. Throws unless a graph with this many points can start there.
Address graph_address(std::string_view target, std::size_t points);

Bytes frame(Code code, ByteView parameters = {});
Bytes address_bytes(const Variable& variable);
/// The frame that asks the display for the variable's contents.
Bytes read_frame(const Variable& variable);

/// Recognises the display's replies and reports, and its bare `:>` and `!>`.
protocols::Match match(ByteView bytes);

/// What stands between a frame's code and its tail.
ByteView parameters_of(ByteView frame);

} // namespace idisp::topway
