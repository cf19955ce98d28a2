/* ---- The rows of the tables for a file of names. */
#pragma once

#include "common_rows.h"
#include "kinds.h"
#include "names.h"

/* One name. Its constant is its row. */
struct place {
    place_address address; /* It may be made of a page and an id. */
    panel_age_t stale;     /* The milliseconds after which a value goes stale, or 0. */
    panel_age_t every;     /* The milliseconds for each point of a graph, or 0 if each value is a point. */
    uint16_t memory;       /* Where its bytes start in `panel->memory`. */
    uint16_t points;
    uint16_t first_state; /* In `state_bytes`. */
    text_at states;       /* A list of words, each with its state from 1 on. */
    text_at placeholder;  /* Without `flag_placeholder`, it only replaces an entry that is refused. */
    text_at wrapper;      /* See `put_wrapped`. */
    text_at wire_name;    /* What the display calls it, if its commands are words. */
    uint8_t kind;
    uint8_t page; /* If it is lost when that page is loaded. */
    uint8_t flags;
    uint8_t size;  /* Of a number or a point, or the room for a text. */
    uint8_t field; /* The bytes that the display has for a text, up to 255, if the file of names says so. */
    uint8_t decimals;
    uint8_t format;
    uint8_t scale;
    uint8_t inverse_scale;
    uint8_t mean;
    uint8_t limits;
    uint8_t stepper; /* Of a key: its row in `steppers` plus one, or 0. */
    uint8_t bit;
    uint8_t variable; /* Of a bit: the place that has it. */
};
