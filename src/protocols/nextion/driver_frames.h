/* ---- Finding a Nextion's frames among whatever its project prints. */
#pragma once

#include "exchange.h"

enum code {
    code_success = 0x01,
    code_overflow = 0x24, /* Those below it are errors. */
    code_touch = 0x65,
    code_page = 0x66,
    code_position = 0x67,
    code_position_in_sleep = 0x68,
    code_text = 0x70,
    code_number = 0x71,
    code_awake = 0x87,
    code_ready = 0x88,
    code_named_switch = 0x90, /* This and the next three are ESPHome's. */
    code_named_number = 0x91,
    code_named_text = 0x92,
    code_named_binary = 0x93,
    code_marker = 0xF0,
    code_points_taken = 0xFD,
    code_points_awaited = 0xFE
};

enum { terminator_size = 3 };

/* For a frame whose terminator starts at `end`. */
static int ending_at(const uint8_t* bytes, uint8_t count, uint8_t end) {
    for (uint8_t at = end; at < end + terminator_size; ++at) {
        if (at >= count)
            return incomplete;
        if (bytes[at] != 0xFF)
            return noise;
    }
    return end + terminator_size;
}

/* Every touch has a byte that is none, so a stray letter in front of one cannot make it part of a text. */
static bool belongs_to_text(uint8_t byte) {
    return byte >= ' ' || byte == '\r' || byte == '\n';
}

/* Where the text that starts at `at` ends: at a terminator, or at a byte that no text has. */
static uint8_t end_of_text(const uint8_t* bytes, uint8_t count, uint8_t at) {
    while (ending_at(bytes, count, at) == noise && belongs_to_text(bytes[at]))
        ++at;
    return at;
}

static bool is_named(uint8_t code) {
    return code >= code_named_switch && code <= code_named_binary;
}

static int match_frame(const uint8_t* bytes, uint8_t count) {
    const uint8_t code = bytes[0];
    uint8_t end = 1;
    if (code == code_text) {
        end = end_of_text(bytes, count, 1);
    } else if (is_named(code)) {
        end = (uint8_t)(end_of_text(bytes, count, 1) + 1);
        if (code == code_named_text)
            end = end_of_text(bytes, count, end);
        if (end < count && code == code_named_text && bytes[end] != 0)
            return noise;
        end = (uint8_t)(end + (code == code_named_number ? 4 : 1));
    } else if (code == code_page || code == code_marker) {
        end = 2;
    } else if (code == code_touch) {
        end = 4;
    } else if (code == code_number) {
        end = 5;
    } else if (code == code_position || code == code_position_in_sleep) {
        if (count > 1 && bytes[1] > 7) /* no screen is that wide, so these are letters */
            return noise;
        end = 6;
    }
    return ending_at(bytes, count, end);
}
