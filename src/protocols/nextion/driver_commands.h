/* ---- A Nextion's commands. */
#pragma once

#include "curves.h"
#include "driver_frames.h"
#include "witness.h"

/* A reply does not say what it answers, and a command that fails may have none. So a write is read back, and each
 * exchange ends with a question for the page and with a marker that the display is told to print. */

enum entry_state { never_entered, entered_before, to_be_read };
enum { time_to_load_a_page = 1500 };

/* The words of commands, each with a NUL. A semicolon stands for the terminator. */
static const char words[] IN_FLASH = "get \0page \0dim\0sendme;printh F0 0\0 FF FF FF;\0cle \0addt ";
enum word {
    word_get = 0,
    word_page = 5,
    word_dim = 11,
    word_sendme = 15,
    word_end = 34,
    word_cle = 45,
    word_addt = 50
};

static void put_terminator(struct writer* out) {
    put_many(out, 0xFF, terminator_size);
}

static void put_word(struct writer* out, uint8_t at) {
    uint8_t letter;
    while ((letter = (uint8_t)FLASH_BYTE(&words[at++])) != 0) {
        if (letter == ';')
            put_terminator(out);
        else
            put(out, letter);
    }
}

static void put_whole(struct writer* out, int32_t value) {
    struct decimal number;
    make_decimal(&number, value, 0);
    put_number(out, &number, 0);
}

NOT_INLINED static void put_variable(struct writer* out, uint8_t index) {
    if (kind_of(index) == kind_brightness)
        put_word(out, word_dim);
    else
        put_stored(out, FLASH_WORD(&places[index].wire_name));
}

NOT_INLINED static bool is_on_page(const panel_t* panel, uint8_t index) {
    return FLASH_BYTE(&places[index].page) == (uint8_t)panel->page;
}

static bool has_id(uint8_t index) {
    return (FLASH_BYTE(&places[index].flags) & flag_has_id) != 0;
}

/* A text's byte as the display is to hold it. Three FF would end the command even within quotes, and so may three FE.
 */
static uint8_t safe_byte(const uint8_t* text, uint8_t at) {
    const uint8_t byte = text[at];
    const bool would_end = byte >= 0xFE && at >= 2 && text[at - 1] == byte && text[at - 2] == byte;
    return would_end || (byte < ' ' && byte != '\n') ? '?' : byte;
}

static void put_quoted(struct writer* out, const uint8_t* text, uint8_t length) {
    put(out, '"');
    for (uint8_t at = 0; at < length; ++at) {
        const uint8_t byte = safe_byte(text, at);
        if (byte == '"' || byte == '\\' || byte == '\n')
            put(out, '\\');
        put(out, byte == '\n' ? 'r' : byte);
    }
    put(out, '"');
}

static void put_write(panel_t* panel, const struct place* place, struct writer* out) {
    const uint8_t* bytes = &panel->memory[place->memory];
    if (place->kind == kind_page) {
        put_word(out, word_page);
    } else {
        put_variable(out, panel->current);
        put(out, '=');
    }
    if (USES_TEXTS && place->kind == kind_text)
        put_quoted(out, bytes, state_of(panel, panel->current)->length);
    else
        put_whole(out, (int32_t)bits_at(bytes, place->size));
    put_terminator(out);
}

static void put_end_of_exchange(panel_t* panel, struct writer* out) {
    panel->marker = (uint8_t)((panel->marker + 1) & 7);
    put_word(out, word_sendme);
    put(out, (uint8_t)('0' + panel->marker));
    put_word(out, word_end);
    panel->until_timeout = time_to_load_a_page;
}

/* A waveform is known only by its id, which another page may have too. So each block of points takes three steps: the
 * page is checked, the block is announced, and it is sent. */
static bool write_graph_step(panel_t* panel, const struct place* graph, struct writer* out) {
    enum { most_points = 32 };
    const uint8_t phase = panel->step % 3;
    if (panel->step == 0)
        skip_first_gaps(panel, graph);
    const uint8_t count = points_in_block(panel, graph, most_points);
    if (phase == 0) {
        if (panel->step > 0 && (count == 0 || panel->has_failed))
            return false;
        put_end_of_exchange(panel, out);
    } else if (phase == 1) {
        if (!panel->page_is_known || !is_on_page(panel, panel->current))
            return false;
        if (panel->step == 1) {
            put_word(out, word_cle);
            put_stored(out, graph->wire_name);
            put_terminator(out);
        }
        if (count == 0) {
            panel->until_timeout = 0;
            return true;
        }
        put_word(out, word_addt);
        put_stored(out, graph->wire_name);
        put(out, ',');
        put_whole(out, count);
        put_terminator(out);
    } else { /* after a failure, zeros end the wait that the display may be in, and are no command otherwise */
        for (uint8_t i = 0; i < count; ++i)
            put(out, (uint8_t)(panel->has_failed ? 0 : point_at(panel, graph, panel->points_sent++)));
        if (panel->has_failed)
            put_terminator(out);
        if (panel->has_failed || count == 0)
            panel->until_timeout = 0;
    }
    return true;
}

/* A finger that rests on a slider must not look like a page that has been loaded again. */
static bool can_witness(panel_t* panel, uint8_t index) {
    return is_on_page(panel, index) && !has_id(index) && state_of(panel, index)->entry == never_entered;
}

/* What the user has entered comes first. */
NOT_INLINED static void choose_place_to_read(panel_t* panel) {
    choose_witness(panel);
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        if (panel->places[index].entry == to_be_read) {
            panel->witness = index;
            panel->until_probe = 0;
        }
    }
}

/* The place whose value this exchange reads. `panel_place_count` if there is none. */
static uint8_t place_being_read(const panel_t* panel) {
    return panel->is_probing ? panel->witness : panel->current;
}

/* The steps are the write, the question for the value, and the end. A probe asks twice for an entry, in place of the
 * write. */
static bool write_step(panel_t* panel, const struct place* place, struct writer* out) {
    if (panel->step == 0) {
        panel->is_confirmed = false;
        panel->reply_sum = 0;
        if (panel->is_probing)
            choose_place_to_read(panel);
    }
    if (USES_GRAPHS && place->kind == kind_graph)
        return write_graph_step(panel, place, out);
    if (panel->step >= 2) {
        if (panel->step == 2)
            put_end_of_exchange(panel, out);
        return panel->step == 2;
    }
    const uint8_t index = place_being_read(panel);
    panel->until_timeout = 0;
    if (index == panel_place_count)
        return true;
    const bool is_entered = state_of(panel, index)->entry == to_be_read;
    if (panel->step == 0 && !panel->is_probing) {
        if (is_entered) /* the entry will be its value */
            return false;
        put_write(panel, place, out);
    } else if (kind_of(index) != kind_page && (panel->step == 1 || is_entered)) {
        put_word(out, word_get);
        put_variable(out, index);
        put_terminator(out);
    }
    return true;
}
