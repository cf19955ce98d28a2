#pragma once

#include "idisp/base/types.hpp"
#include "idisp/protocols/common/framing.hpp"

/// WINSTAR SmartDisplay.
namespace idisp::winstar {

enum class Code : std::uint8_t {
    value = 0x03,
    buffer = 0x05,
    brightness = 0x06,
    buzzer = 0x07,
    page = 0x08,
    state = 0x20
};

constexpr std::size_t longest_text = 50; ///< In UTF-16 units.
constexpr int highest_page = 255;

enum class EventCode : std::uint8_t { page = 1, text = 2, value = 3 };

struct Address {
    std::uint16_t page = 0;
    std::uint16_t object = 0;

    /// From PAGE:OBJECT.
    static Address parse(std::string_view text);
};

/// A whole frame for the display.
Bytes command(Code code, ByteView parameters);
/// What stands between a frame's code and its CRC.
ByteView data_of(ByteView frame);

/// Recognises the display's replies and events.
protocols::Match match(ByteView bytes);

} // namespace idisp::winstar
