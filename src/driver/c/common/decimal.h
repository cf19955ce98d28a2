/* ---- Numbers with a point, without floating point. */
#pragma once

#include "text.h"

struct decimal {
    digit_string digits;
    uint8_t decimals;
    bool is_negative;
    bool has_more; /* Its text had more decimals than fit, and not only zeros. */
};

static void make_decimal(struct decimal* number, int32_t value, uint8_t decimals) {
    number->digits = value < 0 ? 0 - (uint32_t)value : (uint32_t)value;
    number->decimals = decimals;
    number->is_negative = value < 0;
    number->has_more = false;
}

/* Reads digits with a point or a comma, and returns where they end. Null if there is no number, if it is too large, or
 * if its comma could also separate thousands, as in 1,500. */
static const char* take_decimal(struct span text, struct decimal* number) {
    const char* at = text.start;
    const char* mark = 0;
    make_decimal(number, 0, 0);
    number->is_negative = at < text.end && *at == '-';
    if (at < text.end && (*at == '-' || *at == '+'))
        ++at;
    const char* first = at;
    for (; at < text.end; ++at) {
        if (!mark && (*at == '.' || *at == ',')) {
            mark = at;
        } else if (!is_digit(*at)) {
            break;
        } else if (number->digits < (digit_string)-1 / 10 && number->decimals < most_decimals) {
            number->digits = number->digits * 10 + (uint8_t)(*at - '0');
            if (mark)
                ++number->decimals;
        } else if (mark) {
            number->has_more = number->has_more || *at != '0';
        } else {
            return 0;
        }
    }
    const bool has_digits = at - first > (mark ? 1 : 0);
    const bool may_be_thousands =
        mark && *mark == ',' && at - mark == 4 && mark > first && mark - first <= 3 && *first != '0';
    return has_digits && !may_be_thousands ? at : 0;
}

NOT_INLINED static bool is_prefix(char letter) {
    return letter == 'k' || letter == 'K' || letter == 'M' || letter == 'G';
}

/* Whether a number means the same without this unit. That is not so for the k of 1.2k, the e3 of 1e3, or a fraction. */
NOT_INLINED static bool is_plain_unit(struct span unit) {
    const uint8_t first = (uint8_t)unit.start[0];
    if (unit.end - unit.start == 1)
        return !is_prefix((char)first) && !is_digit((char)first);
    const uint8_t second = (uint8_t)unit.start[1];
    /* U+00B1 to U+00BF have the raised digits and the fractions. U+00B5 is the sign for micro. */
    if (first == 0xC2 && second > 0xB0 && second != 0xB5)
        return false;
    for (; unit.start < unit.end; ++unit.start)
        if (is_digit(*unit.start))
            return false;
    return true;
}

static void drop_decimal(struct decimal* number) {
    number->digits /= 10;
    --number->decimals;
}

static void drop_trailing_zeros(struct decimal* number) {
    while (number->decimals > 0 && number->digits % 10 == 0)
        drop_decimal(number);
}

/* A half goes away from zero. */
static void round_decimal(struct decimal* number, uint8_t decimals) {
    bool goes_up = false;
    while (number->decimals > decimals) {
        goes_up = number->digits % 10 >= 5;
        drop_decimal(number);
    }
    number->digits += goes_up;
}

/* Only drivers whose digits have 64 bits call this. False if the result would be too large. */
static bool apply_scale(struct decimal* number, uint8_t row) {
    const int64_t growth_limit = INT64_C(400000000000000000);
    struct scale scale;
    LOAD(scale, scales[row]);
    while ((uint64_t)number->digits >> 32 != 0 && number->decimals > 0)
        drop_decimal(number);
    if ((uint64_t)number->digits >> 32 != 0)
        return false;

    int64_t product = (int64_t)number->digits * (number->is_negative ? -scale.factor : scale.factor);
    int64_t offset = scale.offset;
    uint8_t decimals = (uint8_t)(number->decimals + scale.factor_decimals);
    /* The sum needs both with the same decimals. Add decimals while there is room, and then drop those left over. */
    for (; decimals < scale.offset_decimals && product < growth_limit && product > -growth_limit; ++decimals)
        product *= 10;
    for (; scale.offset_decimals < decimals && offset < growth_limit && offset > -growth_limit; ++scale.offset_decimals)
        offset *= 10;
    for (; decimals > scale.offset_decimals || decimals > most_decimals; --decimals)
        product /= 10;
    for (; scale.offset_decimals > decimals; --scale.offset_decimals)
        offset /= 10;

    const int64_t sum = product + offset;
    number->digits = (digit_string)(sum < 0 ? -sum : sum);
    number->decimals = decimals;
    number->is_negative = sum < 0;
    drop_trailing_zeros(number);
    return true;
}

enum reading { no_number, own_unit, other_unit };

