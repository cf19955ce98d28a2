/* ---- The rows of an Intelligent Display's tables. */
#pragma once

#include "common_rows.h"

/* A bit for each screen, and one more for a screen that is not known. */
#if SCREEN_COUNT < 8
typedef uint8_t screen_bits;
#else
typedef uint32_t screen_bits;
#endif

enum place_kind {
    kind_label,
    kind_keypad,
    kind_looks,
    kind_toggle,
    kind_number,
    kind_bar,
    kind_upright_bar,
    kind_chart
};

enum place_flag {
    flag_urgent = 1,
    flag_row = 2,
    flag_cut = 4,
    flag_any_word = 8,       /* It has no placeholder, and shows a word such as "unknown" as it is. */
    flag_clear_at_start = 16 /* That changes nothing on a screen that has just been drawn. */
};

/* One live object, or one row of a label. The rows of a label follow each other. */
struct place {
    screen_bits shown_on;
    screen_bits wrong_on; /* Where its id belongs to another object. */
    uint32_t stale;
    uint32_t every;
    uint16_t memory;
    uint16_t first_look;
    text_at states; /* A list of words, each with its look. */
    text_at glyphs; /* Of a number: a character, its width and 16 bits for each column, again and again. */
    uint8_t name;
    uint8_t kind;
    uint8_t flags;
    uint8_t row;
    uint8_t room; /* In `memory`. */
    uint8_t columns;
    uint8_t lines;
    uint8_t align; /* How many halves of the spare room go in front. */
    uint8_t format;
    uint8_t scale;
    uint8_t levels;      /* A ladder: how full a bar is, or how high a point. */
    uint8_t thresholds;  /* A ladder, whose steps have the looks from `lowest_look` on. */
    uint8_t lowest_look; /* 0 if numbers have no looks. */
    uint8_t look_at_start;
    uint8_t mean;
};

/* The label that has its colours, and what it shows for a state. Look 0 is for no value. */
struct look {
    uint16_t id;
    text_at characters;
};

/* The numbers at which something changes. idisp has found them by asking the code that it draws with itself.
 * Most are evenly spaced, so `texts` has one byte for each rung: 128, plus how much its distance from the rung before
 * has grown. After a byte of 0, the distance itself follows in four. */
struct ladder {
    text_at rungs;
    uint8_t rung_count;
    int8_t exponent; /* The rungs are the numbers times this power of ten. */
    uint8_t falls;   /* The higher the number, the lower the step. */
};

/* Something that can be touched. */
struct control {
    screen_bits screens;
    uint16_t id;
    uint8_t type; /* As the display reports it. */
    uint8_t name;
    uint8_t place; /* Of a toggle or a keypad. */
    uint8_t row;   /* In `sliders` or `keypads`. */
    char key;      /* A digit, '.', '<' to erase, '=' to enter, '!' to flip a toggle, or 0. */
};

struct slider {
    int32_t lowest;
    int32_t step;  /* For each hundredth of its way. */
    int16_t start; /* What the firmware works out for its left end. */
    uint8_t decimals;
};

struct keypad {
    int32_t lowest; /* With all of its decimals. */
    int32_t highest;
    text_at range;
    uint8_t longest_entry;
    uint8_t decimals;
    uint8_t is_secret;
};
