/* ---- One value at a time is written, and written again unless the display confirms it. */
#pragma once

#include "entries.h"

/* An exchange sends the value of one place. It has one or more steps, each with a message and usually a reply.
 * Each protocol defines the next four functions. */

enum { incomplete = 0, noise = -1 };
/* The length of the frame at the start of the bytes, or `incomplete`, or `noise`. */
static int match_frame(const uint8_t* bytes, uint8_t count);
/* Acts on a whole frame. It may change the frame's bytes. */
static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length);
/* Writes the bytes for `panel->step` of the current place. False if all steps are done. For a step that has no reply,
 * it sets `panel->until_timeout` to 0. */
static bool write_step(panel_t* panel, const struct place* place, struct writer* out);
/* For when the display may show another page than before. */
static void lose_track_of_page(panel_t* panel);

enum {
    time_to_reply = 500,
    time_to_probe = 500,
    time_to_retry = 100,
    time_to_repeat = 10000,
    longest_pause_in_frame = 100,
    most_failures = 3
};

NOT_INLINED static uint8_t next_place(uint8_t index) {
    return (uint8_t)(index + 1 < panel_place_count ? index + 1 : 0);
}

static bool is_sending(const panel_t* panel) {
    return panel->message_sent < panel->message_length;
}

NOT_INLINED static void send_all_again(panel_t* panel) {
    for (uint8_t index = 0; index < panel_place_count; ++index)
        if (panel->places[index].has_value)
            note_value(state_of(panel, index), true);
}

/* A display is silent while it starts, and that may be the only sign of a reset. */
static void note_silence(panel_t* panel) {
    send_all_again(panel);
    lose_track_of_page(panel);
}

static void load_current(const panel_t* panel, struct place* place) {
    load_place(place, panel->current);
    if (panel->is_probing)
        place->kind = kind_probe;
}

static void end_exchange(panel_t* panel) {
    struct panel_place* state = state_of(panel, panel->current);
    panel->is_exchanging = false;
    if (panel->is_probing)
        return;
    state->until_repeat = time_to_repeat;
    if (state->is_waiting) /* a newer value has come meanwhile */
        return;
    if (panel->has_failed && state->has_value && ++state->failures < most_failures) {
        state->is_waiting = true;
        if (panel->until_free < time_to_retry)
            panel->until_free = time_to_retry;
    } else if (kind_of(panel->current) == kind_page) {
        forget_value(state); /* a repeat would bring the user back to that page */
    }
}

static void start_step(panel_t* panel) {
    struct place place;
    struct writer out;
    load_current(panel, &place);
    start_writing(&out, panel->message, (uint8_t)sizeof panel->message);
    panel->until_timeout = time_to_reply;
    if (!write_step(panel, &place, &out))
        end_exchange(panel);
    panel->message_length = out.length;
    panel->message_sent = 0;
}

/* A reply that comes while a message is still going out belongs to an earlier message. */
static bool awaits_reply(const panel_t* panel) {
    return panel->is_exchanging && !is_sending(panel) && panel->until_timeout > 0;
}

NOT_INLINED static void finish_step(panel_t* panel, bool has_worked) {
    panel->has_failed = panel->has_failed || !has_worked;
    ++panel->step;
    start_step(panel);
}

static void note_bits_sent(panel_t* panel, uint8_t index) {
    if (!USES_BITS || !(FLASH_BYTE(&places[index].flags) & flag_bits))
        return;
    uint8_t* bytes = &panel->memory[FLASH_WORD(&places[index].memory)];
    const uint8_t size = panel->places[index].length;
    for (uint8_t i = 0; i < size; ++i)
        bytes[size + i] = bytes[i];
}

/* The places take turns, so that one that keeps changing holds up no other. A value that has not changed is repeated,
 * in case a reset of the display has gone unnoticed. Probes and values take turns too. */
static void start_exchange(panel_t* panel) {
    uint8_t chosen = panel_place_count;
    uint8_t index = panel->current;
    do {
        index = next_place(index);
        const struct panel_place* state = state_of(panel, index);
        if (state->is_waiting || (state->has_value && state->until_repeat == 0))
            chosen = index;
    } while (chosen == panel_place_count && index != panel->current);
    const bool has_no_value = chosen == panel_place_count;
    if (has_no_value && panel->until_probe > 0)
        return;
    panel->is_probing = has_no_value || (panel->until_probe == 0 && !panel->is_probing);
    if (panel->is_probing) {
        panel->until_probe = time_to_probe;
    } else {
        struct panel_place* state = state_of(panel, chosen);
        if (!state->is_waiting)
            state->failures = 0;
        state->is_waiting = false;
        panel->current = chosen;
        note_bits_sent(panel, chosen);
        panel->until_free = panel->interval;
    }
    panel->is_exchanging = true;
    panel->has_failed = false;
    panel->step = 0;
    panel->points_sent = 0;
    start_step(panel);
}

