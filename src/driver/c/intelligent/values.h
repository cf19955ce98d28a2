/* ---- From a value to what its place is to show: a look, and a few bytes in `memory`. */
#pragma once

#include "digits.h"
#include "queue.h"

/* Without `content`, it shows the characters of the look. */
static void show(panel_t* panel, uint8_t index, uint8_t look, const struct writer* content) {
    struct panel_place* state = &panel->places[index];
    const uint8_t length = content ? content->length : (uint8_t)as_its_look;
    const bool has_changed = state->look != look || state->length != length;
    state->look = look;
    state->length = length;
    if (has_changed || (content && content->has_changed))
        note_change(panel, index);
}

static int32_t fixed_for(uint8_t ladder, const struct decimal* number) {
    return to_fixed(number, (int8_t)FLASH_BYTE(&ladders[ladder].exponent));
}

/* How many rungs the number has reached, or in a ladder that falls, how many it has not. */
static uint8_t step_at(uint8_t ladder, int32_t fixed) {
    const uint8_t no_change = 128;
    const uint8_t rung_count = FLASH_BYTE(&ladders[ladder].rung_count);
    text_at at = FLASH_WORD(&ladders[ladder].rungs);
    int32_t rung = 0;
    uint32_t distance = 0;
    uint8_t step = 0;
    for (; step < rung_count; ++step) {
        const uint8_t change = stored_byte(at++);
        distance = distance + change - no_change;
        for (uint8_t i = 0; change == 0 && i < 4; ++i)
            distance = distance << 8 | stored_byte(at++);
        rung += (int32_t)distance;
        if (fixed < rung)
            break;
    }
    return FLASH_BYTE(&ladders[ladder].falls) ? (uint8_t)(rung_count - step) : step;
}

static uint8_t step_for(uint8_t ladder, const struct decimal* number) {
    return step_at(ladder, fixed_for(ladder, number));
}

/* Moves a chart's points to the left. The new ones are gaps. */
static void shift_points(struct writer* points, uint32_t count) {
    const uint8_t shift = count < points->length ? (uint8_t)count : points->length;
    for (uint8_t i = 0; i < points->length; ++i)
        replace_byte(points, i, i + shift < points->length ? points->bytes[i + shift] : 0);
}

/* A text that is no number leaves a gap, and gives false unless it means that there is no value. */
static bool add_point(panel_t* panel, const struct place* place, struct span text, bool is_listed,
                      struct writer* points) {
    struct panel_mean* mean = mean_at(panel, place->mean);
    struct decimal number;
    const bool is_number = read_number(text, 0, place->scale, &number) != no_number;
    const bool has_mean = USES_MEANS && place->every != 0;
    if (has_mean && (is_listed || !is_number))
        mean->count = 0;
    if (!is_number) {
        shift_points(points, 1);
        return means_no_value(text);
    }
    int32_t fixed = fixed_for(place->levels, &number);
    if (has_mean && !is_listed) {
        shift_points(points, add_to_mean(mean, fixed, place->every));
        fixed = mean->mean;
    } else {
        shift_points(points, 1);
    }
    replace_byte(points, (uint8_t)(points->length - 1), step_at(place->levels, fixed));
    return true;
}

/* A list such as 3;5;;4 replaces all points. */
static bool set_chart(panel_t* panel, uint8_t index, const struct place* place, const char* text,
                      struct writer* points) {
    const bool is_list = *end_of(text, ';') != 0;
    bool is_shown = true;
    points->length = place->columns;
    if (is_list)
        shift_points(points, place->columns);
    const char* end;
    do {
        end = end_of(text, ';');
        is_shown = add_point(panel, place, trimmed(text, end), is_list, points) && is_shown;
        text = end + 1;
    } while (*end != 0);
    show(panel, index, 0, points);
    return is_shown;
}

/* A number may have a unit, but "3 windows open" is a sentence. */
static bool is_sentence(struct span text) {
    uint8_t spaces = 0;
    for (; text.start < text.end; ++text.start)
        if (*text.start == ' ' && ++spaces == 2)
            return true;
    return false;
}

