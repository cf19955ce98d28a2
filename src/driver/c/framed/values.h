/* ---- From a value to the bytes that its variable is to hold. */
#pragma once

#include "basics.h"
#include "coding.h"

/* These save an AVR a multiplication at each use. */
NOT_INLINED static uint8_t kind_of(uint8_t index) {
    return FLASH_BYTE(&places[index].kind);
}

NOT_INLINED static void load_place(struct place* place, uint8_t index) {
    LOAD(*place, places[index]);
}

NOT_INLINED static struct panel_place* state_of(panel_t* panel, uint8_t index) {
    return &panel->places[index];
}

/* Starts to write what the place is to hold. A key has no room. */
NOT_INLINED static void start_content(panel_t* panel, const struct place* place, struct writer* content) {
    start_writing(content, &panel->memory[place->memory], place->size);
}

static void note_value(struct panel_place* state, bool has_changed) {
    if (has_changed || !state->has_value) {
        state->is_waiting = true;
        state->failures = 0;
    }
    state->has_value = true;
}

/* Starts the time after which the value goes stale. */
static void renew(struct panel_place* state, const struct place* place) {
    if (!USES_STALE)
        return;
    state->fresh_for = place->stale;
    state->is_just_set = true;
}

/* The value is neither sent nor repeated any more. */
static void forget_value(struct panel_place* state) {
    state->has_value = false;
    state->is_waiting = false;
    if (USES_STALE)
        state->fresh_for = 0;
}

/* Call it when `content` has written a value into the place's memory. */
static void note_written(struct panel_place* state, const struct writer* content) {
    note_value(state, content->has_changed || state->length != content->length);
    state->length = content->length;
    state->is_blank = false;
}

static void put_bits(struct writer* out, variable_bits bits, uint8_t size) {
    while (size-- > 0)
        put(out, (uint8_t)(bits >> (8 * size)));
}

static variable_bits bits_at(const uint8_t* bytes, uint8_t size) {
    variable_bits bits = 0;
    for (; size > 0; --size)
        bits = bits << 8 | *bytes++;
    return bits;
}

/* A graph's placeholder. */
static uint16_t gap_of(const struct place* graph) {
    uint16_t gap = 0;
    for (uint8_t i = 1; i <= graph->size; ++i)
        gap = (uint16_t)(gap << 8 | stored_byte((text_at)(graph->placeholder + i)));
    return gap;
}

static uint16_t point_at(const panel_t* panel, const struct place* graph, uint16_t index) {
    return (uint16_t)bits_at(&panel->memory[graph->memory + index * graph->size], graph->size);
}

/* Moves a graph's points to the left by `count`. The last one is then `newest`, and the other new ones are gaps. */
static void add_points(panel_t* panel, const struct place* graph, uint32_t count, uint16_t newest) {
    for (uint16_t i = 0; i < graph->points; ++i) {
        struct writer out;
        const uint16_t points_left = (uint16_t)(graph->points - i);
        uint16_t point = points_left == 1 ? newest : gap_of(graph);
        if (points_left > 1 && count < points_left)
            point = point_at(panel, graph, (uint16_t)(i + count));
        start_writing(&out, &panel->memory[graph->memory + i * graph->size], graph->size);
        put_bits(&out, point, graph->size);
    }
}

/* A text that is no number is a gap, and gives false unless it means that there is no value. */
static bool add_point(panel_t* panel, const struct place* graph, struct span text, bool is_listed) {
    enum { finer_decimals = 3 };
    struct panel_mean* mean = mean_at(panel, graph->mean);
    const bool has_mean = USES_MEANS && graph->every != 0;
    uint32_t count = 1;
    variable_bits bits = 0;
    const bool is_number = text_to_bits(text, graph, &bits);
    if (has_mean && (is_listed || !is_number))
        mean->count = 0;
    if (has_mean && is_number && !is_listed) {
        struct decimal number;
        const uint8_t decimals = (uint8_t)(graph->decimals + finer_decimals);
        read_number(text, FLASH_WORD(&formats[graph->format].unit), graph->scale, &number);
        count = add_to_mean(mean, to_fixed(&number, (int8_t)decimals), graph->every);
        const int32_t rounded_towards_zero = mean->mean < 0 && mean->rest != 0 ? mean->mean + 1 : mean->mean;
        make_decimal(&number, rounded_towards_zero, decimals);
        whole_to_bits(&number, graph, &bits);
    }
    if ((graph->flags & flag_scrolls) && bits == all_bits(graph->size)) /* which would pass for a gap */
        --bits;
    add_points(panel, graph, count, is_number ? (uint16_t)bits : gap_of(graph));
    return is_number || means_no_value(text);
}

