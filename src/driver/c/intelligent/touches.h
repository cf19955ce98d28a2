/* ---- From the display's bytes to touches, and from those to events. */
#pragma once

#include "keypad.h"

enum { type_button = 2, type_screenbutton = 5, type_slider = 6 };
/* A bit in a touch's type: the touch before it was lost. */
enum { after_a_loss = 0x80 };

/* Each # is a number, and the enum has their positions. A button's line ends behind its id. */
static const uint8_t touch_line[] IN_FLASH = "Type:# ID:# Value:#";
enum { at_type = 5, at_id = 10, at_value = 18 };

/* This needs no lock: the interrupt and the main loop each write only their own counter, which is a single byte. If the
 * ring is full, the newest touch is replaced, so that a slider's last value gets through. The main loop never reads
 * that slot of a full ring. */
static void add_touch(panel_t* panel) {
    uint8_t added = panel->touches_added;
    uint8_t type = panel->arriving.type;
    if ((uint8_t)(added - panel->touches_taken) == panel_touch_slots) {
        --added;
        type |= after_a_loss;
    }
    volatile struct panel_touch* slot = &panel->touches[added % panel_touch_slots];
    slot->id = panel->arriving.id;
    slot->type = type;
    slot->value = panel->arriving.value;
    panel->touches_added = (uint8_t)(added + 1);
}

NOT_INLINED static void start_matching_at(panel_t* panel, uint8_t at) {
    panel->matched = at;
    panel->digits = 0;
    panel->has_digits = false;
}

/* False if the byte does not continue a touch's line, or if it ends the line. */
static bool match_byte(panel_t* panel, uint8_t byte) {
    const uint8_t at = panel->matched;
    const uint8_t wanted = FLASH_BYTE(&touch_line[at]);
    const uint16_t number = panel->digits;
    if (wanted != '#') {
        panel->matched = (uint8_t)(at + 1);
        return byte == wanted;
    }
    if (is_digit((char)byte)) {
        panel->digits = (uint16_t)(number * 10U + (uint8_t)(byte - '0'));
        panel->has_digits = true;
        const bool has_overflowed = number > UINT16_MAX / 10 || panel->digits < number;
        return !has_overflowed;
    }
    if (!panel->has_digits)
        return byte == ' ';
    if (!is_blank((char)byte) || (at != at_id && number > UINT8_MAX))
        return false;

    if (at == at_type)
        panel->arriving.type = (uint8_t)number;
    if (at == at_id)
        panel->arriving.id = number;
    panel->arriving.value = (uint8_t)number;
    if (at == at_value || (at == at_id && panel->arriving.type == type_button)) {
        add_touch(panel);
        return false;
    }
    start_matching_at(panel, (uint8_t)(at + 2)); /* behind the # and its space */
    return panel->arriving.type == type_button || panel->arriving.type == type_screenbutton ||
           panel->arriving.type == type_slider;
}

/* Null if the id is not known, or if it could be either of two controls. A screenbutton is known only with its own
 * target, since newer screens may be in another order. */
static const struct control* find_control(panel_t* panel, uint8_t type, uint16_t id, uint8_t value) {
    const struct control* found = 0;
    uint8_t count = 0;
    for (const struct control* row = controls; row != controls + control_count; ++row) {
        if (FLASH_WORD(&row->id) != id || FLASH_BYTE(&row->type) != type)
            continue;
        if (type == type_screenbutton && FLASH_BYTE(&row->row) != value % SCREEN_COUNT)
            continue;
        if (has_screen(&row->screens, panel->screen))
            return row;
        found = row;
        ++count;
    }
    if (count == 0 && panel->unknown_touches < UINT8_MAX)
        ++panel->unknown_touches;
    return count == 1 ? found : 0;
}

static void change_screen(panel_t* panel, uint8_t screen) {
    forget_entries(panel);
    follow_screen(panel, screen);
}

static void show_number(panel_t* panel, const struct control* control, struct decimal* number) {
    uint8_t room[room_for_a_number];
    set_name(panel, FLASH_BYTE(&places[control->place].name), as_text(number, room));
}

