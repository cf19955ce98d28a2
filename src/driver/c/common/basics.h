/* ---- Time, events, series of points and `panel_set_number`, which are the same for every display. */
#pragma once

#include "controls.h"
#include "panel.h"

static void clear_panel(panel_t* panel) {
    uint8_t* bytes = (uint8_t*)panel;
    for (unsigned i = 0; i < sizeof *panel; ++i)
        bytes[i] = 0;
}

/* The milliseconds since the last call. Timers only count these, so it does not matter that the clock wraps round. */
static uint32_t take_elapsed(panel_t* panel, uint32_t now) {
    const uint32_t elapsed = panel->has_time ? now - panel->time : 0;
    panel->has_time = true;
    panel->time = now;
    return elapsed;
}

NOT_INLINED static uint16_t within_16_bits(uint32_t time) {
    return time > UINT16_MAX ? (uint16_t)UINT16_MAX : (uint16_t)time;
}

NOT_INLINED static void count_down(uint16_t* left, uint16_t elapsed) {
    *left = *left > elapsed ? (uint16_t)(*left - elapsed) : 0;
}

/* True at the moment when the value goes stale. Its time starts at the first clock reading after it was set. */
static bool goes_stale(struct panel_place* state, uint32_t elapsed) {
    if (state->is_just_set || state->fresh_for == 0) {
        state->is_just_set = false;
        return false;
    }
    state->fresh_for = (panel_age_t)(state->fresh_for > elapsed ? state->fresh_for - elapsed : 0);
    return state->fresh_for == 0;
}

/* C has no empty arrays, so a driver without means lacks that member. */
static struct panel_mean* mean_at(panel_t* panel, uint8_t index) {
#if panel_mean_count > 0
    return &panel->means[index];
#else
    (void)panel;
    (void)index;
    return 0;
#endif
}

static void age_means(panel_t* panel, uint32_t elapsed) {
    for (uint8_t i = 0; USES_MEANS && i != panel_mean_count; ++i) {
        struct panel_mean* mean = mean_at(panel, i);
        mean->age = mean->age + elapsed < elapsed ? UINT32_MAX : mean->age + elapsed;
    }
}

/* A series has one point for each `every` milliseconds, which is the mean of the values in that time. Returns how many
 * points have begun since the last value. The newest point is then `mean->mean`. */
static uint32_t add_to_mean(struct panel_mean* mean, int32_t value, uint32_t every) {
    const int32_t most_values = 100000000;
    uint32_t passed = 1;
    if (mean->count > 0) {
        passed = mean->age / every;
        mean->age %= every;
    } else {
        mean->age = 0;
    }
    if (passed > 0) {
        mean->mean = 0;
        mean->rest = 0;
        mean->count = 0;
    }
    if (mean->count < most_values)
        ++mean->count;
    const int32_t excess = value - mean->mean + mean->rest;
    mean->mean += excess / mean->count;
    mean->rest = excess % mean->count;
    if (mean->rest < 0) {
        --mean->mean;
        mean->rest += mean->count;
    }
    return passed;
}

/* If there is no room, the oldest event is lost. */
static panel_event_t* add_event(panel_t* panel, uint8_t name, int32_t value, uint8_t decimals) {
    struct panel_events* events = &panel->events;
    panel_event_t* event = &events->waiting[(uint8_t)(events->first + events->count) % panel_most_events];
    if (events->count < panel_most_events)
        ++events->count;
    else
        events->first = (uint8_t)(events->first + 1) % panel_most_events;
    event->name = (panel_name_t)name;
    event->value = value;
    event->decimals = decimals;
    event->digits = 0;
    return event;
}

/* Each engine defines this. It handles the next byte or touch that has been received. False if there is none. */
static bool hear(panel_t* panel);

bool panel_next_event(panel_t* panel, panel_event_t* event) {
    struct panel_events* events = &panel->events;
    while (events->count == 0)
        if (!hear(panel))
            return false;
    *event = events->waiting[events->first];
    events->first = (uint8_t)(events->first + 1) % panel_most_events;
    --events->count;
    return true;
}

bool panel_set_number(panel_t* panel, panel_name_t name, int32_t value, uint8_t decimals) {
    uint8_t text[sizeof "-2.147483648"] = {0};
    struct decimal number;
    struct writer out;
    start_writing(&out, text, (uint8_t)sizeof text);
    make_decimal(&number, value, decimals);
    if (decimals <= 9)
        put_number(&out, &number, 0);
    return panel_set_text(panel, name, (const char*)text) && decimals <= 9;
}

void panel_set_interval(panel_t* panel, uint16_t interval) {
    panel->interval = interval;
}