/* For a text that has a value, and is not one of the states. False if it cannot be shown. */
static bool show_value(panel_t* panel, uint8_t index, const struct place* place, const char* text,
                       struct writer* content) {
    const struct span value = trimmed_text(text);
    struct decimal number;
    uint8_t look = 0;
    const bool is_number = read_number(value, 0, place->scale, &number) != no_number;
    if (USES_LADDERS && is_number && place->lowest_look != 0)
        look = (uint8_t)(place->lowest_look + step_for(place->thresholds, &number));
    const uint8_t other_look = look == 0 ? find_other(place->states) : 0;
    if (other_look != 0 && (place->kind != kind_label || place->glyphs_or_wrapper == 0)) {
        show(panel, index, other_look, 0);
        return true;
    }

    bool can_be_shown = false;
    if (USES_TEXTS && place->kind <= kind_keypad) {
        panel->places[index].is_number = is_number && !is_sentence(value);
        content->longest_line = place->columns;
        if (other_look != 0) {
            look = other_look;
            put_wrapped(content, place->glyphs_or_wrapper, text, place->format, place->scale);
        } else {
            put_value(content, text, place->format, place->scale);
        }
        can_be_shown = true; /* `draw_label` cuts what is too large */
    } else if (USES_NUMBERS && place->kind == kind_number) {
        can_be_shown = put_large_digits(place, value, content);
    } else if (USES_BARS && place->kind >= kind_bar && is_number) {
        put(content, step_for(place->levels, &number));
        can_be_shown = true;
    } else {
        content = 0; /* there are no bytes to show, at most a look */
        can_be_shown = look != 0;
    }
    show(panel, index, can_be_shown ? look : 0, can_be_shown ? content : 0);
    return can_be_shown;
}

static bool set_place(panel_t* panel, uint8_t index, const struct place* place, const char* text) {
    const struct span value = trimmed_text(text);
    struct writer content;
    start_writing(&content, &panel->memory[place->memory], place->room);
    if (USES_STALE) {
        panel->places[index].fresh_for = (panel_age_t)place->stale;
        panel->places[index].is_just_set = true;
    }
    if (USES_KEYPADS && place->kind == kind_keypad) /* the length of what was being typed is behind its text */
        content.bytes[place->room] = 0;
    if (USES_CHARTS && place->kind == kind_chart)
        return set_chart(panel, index, place, text, &content);

    const uint8_t state_look = find_state(place->states, value);
    /* The next touch flips this copy, which stays even when the look has gone stale. */
    if (USES_TOGGLES && place->kind == kind_toggle)
        panel->memory[place->memory] = state_look;
    const bool has_no_value = *text == 0 || (means_no_value(value) && !(place->flags & flag_any_word));
    if (state_look == 0 && !has_no_value)
        return show_value(panel, index, place, text, &content);
    show(panel, index, state_look, 0);
    return true;
}

/* Where the name's number is kept. Null unless a button adjusts it. */
static uint8_t* adjusted_text(panel_t* panel, uint8_t name) {
    for (const struct adjusted* row = all_adjusted; USES_STEPPERS && row != all_adjusted + adjusted_count; ++row)
        if (FLASH_BYTE(&row->name) == name)
            return &panel->memory[FLASH_WORD(&row->memory)];
    return 0;
}

static void keep_number(uint8_t* kept, const char* text) {
    struct decimal number;
    kept[0] = 0;
    if (read_number(trimmed_text(text), 0, 0, &number) != no_number)
        as_text(&number, kept);
}

/* A name has a place for each shape that it has on its screens. */
static bool set_name(panel_t* panel, uint8_t name, const char* text) {
    bool is_found = false;
    bool is_shown = true;
    uint8_t* kept = adjusted_text(panel, name);
    if (kept)
        keep_number(kept, text);
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct place place;
        if (FLASH_BYTE(&places[index].name) != name)
            continue;
        LOAD(place, places[index]);
        is_found = true;
        is_shown = set_place(panel, index, &place, text) && is_shown;
    }
    return is_found && is_shown;
}

static void let_values_go_stale(panel_t* panel, uint32_t elapsed) {
    for (uint8_t index = 0; USES_STALE && index < panel_place_count; ++index) {
        if (goes_stale(&panel->places[index], elapsed))
            show(panel, index, 0, 0);
    }
}
