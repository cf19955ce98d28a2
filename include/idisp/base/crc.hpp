#pragma once

#include "idisp/base/types.hpp"

namespace idisp {

/// CRC-16/MODBUS. It is 0 for bytes that end with their own, low byte first.
inline std::uint16_t modbus_crc(ByteView bytes) {
    unsigned value = 0xFFFF;
    for (const std::uint8_t byte : bytes) {
        value ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            value = value >> 1 ^ ((value & 1) != 0 ? 0xA001 : 0);
    }
    return static_cast<std::uint16_t>(value);
}

} // namespace idisp
