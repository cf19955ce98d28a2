/* ---- The rows of the tables that every driver has. */
#pragma once

#include <stdint.h>

#include "flash.h"

/* A position in the table `texts`. A text there is its length and its bytes, and the one at 0 is empty.
 * In a list of words, each word is such a text, followed by a byte for its meaning. An empty text ends the list. */
typedef uint16_t text_at;

/* One conversion of printf, and the texts before and after it. Row 0 leaves a number as it is. */
struct format {
    text_at before;
    text_at after;
    text_at unit; /* A list of one word. Unless it is 0, a number with another unit is not formatted. */
    char kind;    /* 'd', 'f' or 0. */
    char sign;    /* What stands in front of a number that is not negative: '+', ' ' or 0. */
    char padding; /* ' ' in front, '0' behind the sign, or '-' for spaces behind. */
    uint8_t width;
    uint8_t precision;
};

/* A number is multiplied by the factor, and the offset is added. Row 0 changes nothing. */
struct scale {
    int32_t factor;
    int32_t offset;
    uint8_t factor_decimals;
    uint8_t offset_decimals;
};

/* Turns some words for one name into other texts. */
struct map {
    text_at words;         /* A list of words, each with its text from 1 on. */
    uint16_t first_result; /* In `map_results`. */
    uint8_t name;
};

/* The numbers that a user may give. Row 0 allows all. */
struct limits {
    int32_t lowest; /* This and `highest` are multiplied by 10 for each of `decimals`. */
    int32_t highest;
    uint8_t decimals;
};

/* What a press on a plus or a minus button does. */
struct stepper {
    uint8_t name;  /* Of the number that it changes. */
    uint8_t scale; /* Its offset is the step. */
    uint8_t limits;
    uint8_t rises;
};
