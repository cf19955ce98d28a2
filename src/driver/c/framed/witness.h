/* ---- A probe reads back one variable in turn, which shows when the display has lost its values without a word. */
#pragma once

#include "exchange.h"

/* The protocol defines this. */
static bool can_witness(panel_t* panel, uint8_t index);

/* Never 0. */
static uint8_t sum_of(const uint8_t* bytes, uint8_t count) {
    uint8_t sum = 0;
    for (; count > 0; --count)
        sum = (uint8_t)(sum * 3 + *bytes++);
    return sum != 0 ? sum : 1;
}

/* Sets `panel->witness`, to `panel_place_count` if there is none. One that has read back wrong is read again. */
static void choose_witness(panel_t* panel) {
    uint8_t index = panel->odd_sum != 0 ? panel->witness : next_place(panel->witness);
    panel->witness = panel_place_count;
    for (uint8_t left = panel_place_count; left > 0; --left, index = next_place(index)) {
        const uint8_t kind = index < panel_place_count ? kind_of(index) : (uint8_t)kind_key;
        if ((kind <= kind_color || kind == kind_text) && state_of(panel, index)->has_value &&
            can_witness(panel, index)) {
            panel->witness = index;
            return;
        }
    }
}

/* A change is believed only when two replies in a row agree, as one may be damaged, or have overtaken a touch. If the
 * last write has failed, the variable proves nothing about the others. */
static void hear_witness(panel_t* panel, bool is_as_written, uint8_t sum) {
    struct panel_place* state = state_of(panel, panel->witness);
    const bool has_changed = !is_as_written && !state->is_waiting && sum == panel->odd_sum;
    panel->odd_sum = is_as_written || has_changed ? 0 : sum;
    if (has_changed && state->failures == 0)
        send_all_again(panel);
    else if (has_changed)
        note_value(state, true);
}
