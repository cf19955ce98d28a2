/* ---- The rows of an Intelligent Display's tables. */
#pragma once

#include "common_rows.h"
#include "kinds.h"

/* A bit for each screen, and one more for a screen that is not known. */
#if SCREEN_COUNT < 8
typedef uint8_t screen_bits;
#else
typedef uint32_t screen_bits;
#endif

/* One live object, or one row of a label. The rows of a label follow each other. */
struct place {
    screen_bits shown_on;
    screen_bits wrong_on; /* Where its id belongs to another object. */
    uint32_t stale;       /* The milliseconds after which a value goes stale, or 0. */
    uint32_t every;       /* The milliseconds for each point of a chart, or 0 if each value is a point. */
    uint16_t memory;      /* Where its bytes start in `panel->memory`. */
    uint16_t first_look;  /* In `looks`. Its other looks are counted from there. */
    text_at states;       /* A list of words, each with its look. */
    /* Of a number: each glyph is a character, its width, and 16 bits for each column. Of a label: see `put_wrapped`. */
    text_at glyphs_or_wrapper;
    uint8_t name;
    uint8_t kind;
    uint8_t flags;
    uint8_t row;
    uint8_t room; /* How many bytes of `panel->memory` it has for what it shows. */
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

/* A label's colours are fixed, so each look has the id of the label with its colours. `characters` is what it shows for
 * a state. A place's look 0 is for no value. */
struct look {
    uint16_t id;
    text_at characters;
};

/* The rungs of a ladder are the numbers at which a level or a look changes. idisp has found them with its own drawing
 * code. Most are evenly spaced, so `texts` has one byte for each rung: 128, plus how much its distance from the rung
 * before has grown. If that byte is 0, the distance itself follows in four bytes. */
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
    uint8_t place; /* Of the live object that it works. */
    uint8_t row;   /* In `sliders`, `keypads` or `steppers`. For a screenbutton, its target. */
    char key;      /* An `enum key`, or 0. */
};

struct slider {
    int32_t lowest;
    int32_t step;
    int32_t steps; /* How many lie between its ends. */
    int16_t start; /* What the firmware works out for its left end. */
    uint8_t span;  /* By how much that rises up to its right end. */
    uint8_t decimals;
};

struct keypad {
    int32_t lowest; /* This and `highest` are multiplied by 10 for each of `decimals`. */
    int32_t highest;
    text_at range;
    uint8_t longest_entry;
    uint8_t decimals;
    uint8_t is_secret;
};

/* A number that buttons adjust is kept in `memory` as a text. */
struct adjusted {
    uint16_t memory;
    uint8_t name;
};
