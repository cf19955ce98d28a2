/* ---- From what a place is to show to the characters of a message. */
#pragma once

#include "values.h"

enum { block_full = 0xDB, block_lower = 0xDC, block_left = 0xDD, block_upper = 0xDF };

static uint8_t block_for(bool upper, bool lower) {
    if (upper)
        return lower ? block_full : block_upper;
    return lower ? (uint8_t)block_lower : (uint8_t)' ';
}

static uint8_t room_in_front(const struct place* place, uint8_t used) {
    return (uint8_t)((uint8_t)(place->columns - used) * place->align / 2);
}

/* The display draws over the old text without erasing it, so each text fills all of its label. One that is too large is
 * cut, and ends in a mark. A part of a number would be a wrong number, so that shows only marks. */
static void draw_label(struct writer* out, const struct place* place, const uint8_t* text, uint8_t length,
                       bool is_number) {
    enum { cut_mark = 0xAF, number_mark = '#' };
    const uint8_t* const end = text + length;
    for (uint8_t lines_left = place->lines; lines_left-- > 0;) {
        const uint8_t* line = text;
        while (text < end && *text != '\n')
            ++text;
        uint8_t used = (uint8_t)(text - line);
        const bool is_too_long = used > place->columns;
        const bool is_cut = is_too_long || (lines_left == 0 && end - text > 1);
        const bool is_hidden = is_too_long && is_number;
        if (is_cut)
            ++used;
        if (used > place->columns)
            used = place->columns;
        const uint8_t in_front = room_in_front(place, used);
        put_many(out, ' ', in_front);
        for (uint8_t left = used; left-- > 0; ++line) {
            const uint8_t character = is_cut && left == 0 ? (uint8_t)cut_mark : *line;
            put(out, is_hidden ? (uint8_t)number_mark : character);
        }
        put_many(out, ' ', place->columns - in_front - used);
        if (lines_left > 0)
            put(out, '\n');
        if (text < end)
            ++text;
    }
}

/* A level counts halves of blocks: from the left in a bar, and otherwise from the bottom. A chart has a level for each
 * column, and a bar has only one. If `levels` is null, all are 0. */
static void draw_levels(struct writer* out, const struct place* place, const uint8_t* levels) {
    const bool grows_to_the_right = place->kind == kind_bar;
    for (uint8_t line = place->lines; line-- > 0;) {
        for (uint8_t column = 0; column < place->columns; ++column) {
            const uint8_t level = levels ? levels[place->kind == kind_chart ? column : 0] : 0;
            const uint8_t halves_before = (uint8_t)(2 * (grows_to_the_right ? column : line));
            uint8_t block = level > halves_before ? (uint8_t)block_full : (uint8_t)' ';
            if (level == halves_before + 1)
                block = grows_to_the_right ? block_left : block_lower;
            put(out, block);
        }
        if (line > 0)
            put(out, '\n');
    }
}

static void draw_glyph_line(struct writer* out, text_at glyph, uint8_t line) {
    for (uint8_t columns = stored_byte(glyph++); columns > 0; --columns) {
        const uint8_t high = stored_byte(glyph++);
        const uint8_t low = stored_byte(glyph++);
        const unsigned halves = ((unsigned)high << 8 | low) >> (2 * line);
        put(out, block_for((halves & 1) != 0, (halves & 2) != 0));
    }
}

static void draw_number(struct writer* out, const struct place* place, const uint8_t* text, uint8_t length) {
    int used = columns_for(place, text, length);
    const bool fits = used <= place->columns;
    if (!fits) {
        const int pitch = stored_byte(find_glyph(place, '#')) + 1;
        length = (uint8_t)((place->columns + 1) / pitch);
        used = length * pitch - 1;
    }
    const uint8_t in_front = room_in_front(place, (uint8_t)used);
    for (uint8_t line = 0; line < place->lines; ++line) {
        if (line > 0)
            put(out, '\n');
        put_many(out, ' ', in_front);
        for (uint8_t i = 0; i < length; ++i) {
            if (i > 0)
                put(out, ' ');
            draw_glyph_line(out, find_glyph(place, fits ? text[i] : (uint8_t)'#'), line);
        }
        put_many(out, ' ', place->columns - in_front - used);
    }
}

static const struct look* look_of(const panel_t* panel, uint8_t index, const struct place* place) {
    return &looks[place->first_look + panel->places[index].look];
}

static void draw(const panel_t* panel, uint8_t index, const struct place* place, struct writer* out) {
    const uint8_t* content = &panel->memory[place->memory];
    const uint8_t length = panel->places[index].length;
    if (length == as_its_look && place->kind < kind_bar)
        put_stored(out, FLASH_WORD(&look_of(panel, index, place)->characters));
    else if (USES_TEXTS && place->kind <= kind_keypad)
        draw_label(out, place, content, length, panel->places[index].is_number);
    else if (USES_NUMBERS && place->kind == kind_number)
        draw_number(out, place, content, length);
    else if (USES_BARS || USES_CHARTS)
        draw_levels(out, place, length == as_its_look ? 0 : content);
}

/* Adds a place behind the rows that the message has so far. */
static void add_place(panel_t* panel, uint8_t index, const struct place* place, struct writer* out) {
    draw(panel, index, place, out);
    if (!out->has_failed)
        note_sent(panel, index);
}

/* The rows that are due and have the same look share the message, as far as they fit. An empty line leaves its row as
 * it is. */
static void add_rows(panel_t* panel, uint8_t chosen, struct place* place, uint16_t id, struct writer* out) {
    const uint8_t chosen_row = place->row;
    const uint8_t whole_room = out->room;
    const uint8_t start = out->length;
    draw(panel, chosen, place, out); /* only to learn its length, so that earlier rows leave room for it */
    const uint8_t chosen_length = (uint8_t)(out->length - start);
    out->length = start;

    uint8_t row_reached = 0;
    for (uint8_t index = (uint8_t)(chosen - chosen_row); index < panel_place_count; ++index) {
        LOAD(*place, places[index]);
        if (index > chosen && place->row == 0)
            break;
        if (FLASH_WORD(&look_of(panel, index, place)->id) != id || lane_of(panel, index) == lane_sent)
            continue;
        const uint8_t length_before = out->length;
        const int kept_for_chosen = index < chosen ? chosen_length + chosen_row - place->row : 0;
        out->room = (uint8_t)(whole_room - kept_for_chosen);
        put_many(out, '\n', place->row - row_reached);
        add_place(panel, index, place, out);
        if (out->has_failed)
            out->length = length_before;
        else
            row_reached = place->row;
        out->has_failed = false;
    }
}

static void make_message(panel_t* panel, uint8_t index) {
    struct place place;
    struct decimal id_number;
    struct writer out;
    LOAD(place, places[index]);
    const uint16_t id = FLASH_WORD(&look_of(panel, index, &place)->id);
    make_decimal(&id_number, id, 0);
    start_writing(&out, panel->message, panel_longest_message - 1);
    put(&out, 's');
    put_number(&out, &id_number, 0);
    put(&out, ' ');
    if (USES_ROWS && (place.flags & flag_row))
        add_rows(panel, index, &place, id, &out);
    else
        add_place(panel, index, &place, &out);
    panel->message[out.length] = '\r';
    panel->message_length = (uint8_t)(out.length + 1);
    panel->message_sent = 0;
    note_message(panel);
}
