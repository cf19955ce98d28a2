/* ---- Which place is sent next, and when. The display takes about one message a second, and never confirms one. */
#pragma once

#include "basics.h"
#include "tables.h"

/* Each place waits in a lane, and these are in the order of their urgency. The spare lane is for repeats, and for
 * places on other screens. Those are sent too, since the display does not report a reset, after which another screen
 * may be showing. `lane_sent` is for places that are not waiting. */
enum lane { lane_urgent, lane_answer, lane_quiet, lane_busy, lane_spare, lane_sent };

enum {
    no_place = 0xFF,
    unknown_screen = SCREEN_COUNT,
    usual_interval = 1600,
    seconds_to_repeat = 10,
    never_repeated = 0xFF, /* in place of the seconds since a place was sent */
    as_its_look = 0xFF,    /* in place of a length: the place shows the characters of its look, not those in `memory` */
    time_to_answer = 2000,
    most_passed_over = 4,
    /* Each change adds to a value's liveliness, which halves in 20 s. */
    one_change = 16,
    busy_liveliness = 40
};

NOT_INLINED static void go_last(panel_t* panel, uint8_t index) {
    uint8_t kept = 0;
    for (uint8_t turn = 0; turn < panel_place_count; ++turn)
        if (panel->turns[turn] != index)
            panel->turns[kept++] = panel->turns[turn];
    panel->turns[kept] = index;
}

static void enter_lane(panel_t* panel, uint8_t index, uint8_t lane) {
    struct panel_place* state = &panel->places[index];
    if (state->lane >= lane_spare)
        go_last(panel, index);
    if (USES_URGENT && (FLASH_BYTE(&places[index].flags) & flag_urgent))
        lane = lane_urgent;
    if (lane < state->lane)
        state->lane = lane;
}

/* A change soon after a touch is an answer to it, unless the value changes often anyway. An answer does not add to the
 * liveliness, or a number that is being typed would soon count as busy. */
static void note_change(panel_t* panel, uint8_t index) {
    struct panel_place* state = &panel->places[index];
    uint8_t lane = lane_answer;
    if (panel->until_answers_end == 0 || state->liveliness >= busy_liveliness - one_change) {
        if (state->liveliness <= UINT8_MAX - one_change)
            state->liveliness = (uint8_t)(state->liveliness + one_change);
        lane = state->liveliness < busy_liveliness ? lane_quiet : lane_busy;
    }
    enter_lane(panel, index, lane);
}

static bool has_screen(const screen_bits* in_flash, uint8_t screen) {
    if (sizeof *in_flash == 1)
        return (FLASH_BYTE(in_flash) >> screen & 1) != 0;
    screen_bits screens;
    LOAD(screens, *in_flash);
    return (screens >> screen & 1) != 0;
}

/* The display has drawn this screen without its values, so they are sent again. A place without one is right as it is,
 * and needs no more repeats. */
static void follow_screen(panel_t* panel, uint8_t screen) {
    panel->screen = screen;
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct panel_place* state = &panel->places[index];
        if (state->look == 0 && state->length == as_its_look)
            state->seconds_since_sent = never_repeated;
        else if (has_screen(&places[index].shown_on, screen))
            enter_lane(panel, index, lane_busy);
    }
}

/* `lane_sent` if there is nothing to send for it. */
static uint8_t lane_of(const panel_t* panel, uint8_t index) {
    const struct panel_place* state = &panel->places[index];
    if (state->lane == lane_sent && state->seconds_since_sent != seconds_to_repeat)
        return lane_sent;
    if (has_screen(&places[index].wrong_on, panel->screen))
        return lane_sent;
    if (state->lane != lane_sent && has_screen(&places[index].shown_on, panel->screen))
        return state->lane;
    return lane_spare;
}

/* `no_place` unless a message is due. So that nothing starves, a lane that was passed over too often goes next. */
static uint8_t choose_place(panel_t* panel) {
    uint8_t first_in[lane_sent + 1];
    uint8_t chosen = lane_sent;
    if (panel->until_answer > 0)
        return no_place;
    for (uint8_t lane = 0; lane < lane_sent; ++lane)
        first_in[lane] = no_place;
    for (uint8_t turn = panel_place_count; turn-- > 0;) {
        const uint8_t lane = lane_of(panel, panel->turns[turn]);
        first_in[lane] = panel->turns[turn];
        if (lane < chosen)
            chosen = lane;
    }
    const bool is_answer = chosen <= lane_answer;
    if (chosen == lane_sent || panel->until_free > (is_answer ? panel->interval : 0))
        return no_place;

    uint8_t longest_wait = is_answer ? 2 * most_passed_over : most_passed_over;
    for (uint8_t lane = 0; lane < lane_sent; ++lane) {
        uint8_t* waited = &panel->passed_over[lane];
        *waited = first_in[lane] == no_place ? 0 : (uint8_t)(*waited + 1);
        if (*waited > longest_wait) {
            longest_wait = *waited;
            chosen = lane;
        }
    }
    panel->passed_over[chosen] = 0;
    return first_in[chosen];
}

static void note_sent(panel_t* panel, uint8_t index) {
    panel->places[index].lane = lane_sent;
    panel->places[index].seconds_since_sent = 0;
    go_last(panel, index);
}

/* The interval is long enough for a slow board. An answer may go after 72% of it, and the message after the answer then
 * waits that much longer. */
static void note_message(panel_t* panel) {
    const uint16_t start = panel->until_free > panel->display_busy ? panel->until_free : panel->display_busy;
    panel->until_free = within_16_bits((uint32_t)start + panel->interval);
    panel->until_answer = (uint16_t)(panel->interval - panel->interval / 4 - panel->interval / 32);
}

/* The display takes no messages while it handles a touch. Screen events in quick succession come from one touch,
 * which passes through other screens on the way to its target. */
static void note_touch(panel_t* panel, bool changes_screen) {
    enum { time_to_press = 250, time_to_redraw = 1500, time_to_pass = 300, longest_hold = 6000 };
    uint16_t busy = time_to_press;
    if (changes_screen) {
        if (panel->passing_screens > 0) /* only add the time since the last screen event */
            busy = (uint16_t)(time_to_pass - panel->passing_screens);
        else
            busy = time_to_redraw;
        panel->passing_screens = time_to_pass;
    }
    panel->until_answers_end = time_to_answer;
    if (panel->interval == 0)
        return;
    if (panel->display_busy + busy > longest_hold)
        busy = (uint16_t)(longest_hold - panel->display_busy);
    panel->display_busy = (uint16_t)(panel->display_busy + busy);
    if (panel->until_free > 0 && panel->until_free < longest_hold) /* a message may be waiting in the display */
        panel->until_free = (uint16_t)(panel->until_free + busy);
}

static void pass_second(panel_t* panel) {
    const bool fades = ++panel->seconds % 4 == 0;
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct panel_place* state = &panel->places[index];
        if (state->seconds_since_sent < seconds_to_repeat)
            ++state->seconds_since_sent;
        if (fades)
            state->liveliness = (uint8_t)(state->liveliness * 7 / 8);
    }
}

static void pass_time_in_queue(panel_t* panel, uint16_t elapsed) {
    count_down(&panel->until_free, elapsed);
    count_down(&panel->until_answer, elapsed);
    count_down(&panel->display_busy, elapsed);
    count_down(&panel->until_answers_end, elapsed);
    count_down(&panel->passing_screens, elapsed);
    while (elapsed >= panel->until_second) {
        elapsed = (uint16_t)(elapsed - panel->until_second);
        panel->until_second = 1000;
        pass_second(panel);
    }
    count_down(&panel->until_second, elapsed);
}
