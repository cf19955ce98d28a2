/* ---- Keys that report their press and their release. */
#pragma once

#include "entries.h"

/* A project may report the press, the release or both, and each gives one event. */
static void report_key(panel_t* panel, uint8_t index, bool is_pressed) {
    const bool ends_a_press = !is_pressed && panel->pressed_key == index + 1;
    panel->pressed_key = (uint8_t)(is_pressed ? index + 1 : 0);
    if (ends_a_press)
        return;
    if (index == panel_place_count)
        count_unknown_touch(panel);
    else if (!press_key(panel, index, true))
        add_event(panel, index, 0, 0);
}