/* The knob has left a mark on the slider's bar, so that is sent even if its level stays the same. */
static void show_slide(panel_t* panel, const struct control* control, int32_t value, uint8_t decimals) {
    struct decimal number;
    make_decimal(&number, value, decimals);
    drop_trailing_zeros(&number);
    show_number(panel, control, &number);
    enter_lane(panel, control->place, lane_answer);
}

static void move_slider(panel_t* panel, const struct control* control, uint8_t reported) {
    struct slider slider;
    LOAD(slider, sliders[control->row]);
    if (slider.start >= 100) /* it reports 100 wherever it is touched */
        return;
    int hundredths = reported - slider.start;
    if (USES_GROOVES)
        hundredths = (int)((100 * (int32_t)hundredths + slider.span / 2) / slider.span);
    if (reported >= 100) /* the firmware also says 100 for what is below 0 */
        hundredths = slider.start < 0 ? 0 : 100;
    if (USES_GROOVES && control->key == key_end)
        hundredths = 100;
    if (hundredths < 0 || hundredths > 100)
        hundredths = hundredths < 0 ? 0 : 100;
    const int32_t nearest_step = (hundredths * slider.steps + 50) / 100;
    const int32_t value = slider.lowest + nearest_step * slider.step;
    if (USES_GROOVES && control->key != 0)
        show_slide(panel, control, value, slider.decimals);
    add_event(panel, control->name, value, slider.decimals);
}

static void press_stepper(panel_t* panel, const struct control* control) {
    const struct panel_place* state = &panel->places[control->place];
    const bool has_value = state->look != 0 || state->length != as_its_look;
    const char* kept = (const char*)adjusted_text(panel, control->name);
    struct stepper stepper;
    struct decimal number;
    LOAD(stepper, steppers[control->row]);
    if (!has_value || !kept || !take_decimal(trimmed_text(kept), &number) || !take_step(&number, &stepper))
        return;
    show_number(panel, control, &number);
    add_event(panel, control->name, signed_digits(&number), number.decimals);
}

static void flip_toggle(panel_t* panel, const struct control* control) {
    enum { look_on = 1 };
    const bool turns_on = panel->memory[FLASH_WORD(&places[control->place].memory)] != look_on;
    set_name(panel, control->name, turns_on ? "on" : "off");
    add_event(panel, control->name, turns_on, 0);
}

static void handle_touch(panel_t* panel, uint8_t type, uint16_t id, uint8_t value) {
    struct control control;
    note_touch(panel, type == type_screenbutton);
    if (id == PASSING_ID) /* an invisible screenbutton that only leads through a screen */
        return;
    const struct control* row = find_control(panel, type, id, value);
    if (type == type_screenbutton)
        change_screen(panel, row ? FLASH_BYTE(&row->row) : (uint8_t)unknown_screen);
    if (!row)
        return;
    LOAD(control, *row);
    if (type == type_screenbutton) {
        add_event(panel, control.name, panel->screen, 0);
        return;
    }
    /* A touch on a control of another screen means that the display has been reset. */
    if (panel->screen != unknown_screen && !has_screen(&row->screens, panel->screen))
        change_screen(panel, unknown_screen);
    if ((USES_SLIDERS && type == type_slider) || (USES_GROOVES && control.key == key_end))
        move_slider(panel, &control, value);
    else if (USES_STEPPERS && control.key == key_step)
        press_stepper(panel, &control);
    else if (USES_TOGGLES && control.key == key_flip)
        flip_toggle(panel, &control);
    else if (USES_KEYPADS && control.key != 0)
        press_key(panel, &control);
    else
        add_event(panel, control.name, 0, 0);
}

static bool hear(panel_t* panel) {
    const uint8_t taken = panel->touches_taken;
    if (taken == panel->touches_added)
        return false;
    const volatile struct panel_touch* slot = &panel->touches[taken % panel_touch_slots];
    const uint16_t id = slot->id;
    const uint8_t type = slot->type;
    const uint8_t value = slot->value;
    panel->touches_taken = (uint8_t)(taken + 1);

    if (type & after_a_loss) {
        panel->has_lost_touches = true;
        change_screen(panel, unknown_screen);
    }
    handle_touch(panel, (uint8_t)(type & ~after_a_loss), id, value);
    return true;
}
