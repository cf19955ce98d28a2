/* ---- What the user enters and presses on the display. */
#pragma once

#include "values.h"

/* What the user has entered on the display is the place's value from then on. `content` has it, unless it has failed.
 * A write that is under way may land behind the entry, so the entry is then sent too. */
static void keep_entry(panel_t* panel, uint8_t index, const struct place* place, const struct writer* content) {
    struct panel_place* state = state_of(panel, index);
    forget_value(state);
    if (content->has_failed || place->kind == kind_key)
        return;
    state->has_value = true;
    state->is_blank = false;
    state->is_waiting = panel->is_exchanging && !panel->is_probing && panel->current == index;
    state->length = content->length;
    renew(state, place);
}

/* Adds the step to the number that its variable holds. */
static void press_stepper(panel_t* panel, uint8_t row) {
    struct stepper stepper;
    struct place place;
    struct decimal number;
    uint8_t room[room_for_a_number];
    variable_bits bits = 0;
    LOAD(stepper, steppers[row]);
    load_place(&place, stepper.name);
    const struct panel_place* state = state_of(panel, stepper.name);
    if (!state->has_value || state->is_blank)
        return;
    if (!number_from_bits(bits_at(&panel->memory[place.memory], place.size), &place, &number) ||
        !take_step(&number, &stepper))
        return;
    const char* text = as_text(&number, room);
    if (!text_to_bits(trimmed_text(text), &place, &bits))
        return;
    set_place(panel, stepper.name, &place, text);
    add_event(panel, stepper.name, signed_digits(&number), number.decimals);
}

/* False for a key that is no stepper. */
static bool press_key(panel_t* panel, uint8_t index, bool is_a_press) {
    const uint8_t stepper = USES_STEPPERS ? FLASH_BYTE(&places[index].stepper) : 0;
    if (stepper != 0 && is_a_press)
        press_stepper(panel, (uint8_t)(stepper - 1));
    return stepper != 0;
}

/* Limits are for the number as the display shows it. */
static bool is_within_limits(variable_bits bits, const struct place* place) {
    struct place unscaled = *place;
    struct limits limits;
    struct decimal number;
    unscaled.inverse_scale = 0;
    LOAD(limits, all_limits[place->limits]);
    return number_from_bits(bits, &unscaled, &number) && keep_within(&number, &limits);
}

/* Gives an event for each bit that the user has changed. A bit that is still to be sent keeps its new value. */
static void report_bits(panel_t* panel, uint8_t index, const struct place* variable, variable_bits entered) {
    struct writer both;
    uint8_t* bytes = &panel->memory[variable->memory];
    const variable_bits changed = entered ^ bits_at(bytes + variable->size, variable->size);
    const variable_bits wanted = (bits_at(bytes, variable->size) & ~changed) | (entered & changed);
    start_writing(&both, bytes, (uint8_t)(2 * variable->size));
    put_bits(&both, wanted, variable->size);
    put_bits(&both, entered, variable->size);
    note_value(state_of(panel, index), wanted != entered || (panel->is_exchanging && panel->current == index));
    for (uint8_t name = 0; name < panel_place_count; ++name) {
        struct place bit;
        load_place(&bit, name);
        if (bit.kind != kind_bit || bit.variable != index || (changed >> bit.bit & 1) == 0)
            continue;
        renew(state_of(panel, name), &bit);
        add_event(panel, name, (int32_t)(entered >> bit.bit & 1), 0);
    }
}

static void report_number(panel_t* panel, uint8_t index, variable_bits bits) {
    struct place place;
    struct writer content;
    struct decimal number;
    load_place(&place, index);
    if (press_key(panel, index, bits != 0))
        return;
    if (USES_BITS && (place.flags & flag_bits)) {
        report_bits(panel, index, &place, bits);
        return;
    }
    if (USES_LIMITS && place.limits != 0 && !is_within_limits(bits, &place)) {
        if (!panel->places[index].has_value)
            show_placeholder(panel, index, &place);
        note_value(state_of(panel, index), true);
        return;
    }
    start_content(panel, &place, &content);
    put_bits(&content, bits, place.size);
    keep_entry(panel, index, &place, &content);
    const bool is_signed_in_16_bits = place.size == 2 && place.kind == kind_signed;
    /* With only 32 bits there are no scales and no floats, and every number fits in an event. */
    if (sizeof bits == 4 || place.kind == kind_key)
        add_event(panel, index, is_signed_in_16_bits ? (int16_t)bits : (int32_t)bits, place.decimals);
    else if (number_from_bits(bits, &place, &number))
        add_event(panel, index, signed_digits(&number), number.decimals);
}

/* The characters are `stride` bytes apart. With two, they are UTF-16, of which only ASCII can be kept. */
static void report_text(panel_t* panel, uint8_t index, const uint8_t* characters, uint8_t count, uint8_t stride) {
    struct place place;
    struct writer content;
    uint8_t length = 0;
    load_place(&place, index);
    start_content(panel, &place, &content);
    for (; count > 0; --count, characters += stride) {
        const uint8_t low_byte = characters[stride - 1];
        const bool is_ascii = low_byte < 0x80 && (stride == 1 || characters[0] == 0);
        if (is_ascii && low_byte == 0)
            break;
        if (length < panel_text_room)
            panel->entered_text[length++] = (char)(is_ascii ? low_byte : '?');
        put(&content, low_byte);
        content.has_failed = content.has_failed || (stride > 1 && !is_ascii);
    }
    panel->entered_text[length] = 0;
    keep_entry(panel, index, &place, &content);
    add_event(panel, index, 0, 0);
}

static void count_unknown_touch(panel_t* panel) {
    if (panel->unknown_touches < UINT8_MAX)
        ++panel->unknown_touches;
}

/* The first place at this address whose kind is in this range. `panel_place_count` if there is none. */
static uint8_t find_place(place_address address, uint8_t first_kind, uint8_t last_kind) {
    uint8_t index = 0;
    for (; index < panel_place_count; ++index) {
        place_address found;
        LOAD(found, places[index].address);
        const uint8_t kind = kind_of(index);
        if (found == address && kind >= first_kind && kind <= last_kind)
            break;
    }
    return index;
}
