/* ---- The characters of an object of the type "number". */
#pragma once

#include "decimal.h"
#include "tables.h"

/* The position of the glyph's width, which its columns follow. The last glyph is '#'. It is for a number that does not
 * fit, and for any character that has no glyph. */
static text_at find_glyph(const struct place* place, uint8_t character) {
    text_at at = place->glyphs_or_wrapper;
    while (stored_byte(at) != character && stored_byte(at) != '#')
        at = (text_at)(at + 2 + 2U * stored_byte((text_at)(at + 1)));
    return (text_at)(at + 1);
}

static int columns_for(const struct place* place, const uint8_t* text, uint8_t length) {
    int columns = -1; /* each glyph but the last has an empty column behind it */
    for (uint8_t i = 0; i < length; ++i)
        columns += stored_byte(find_glyph(place, text[i])) + 1;
    return columns;
}

static bool has_room_for(const struct place* place, struct decimal* number) {
    uint8_t text[most_digits + 2] = {0};
    struct writer out;
    start_writing(&out, text, (uint8_t)sizeof text);
    put_number(&out, number, 0);
    return columns_for(place, text, out.length) <= place->columns;
}

/* Leaves as many decimals as there is room for. */
static void round_to_fit(const struct place* place, struct decimal* number) {
    const struct decimal exact = *number;
    for (uint8_t decimals = exact.decimals; decimals > 0 && !has_room_for(place, number); --decimals) {
        *number = exact;
        round_decimal(number, (uint8_t)(decimals - 1));
        drop_trailing_zeros(number);
    }
}

static bool is_a_time(struct span text) {
    bool has_colon = false;
    for (; text.start < text.end; ++text.start) {
        if (*text.start != ':' && !is_digit(*text.start))
            return false;
        has_colon = has_colon || *text.start == ':';
    }
    return has_colon;
}

/* If there are too many characters, those that the writer has room for are still wider than the object, so
 * `draw_number` shows that they do not fit. */
static bool put_large_digits(const struct place* place, struct span text, struct writer* out) {
    struct decimal number;
    if (is_a_time(text)) {
        for (; text.start < text.end; ++text.start)
            put(out, (uint8_t)*text.start);
        return true;
    }
    if (read_number(text, FLASH_WORD(&formats[place->format].unit), place->scale, &number) != own_unit)
        return false;
    if (!is_digit(text.end[-1])) /* it had a unit */
        drop_trailing_zeros(&number);
    if (FLASH_BYTE(&formats[place->format].kind) == 0)
        round_to_fit(place, &number);
    put_number(out, &number, place->format);
    return true;
}
