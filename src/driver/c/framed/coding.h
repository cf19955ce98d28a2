/* ---- Numbers as the bits of a variable, and back. */
#pragma once

#include "controls.h"
#include "tables.h"

/* It has 64 bits only if the file of names needs them. */
typedef digit_string variable_bits;

static variable_bits all_bits(uint8_t size) {
    variable_bits all = 0;
    for (; size > 0; --size)
        all = all << 8 | 0xFF;
    return all;
}

/* For a variable that holds a whole number. False if the number does not fit in it. */
static bool whole_to_bits(struct decimal* number, const struct place* place, variable_bits* bits) {
    round_decimal(number, place->decimals);
    for (; number->decimals < place->decimals; ++number->decimals) {
        if (number->digits > (digit_string)-1 / 10)
            return false;
        number->digits *= 10;
    }
    const bool is_signed_graph = USES_GRAPHS && place->kind == kind_graph && !(place->flags & flag_scrolls);
    const bool has_sign = place->kind == kind_signed || is_signed_graph;
    variable_bits highest = all_bits(place->size);
    if (has_sign)
        highest /= 2;
    if (place->kind == kind_page || place->kind == kind_brightness)
        highest = place->kind == kind_page ? highest_page : 100;
    const variable_bits most_below_zero = has_sign ? highest + 1 : 0;
    const variable_bits limit = number->is_negative ? most_below_zero : highest;
    if (USES_GRAPHS && (place->flags & flag_clamped) && number->digits > limit)
        number->digits = limit;
    *bits = number->is_negative ? 0 - number->digits : number->digits;
    return number->digits <= limit;
}

/* IEEE 754 in 32 bits, by long division. False if the number has too many digits for that division. */
static bool float_to_bits(const struct decimal* number, variable_bits* bits) {
    uint64_t rest = number->digits;
    uint64_t divisor = 1;
    uint32_t exponent = 127;
    uint32_t fraction = 0;
    *bits = 0;
    if (rest == 0)
        return true;
    if (rest >> 62 != 0)
        return false;
    for (uint8_t decimal = 0; decimal < number->decimals; ++decimal)
        divisor *= 10;
    for (; rest / 2 >= divisor; divisor *= 2)
        ++exponent;
    for (; rest < divisor; rest *= 2)
        --exponent;
    for (uint8_t bit = 0; bit < 24; ++bit) {
        fraction = fraction << 1 | (rest >= divisor);
        rest = rest % divisor * 2;
    }
    const bool goes_up = rest > divisor || (rest == divisor && (fraction & 1) != 0);
    const uint32_t sign = number->is_negative ? UINT32_C(1) << 31 : 0;
    /* The fraction still has its leading 1, which lands in the exponent. So that is made 1 less. */
    *bits = ((exponent - 1) << 23) + fraction + goes_up + sign;
    return true;
}

/* From #RRGGBB to RGB565. */
static bool color_to_bits(struct span text, variable_bits* bits) {
    uint32_t rgb = 0;
    if (text.end - text.start != 7)
        return false;
    while (++text.start < text.end) {
        const int letter = (*text.start | ('a' - 'A')) - 'a';
        if (!is_digit(*text.start) && (letter < 0 || letter > 5))
            return false;
        rgb = rgb << 4 | (uint8_t)(is_digit(*text.start) ? *text.start - '0' : letter + 10);
    }
    const uint32_t red = ((rgb >> 16) * 31 + 127) / 255;
    const uint32_t green = ((rgb >> 8 & 0xFF) * 63 + 127) / 255;
    const uint32_t blue = ((rgb & 0xFF) * 31 + 127) / 255;
    *bits = red << 11 | green << 5 | blue;
    return true;
}

/* A variable holds only the digits, so 1.2 kW would be wrong on a display that shows watts. `unit` is 0 if the file of
 * names has none. */
static bool is_fitting_unit(struct span given, text_at unit, const struct decimal* number) {
    if (given.start == given.end)
        return true;
    if (unit != 0)
        return find_word(unit, given) != 0;
    return is_plain_unit(given) && (number->digits == 0 || !is_prefix(*given.start));
}

static bool text_to_bits(struct span text, const struct place* place, variable_bits* bits) {
    struct decimal number;
    if (USES_COLORS && place->kind == kind_color && *text.start == '#')
        return color_to_bits(text, bits);
    const text_at unit = USES_FORMATS ? FLASH_WORD(&formats[place->format].unit) : 0;
    const char* number_end = take_decimal(text, &number);
    if (!number_end || !is_fitting_unit(trimmed(number_end, text.end), unit, &number))
        return false;
    if (USES_SCALES && place->scale != 0 && !apply_scale(&number, place->scale))
        return false;
    if (USES_FLOATS && place->kind == kind_float)
        return float_to_bits(&number, bits);
    return whole_to_bits(&number, place, bits);
}

/* To the seven digits that a float holds. False if it is too large for an event, or is NaN. */
static bool float_from_bits(uint32_t bits, struct decimal* number) {
    const uint32_t leading_one = UINT32_C(1) << 23;
    int shift = (int)(bits >> 23 & 0xFF) - 127 - 23;
    make_decimal(number, 0, 0);
    number->is_negative = bits >> 31 != 0;
    number->digits = (bits & (leading_one - 1)) | leading_one;
    if (shift > 7)
        return false;
    for (; shift > 0; --shift)
        number->digits *= 2;
    for (; shift < 0; ++shift) {
        for (; (uint64_t)number->digits >> 59 == 0 && number->decimals < most_decimals; ++number->decimals)
            number->digits *= 10;
        number->digits /= 2;
    }
    limit_digits(number, 10000000);
    return true;
}

/* Undoes the place's decimals and scale. False if the number does not fit in an event. */
static bool number_from_bits(variable_bits bits, const struct place* place, struct decimal* number) {
    const variable_bits all = all_bits(place->size);
    make_decimal(number, 0, place->decimals);
    number->is_negative = place->kind == kind_signed && bits > all / 2;
    number->digits = number->is_negative ? all - bits + 1 : bits;
    if (USES_FLOATS && place->kind == kind_float && !float_from_bits((uint32_t)bits, number))
        return false;
    if (USES_SCALES && place->inverse_scale != 0) {
        if (!apply_scale(number, place->inverse_scale))
            return false;
        limit_digits(number, 100000000); /* the inverse of a factor is exact to about eight digits */
    }
    return number->digits <= (variable_bits)INT32_MAX + number->is_negative;
}
