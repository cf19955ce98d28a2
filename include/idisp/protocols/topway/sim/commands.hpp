#pragma once

#include "idisp/protocols/common/framing.hpp"

/// The frames that a simulated TOPWAY takes and sends. This shares no parsing code or constants with the client.
namespace idisp::sim::topway {

enum class Command : std::uint8_t {
    handshake = 0x30,
    version = 0x31,
    current_page = 0x32,
    write_register = 0x3B,
    read_register = 0x3C,
    write_16 = 0x3D,
    read_16 = 0x3E,
    fill_16 = 0x3F,
    write_string = 0x42,
    read_string = 0x43,
    write_32 = 0x44,
    read_32 = 0x45,
    fill_strings = 0x46,
    fill_32 = 0x47,
    write_64 = 0x48,
    read_64 = 0x49,
    fill_64 = 0x4A,
    bitmap = 0x4B,
    packed_bitmap = 0x4C,
    write_graph = 0x4D,
    append_to_graph = 0x4E,
    screen_saver = 0x5E,
    backlight = 0x5F,
    show_page = 0x70,
    key_click = 0x79,
    buzzer = 0x7A,
    text_color = 0x7E,
    background_color = 0x7F,
    write_neighbours = 0x82,
    read_neighbours = 0x83,
    write_flash = 0x90,
    read_flash = 0x91,
    read_file = 0x93,
    read_clock = 0x9B,
    set_clock = 0x9C,
    set_line = 0xE0,
    choose_project = 0xE1,
    erase_drive = 0xE2,
    unlock_drive = 0xE3,
    calibrate = 0xE4,
    code_page = 0xE7,
    freeze = 0xE8,
};

/// The size of a string variable, with its NUL.
constexpr std::size_t string_size = 128;

/// The size of the variable at an address, or 0 if none starts there.
std::size_t width_at(std::uint32_t address);

/// Recognises a well-formed command. Anything else is noise, which gets no answer.
protocols::Match match_command(ByteView input);
/// What stands between the code and the tail of a command that has been matched.
ByteView parameters_in(ByteView frame);

Bytes framed(std::uint8_t code, ByteView data);
Bytes big_endian(std::int64_t value, std::size_t width);

} // namespace idisp::sim::topway