/* Reads a value as a number, and scales it. `unit` is that of a format, or 0 for any unit. A number that is scaled may
 * also have any unit. */
static enum reading read_number(struct span text, text_at unit, uint8_t scale, struct decimal* number) {
    const char* number_end = take_decimal(text, number);
    if (!number_end)
        return no_number;
    const struct span given = trimmed(number_end, text.end);
    const bool is_expected = given.start == given.end || find_word(unit, given) != 0;
    if (!is_expected && !is_plain_unit(given))
        return no_number;
    if (USES_SCALES && scale != 0)
        return apply_scale(number, scale) ? own_unit : no_number;
    return is_expected || unit == 0 ? own_unit : other_unit;
}

enum { most_digits = 20 };

/* Writes the number with its sign. `format` says how many digits it has at least, and how it is padded. */
static void put_padded(struct writer* out, const struct decimal* number, const struct format* format) {
    uint8_t reversed[most_digits];
    uint8_t count = 0;
    for (digit_string rest = number->digits; rest != 0; rest /= 10)
        reversed[count++] = (uint8_t)('0' + rest % 10);
    uint8_t shown = count > number->decimals ? count : (uint8_t)(number->decimals + 1);
    if (USES_PADDING && format->kind == 'd' && shown < format->precision)
        shown = format->precision;
    const uint8_t decimals = format->kind == 'f' ? format->precision : number->decimals;
    const uint8_t sign = (uint8_t)(number->is_negative && count > 0 ? '-' : format->sign);
    const int fraction_width = decimals > 0 ? decimals + 1 : 0; /* with the point */
    const int sign_width = sign != 0;
    const int whole_width = shown - number->decimals;
    const int spare = format->width - sign_width - whole_width - fraction_width;

    if (USES_PADDING && format->padding == ' ')
        put_many(out, ' ', spare);
    if (sign != 0)
        put(out, sign);
    if (USES_PADDING && format->padding == '0')
        put_many(out, '0', spare);
    while (shown-- > 0) {
        put(out, shown < count ? reversed[shown] : (uint8_t)'0');
        if (shown == number->decimals && decimals > 0)
            put(out, '.');
    }
    put_many(out, '0', decimals - number->decimals);
    if (USES_PADDING && format->padding == '-')
        put_many(out, ' ', spare);
}

/* Rounds and writes the number as this row of `formats` says. With row 0, it is written as it is. */
NOT_INLINED static void put_number(struct writer* out, struct decimal* number, uint8_t row) {
    struct format format = {0, 0, 0, 0, 0, 0, 0, 0};
    if (USES_FORMATS) {
        LOAD(format, formats[row]);
        if (format.kind != 0)
            round_decimal(number, format.kind == 'f' ? format.precision : 0);
        put_stored(out, format.before);
    }
    put_padded(out, number, &format);
    if (USES_FORMATS)
        put_stored(out, format.after);
}

/* Writes a value with a format and a scale. If it is no number, or has another unit, it is written as it is. */
static void put_value(struct writer* out, const char* text, uint8_t format_row, uint8_t scale) {
    const text_at unit = USES_FORMATS ? FLASH_WORD(&formats[format_row].unit) : 0;
    struct decimal number;
    const bool is_rewritten = (USES_FORMATS && format_row != 0) || (USES_SCALES && scale != 0);
    if (is_rewritten && read_number(trimmed_text(text), unit, scale, &number) == own_unit)
        put_number(out, &number, format_row);
    else
        put_text(out, text);
}

/* Writes the text of the state *, in which a CR stands for the value. */
static void put_wrapped(struct writer* out, text_at wrapper, const char* text, uint8_t format_row, uint8_t scale) {
    for (uint8_t left = stored_byte(wrapper); left > 0; --left) {
        const uint8_t byte = stored_byte(++wrapper);
        if (byte == '\r')
            put_value(out, text, format_row, scale);
        else
            put(out, byte);
    }
}

#define LARGEST_FIXED INT32_C(1000000000)

/* The number times a power of ten, rounded down, and held within LARGEST_FIXED. */
static int32_t to_fixed(const struct decimal* number, int8_t exponent) {
    digit_string digits = number->digits;
    int8_t shift = (int8_t)(exponent - number->decimals);
    for (; shift > 0; --shift)
        digits = digits <= LARGEST_FIXED / 10 ? digits * 10 : LARGEST_FIXED;
    /* Below zero, rounding down is away from zero. So take 1 off before the division, and add 1 after it. */
    const bool is_below_zero = number->is_negative && digits != 0;
    digits -= is_below_zero;
    for (; shift < 0; ++shift)
        digits /= 10;
    const int32_t magnitude = digits < LARGEST_FIXED ? (int32_t)digits + is_below_zero : LARGEST_FIXED;
    return is_below_zero ? -magnitude : magnitude;
}
