/* ---- Maps, limits and steps, which are the same for every display. */
#pragma once

#include "decimal.h"

/* What the name's map makes of a text. `room` is for that, and has `longest_map_result` bytes and a NUL. */
static const char* mapped(uint8_t name, const char* text, uint8_t* room) {
    for (const struct map* row = maps; USES_MAPS && row != maps + map_count; ++row) {
        struct map map;
        struct writer out;
        text_at result;
        LOAD(map, *row);
        if (map.name != name)
            continue;
        uint8_t word = find_state(map.words, trimmed_text(text));
        if (word == 0 && !means_no_value(trimmed_text(text)))
            word = find_other(map.words);
        if (word == 0)
            break;
        LOAD(result, map_results[map.first_result + word - 1]);
        start_writing(&out, room, longest_map_result);
        put_stored(&out, result);
        return (const char*)room;
    }
    return text;
}

/* Below 0, 0 or above 0, as the number is below the limit, at it or above it. */
static int compare_with_limit(const struct decimal* number, int32_t limit, uint8_t decimals) {
    struct decimal negated = *number;
    negated.is_negative = !number->is_negative;
    if (to_fixed(number, (int8_t)decimals) < limit)
        return -1;
    return -to_fixed(&negated, (int8_t)decimals) > limit;
}

/* Moves the number to the nearer limit if it is beyond that. False if it had to. */
static bool keep_within(struct decimal* number, const struct limits* limits) {
    const bool is_too_low = compare_with_limit(number, limits->lowest, limits->decimals) < 0;
    const bool is_too_high = compare_with_limit(number, limits->highest, limits->decimals) > 0;
    if (is_too_low || is_too_high)
        make_decimal(number, is_too_low ? limits->lowest : limits->highest, limits->decimals);
    return !is_too_low && !is_too_high;
}

/* Rounds off decimals until there are at most nine, and the digits are below the limit or have no decimals left. */
static void limit_digits(struct decimal* number, uint64_t limit) {
    uint8_t decimals = number->decimals;
    for (uint64_t digits = number->digits; decimals > 0 && (digits >= limit || decimals > 9); digits /= 10)
        --decimals;
    round_decimal(number, decimals);
    drop_trailing_zeros(number);
}

/* False if the number can go no further that way, or would not fit in an event. */
static bool take_step(struct decimal* number, const struct stepper* stepper) {
    struct limits limits;
    LOAD(limits, all_limits[stepper->limits]);
    const bool is_at_the_end = stepper->rises ? compare_with_limit(number, limits.highest, limits.decimals) >= 0
                                              : compare_with_limit(number, limits.lowest, limits.decimals) <= 0;
    if (is_at_the_end || !apply_scale(number, stepper->scale))
        return false;
    keep_within(number, &limits);
    limit_digits(number, LARGEST_FIXED);
    return number->digits <= INT32_MAX;
}

/* The number of an event. Its digits must fit. */
static int32_t signed_digits(const struct decimal* number) {
    return (int32_t)(uint32_t)(number->is_negative ? 0 - number->digits : number->digits);
}

/* For any number as a text, with its sign, its point and a NUL. */
enum { room_for_a_number = most_digits + 4 };

static const char* as_text(struct decimal* number, uint8_t* room) {
    struct writer out;
    start_writing(&out, room, room_for_a_number - 1);
    put_number(&out, number, 0);
    room[out.length] = 0;
    return (const char*)room;
}
