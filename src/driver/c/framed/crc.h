/* ---- CRC-16/MODBUS. It is 0 for bytes that end with their own. */
#pragma once

#include "text.h"

static uint16_t crc_of(const uint8_t* bytes, uint8_t count) {
    uint16_t crc = 0xFFFF;
    for (; count > 0; --count) {
        crc ^= *bytes++;
        for (uint8_t bit = 0; bit < 8; ++bit)
            crc = (uint16_t)(crc & 1 ? crc >> 1 ^ 0xA001U : crc >> 1);
    }
    return crc;
}

/* Adds that of the bytes from `start` on, with its low byte first. */
static void put_crc(struct writer* out, uint8_t start) {
    const uint16_t crc = crc_of(out->bytes + start, (uint8_t)(out->length - start));
    put(out, (uint8_t)crc);
    put(out, (uint8_t)(crc >> 8));
}