/* Handles the whole frames in `panel->frame`. Noise is dropped byte by byte, as a frame may start at any of them.
 * `is_over` says that no more bytes of this frame will come. */
static void scan_frame(panel_t* panel, bool is_over) {
    while (panel->frame_length > 0) {
        const int length = match_frame(panel->frame, panel->frame_length);
        if (length == incomplete && !is_over && panel->frame_length < panel_longest_frame)
            return;
        if (length > 0)
            handle_frame(panel, panel->frame, (uint8_t)length);
        const uint8_t dropped = (uint8_t)(length > 0 ? length : 1);
        panel->frame_length = (uint8_t)(panel->frame_length - dropped);
        for (uint8_t i = 0; i < panel->frame_length; ++i)
            panel->frame[i] = panel->frame[i + dropped];
    }
}

static bool hear(panel_t* panel) {
    const bool has_overflowed = panel->has_overflowed;
    const uint8_t taken = panel->bytes_taken;
    if (taken == panel->bytes_added) {
        if (has_overflowed) { /* the start of one frame must not be joined to the end of another */
            scan_frame(panel, true);
            lose_track_of_page(panel);
            panel->has_overflowed = false;
        }
        return false;
    }
    panel->frame[panel->frame_length++] = panel->ring[taken % panel_ring_size];
    panel->bytes_taken = (uint8_t)(taken + 1);
    panel->until_frame_ends = longest_pause_in_frame;
    scan_frame(panel, false);
    return true;
}

static void pass_time(panel_t* panel, uint32_t elapsed, uint16_t short_elapsed) {
    count_down(&panel->until_frame_ends, short_elapsed);
    count_down(&panel->until_free, short_elapsed);
    count_down(&panel->until_probe, short_elapsed);
    if (USES_GRAPHS)
        panel->pause = (uint8_t)(panel->pause > short_elapsed ? panel->pause - short_elapsed : 0);
    age_means(panel, elapsed);
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct place place;
        count_down(&state_of(panel, index)->until_repeat, short_elapsed);
        if (!USES_STALE || !goes_stale(state_of(panel, index), elapsed))
            continue;
        load_place(&place, index);
        show_no_value(panel, index, &place);
    }
}

/* ---- The functions of the header. */

/* The display may still show what this program sent before it was reset, so each placeholder is sent. */
void panel_init(panel_t* panel) {
    clear_panel(panel);
    panel->until_probe = time_to_probe;
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct place place;
        load_place(&place, index);
        if (USES_GRAPHS && place.kind == kind_graph)
            add_points(panel, &place, place.points, gap_of(&place));
        show_no_value(panel, index, &place);
    }
    lose_track_of_page(panel);
}

/* This needs no lock: the interrupt and the main loop each write only their own counter, which is a single byte. */
void panel_receive(panel_t* panel, uint8_t byte) {
    const uint8_t added = panel->bytes_added;
    if ((uint8_t)(added - panel->bytes_taken) == panel_ring_size)
        panel->has_overflowed = true;
    if (panel->has_overflowed)
        return;
    panel->ring[added % panel_ring_size] = byte;
    panel->bytes_added = (uint8_t)(added + 1);
}

bool panel_set_text(panel_t* panel, panel_name_t name, const char* text) {
    struct place place;
    uint8_t room[longest_map_result + 1] = {0};
    const unsigned index = name;
    if (index >= panel_place_count)
        return false;
    load_place(&place, (uint8_t)index);
    if (place.kind == kind_key || (USES_BITS && (place.flags & flag_bits)))
        return false;
    return set_place(panel, (uint8_t)index, &place, mapped((uint8_t)index, text ? text : "", room));
}

int panel_transmit(panel_t* panel, uint32_t now) {
    const uint32_t elapsed = take_elapsed(panel, now);
    const uint16_t short_elapsed = within_16_bits(elapsed);
    pass_time(panel, elapsed, short_elapsed);
    uint8_t heard = 0;
    while (heard < panel_ring_size && hear(panel))
        ++heard;
    if (panel->until_frame_ends == 0)
        scan_frame(panel, true);

    if (panel->is_exchanging && !is_sending(panel)) {
        const bool needs_no_reply = panel->until_timeout == 0;
        count_down(&panel->until_timeout, short_elapsed);
        if (panel->until_timeout == 0 && !needs_no_reply)
            note_silence(panel);
        if (panel->until_timeout == 0)
            finish_step(panel, needs_no_reply);
    }
    if (!panel->is_exchanging && panel->until_free == 0)
        start_exchange(panel);
    const bool is_pausing = USES_GRAPHS && panel->pause > 0;
    return is_sending(panel) && !is_pausing ? panel->message[panel->message_sent++] : -1;
}