/* A list such as 3;5;;4 replaces all points. */
static bool set_graph(panel_t* panel, uint8_t index, const struct place* graph, const char* text) {
    const bool is_list = *end_of(text, ';') != 0;
    bool is_shown = true;
    if (is_list)
        add_points(panel, graph, graph->points, gap_of(graph));
    const char* end;
    do {
        end = end_of(text, ';');
        is_shown = add_point(panel, graph, trimmed(text, end), is_list) && is_shown;
        text = end + 1;
    } while (*end != 0);
    panel->places[index].is_blank = false;
    note_value(state_of(panel, index), true);
    return is_shown;
}

static void set_bit(panel_t* panel, const struct place* bit, bool is_on) {
    struct panel_place* variable = state_of(panel, bit->variable);
    uint8_t* byte = &panel->memory[bit->memory + bit->size - 1 - bit->bit / 8];
    const uint8_t mask = (uint8_t)(1U << bit->bit % 8);
    const uint8_t changed = (uint8_t)(is_on ? *byte | mask : *byte & ~mask);
    note_value(variable, changed != *byte);
    variable->length = bit->size;
    *byte = changed;
}

static void show_placeholder(panel_t* panel, uint8_t index, const struct place* place) {
    struct writer content;
    start_content(panel, place, &content);
    put_stored(&content, place->placeholder);
    note_written(state_of(panel, index), &content);
    panel->places[index].is_blank = true;
}

/* False for a number whose old value is to stay on the display, and for the page and the brightness. */
static bool show_no_value(panel_t* panel, uint8_t index, const struct place* place) {
    struct panel_place* state = state_of(panel, index);
    if (USES_GRAPHS && place->kind == kind_graph) {
        state->is_blank = true;
        note_value(state, true);
    } else if (USES_BITS && place->kind == kind_bit) {
        set_bit(panel, place, (place->flags & flag_placeholder) != 0);
    } else if ((place->flags & flag_placeholder) || place->kind == kind_text) {
        show_placeholder(panel, index, place);
    } else if (!USES_BITS || !(place->flags & flag_bits)) {
        forget_value(state);
        return false;
    }
    return true;
}

/* For a text that has filled the writer. The mark must not start within a character of UTF-8. */
static void end_with_cut_mark(struct writer* text) {
    const uint8_t mark_length = text->room < 3 ? text->room : 3;
    text->length = (uint8_t)(text->room - mark_length);
    while (USES_UNICODE && (text->bytes[text->length] & 0xC0) == 0x80)
        --text->length;
    text->has_failed = false;
    put_many(text, '.', mark_length);
}

static bool set_place(panel_t* panel, uint8_t index, const struct place* place, const char* text) {
    const struct span value = trimmed_text(text);
    struct writer content;
    variable_bits bits = 0;
    renew(state_of(panel, index), place);
    if (USES_GRAPHS && place->kind == kind_graph)
        return set_graph(panel, index, place, text);

    uint8_t state_number = USES_STATES ? find_state(place->states, value) : 0;
    if (USES_BITS && place->kind == kind_bit && state_number != 0) {
        set_bit(panel, place, state_number == 1);
        return true;
    }
    if (USES_OTHERS && state_number == 0 && place->wrapper == 0 && !means_no_value(value))
        state_number = find_other(place->states);
    const bool shows_any_word = place->kind == kind_text && !(place->flags & (flag_placeholder | flag_only_states));
    const bool takes_more_than_states = !USES_STATES || !(place->flags & flag_only_states);
    start_content(panel, place, &content);
    if (state_number != 0) {
        text_at stored;
        LOAD(stored, state_bytes[place->first_state + state_number - 1]);
        put_stored(&content, stored);
    } else if (means_no_value(value) && !shows_any_word) {
        return show_no_value(panel, index, place);
    } else if (USES_OTHERS && place->wrapper != 0) {
        put_wrapped(&content, place->wrapper, text, place->format, place->scale);
    } else if (USES_TEXTS && takes_more_than_states && place->kind == kind_text) {
        put_value(&content, text, place->format, place->scale);
    } else if (takes_more_than_states && text_to_bits(value, place, &bits)) {
        put_bits(&content, bits, place->size);
    } else {
        show_no_value(panel, index, place);
        return false;
    }
    if (USES_TEXTS && content.has_failed)
        end_with_cut_mark(&content);
    note_written(state_of(panel, index), &content);
    return true;
}
