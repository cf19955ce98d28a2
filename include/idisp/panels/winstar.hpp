#pragma once

#include "idisp/panels/framing.hpp"

/// WINSTAR SmartDisplay.
namespace idisp::panels::winstar {

enum class Code : std::uint8_t {
    value = 0x03,
    buffer = 0x05,
    brightness = 0x06,
    buzzer = 0x07,
    page = 0x08,
    state = 0x20
};

/// CRC-16/MODBUS.
std::uint16_t crc(ByteView bytes);

struct Target {
    std::uint16_t page = 0;
    std::uint16_t object = 0;

    /// From PAGE:OBJECT.
    static Target parse(std::string_view text);
};

/// `order` is that of 16- and 32-bit fields and of text, which no vendor source confirms.
std::vector<Bytes> encode(const live::Request& request, ByteOrder order);

/// Recognises the display's replies and events.
Match match(ByteView bytes);

struct Reply {
    Code code = Code::value;
    std::uint8_t error = 0;
};

/// Of a frame that `match` has accepted.
std::variant<Reply, live::Event> decode(ByteView frame, ByteOrder order);

std::unique_ptr<live::Family> family(ByteOrder order);

} // namespace idisp::panels::winstar
