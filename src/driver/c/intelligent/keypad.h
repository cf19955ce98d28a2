/* ---- Keypads. A keypad's memory has the text that it shows, then the length of the entry, then the entry itself. */
#pragma once

#include "values.h"

enum { longest_keypad_text = 40, time_to_type = 30000 };

NOT_INLINED static uint8_t* entry_of(panel_t* panel, uint8_t index) {
    return &panel->memory[FLASH_WORD(&places[index].memory) + FLASH_BYTE(&places[index].room)];
}

/* What one person has left half typed must not become the start of the next one's entry. */
static void forget_entries(panel_t* panel) {
    for (uint8_t index = 0; USES_KEYPADS && index < panel_place_count; ++index)
        if (FLASH_BYTE(&places[index].kind) == kind_keypad && entry_of(panel, index)[0] > 0)
            set_name(panel, FLASH_BYTE(&places[index].name), "");
}

static void let_entries_end(panel_t* panel, uint16_t elapsed) {
    if (!USES_KEYPADS)
        return;
    count_down(&panel->until_entry_ends, elapsed);
    if (panel->until_entry_ends == 0)
        forget_entries(panel);
}

static void type_key(uint8_t* entry, const struct keypad* keypad, char key) {
    uint8_t length = entry[0];
    uint8_t point = 0; /* its index in `entry`, or 0 */
    for (uint8_t i = 1; i <= length; ++i)
        if (entry[i] == '.')
            point = i;
    const bool has_room = length < keypad->longest_entry && (point == 0 || length - point < keypad->decimals);
    if (key == key_erase && length > 0) {
        --length;
    } else if (key != key_erase && has_room && (key != key_point || point == 0)) {
        if (key == key_point && length == 0)
            entry[++length] = '0';
        entry[++length] = (uint8_t)key;
    }
    entry[0] = length;
}

static bool is_in_range(const struct decimal* number, const struct keypad* keypad) {
    const bool fits_an_event = number->digits <= INT32_MAX && !number->has_more;
    const int32_t fixed = to_fixed(number, (int8_t)keypad->decimals);
    return fits_an_event && fixed >= keypad->lowest && fixed <= keypad->highest;
}

/* Turns the entry into an event. If it is out of range, the keypad shows its range instead. */
static void finish_entry(panel_t* panel, uint8_t name, uint8_t* entry, const struct keypad* keypad,
                         struct writer* shown) {
    struct decimal number;
    struct span text;
    const uint8_t length = entry[0];
    const bool may_lack_a_digit = panel->has_lost_touches;
    panel->has_lost_touches = false;
    entry[0] = 0;
    if (length == 0 || may_lack_a_digit)
        return;
    text.start = (const char*)&entry[1];
    text.end = text.start + length;
    if (!take_decimal(text, &number) || !is_in_range(&number, keypad)) {
        put_stored(shown, keypad->range);
        return;
    }
    panel_event_t* event = add_event(panel, name, (int32_t)number.digits, number.decimals);
    for (; text.start < text.end; ++text.start)
        if (is_digit(*text.start))
            ++event->digits;
    if (!keypad->is_secret)
        put_number(shown, &number, 0);
}

static void press_key(panel_t* panel, const struct control* key) {
    uint8_t* entry = entry_of(panel, key->place);
    uint8_t bytes[longest_keypad_text + 1] = {0};
    struct keypad keypad;
    struct writer shown;
    LOAD(keypad, keypads[key->row]);
    panel->until_entry_ends = time_to_type;
    start_writing(&shown, bytes, longest_keypad_text);
    if (key->key == key_enter)
        finish_entry(panel, key->name, entry, &keypad, &shown);
    else
        type_key(entry, &keypad, key->key);
    for (uint8_t i = 1; i <= entry[0]; ++i)
        put(&shown, keypad.is_secret ? (uint8_t)'*' : entry[i]);
    const uint8_t length = entry[0];
    set_name(panel, FLASH_BYTE(&places[key->place].name), (const char*)bytes);
    entry[0] = length; /* which any other text would have erased */
}
