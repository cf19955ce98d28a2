#include "panel.h"

#include "driver_commands.h"
#include "keys.h"

/* ---- What a Nextion's replies and reports lead to. A place's address is its page and its id. */

/* For an entry that cannot be read any more. */
NOT_INLINED static void give_up_entry(panel_t* panel, struct panel_place* state) {
    if (state->entry != to_be_read)
        return;
    state->entry = entered_before;
    state->is_waiting = state->has_value;
    count_unknown_touch(panel);
}

static void lose_track_of_page(panel_t* panel) {
    panel->page_is_known = false;
    for (uint8_t index = 0; index < panel_place_count; ++index)
        give_up_entry(panel, state_of(panel, index));
}

/* Numbers come with their low byte first. */
static void put_high_byte_first(uint8_t* number) {
    for (uint8_t at = 0; at < 2; ++at) {
        const uint8_t low = number[at];
        number[at] = number[3 - at];
        number[3 - at] = low;
    }
}

NOT_INLINED static bool is_as_written(panel_t* panel, uint8_t index, const uint8_t* frame, uint8_t length) {
    const uint8_t* wanted = &panel->memory[FLASH_WORD(&places[index].memory)];
    const uint8_t wanted_length = state_of(panel, index)->length;
    const bool is_text = frame[0] == code_text;
    uint8_t found = (uint8_t)(is_text ? 1 : 5 - wanted_length);
    for (uint8_t at = 0; at < wanted_length; ++at) { /* FF at a text's end is found in the terminator */
        if (is_text && frame[found] == '\r')
            ++found;
        if (found >= length - 1 || frame[found++] != (is_text ? safe_byte(wanted, at) : wanted[at]))
            return false;
    }
    return found >= length - terminator_size;
}

static void report_entry(panel_t* panel, uint8_t index, const uint8_t* value, uint8_t size) {
    state_of(panel, index)->entry = entered_before;
    if (USES_TEXTS && kind_of(index) == kind_text)
        report_text(panel, index, value, size, 1);
    else
        report_number(panel, index, bits_at(value, size));
}

static void handle_value(panel_t* panel, const uint8_t* frame, uint8_t length) {
    const uint8_t index = place_being_read(panel);
    if (index == panel_place_count || (frame[0] == code_text) != (kind_of(index) == kind_text))
        return;
    struct panel_place* state = state_of(panel, index);
    const bool is_equal = is_as_written(panel, index, frame, length);
    const uint8_t sum = sum_of(frame, length);
    if (!panel->is_probing) {
        panel->is_confirmed = is_equal;
        if (is_equal) /* a release meanwhile may have been written over */
            give_up_entry(panel, state);
    } else if (state->entry == to_be_read && sum == panel->reply_sum && panel->page_is_known) {
        report_entry(panel, index, frame + 1, (uint8_t)(length - 1 - terminator_size));
    } else if (state->entry != to_be_read) {
        hear_witness(panel, is_equal, sum);
    }
    panel->reply_sum = sum;
}

/* `kind_probe` if no place is being written. */
NOT_INLINED static uint8_t kind_being_written(const panel_t* panel) {
    return panel->is_exchanging && !panel->is_probing ? kind_of(panel->current) : (uint8_t)kind_probe;
}

/* A page's components go back to the project's values whenever it is loaded. */
static void handle_page(panel_t* panel, uint8_t page) {
    const bool is_another = page != (uint8_t)panel->page;
    const bool is_ours = kind_being_written(panel) == kind_page;
    const bool was_unasked = !panel->is_exchanging || ++panel->pages_heard > 1;
    if (is_another && panel->page_is_known && !is_ours)
        add_event(panel, find_place(0, kind_page, kind_page), page, 0);
    panel->page = page;
    if (!is_another && !is_ours && !was_unasked && panel->page_is_known)
        return;
    for (uint8_t index = 0; index < panel_place_count; ++index)
        if (is_on_page(panel, index))
            state_of(panel, index)->until_repeat = 0;
}

/* What is on another page may be local, and is sent again when that is shown. */
static void handle_marker(panel_t* panel) {
    const uint8_t kind = kind_being_written(panel);
    panel->page_is_known = panel->pages_heard > 0; /* a sleeping display may not tell it */
    panel->pages_heard = 0;
    bool has_worked = panel->is_confirmed || (USES_GRAPHS && kind == kind_graph) || !is_on_page(panel, panel->current);
    if (kind == kind_page)
        has_worked = (uint8_t)panel->page == panel->memory[FLASH_WORD(&places[panel->current].memory) + 1];
    if (panel->is_probing && panel->witness < panel_place_count) {
        struct panel_place* state = state_of(panel, panel->witness);
        if (state->entry == to_be_read && ++state->failures > most_failures)
            give_up_entry(panel, state);
    }
    finish_step(panel, has_worked);
}

/* A component with an id reports only its release, so its value has to be asked for. */
static void handle_touch(panel_t* panel, const uint8_t* frame) {
    const uint16_t address = (uint16_t)((unsigned)frame[1] << 8 | frame[2]);
    const uint8_t index = find_place(address, kind_signed, kind_text);
    if (frame[3] > 1)
        return;
    if (index == panel_place_count || !has_id(index)) {
        report_key(panel, find_place(address, kind_key, kind_key), frame[3] == 1);
        return;
    }
    struct panel_place* state = state_of(panel, index);
    state->until_repeat = time_to_repeat;
    state->failures = 0;
    if (frame[3] == 0) {
        state->entry = to_be_read;
        panel->until_probe = 0;
    }
}

/* Whether the name is that of the place, with or without its val or txt. Without its page, it must be on this one. */
static bool is_called(const panel_t* panel, uint8_t index, const uint8_t* name) {
    const uint8_t* text = &texts[FLASH_WORD(&places[index].wire_name)];
    const uint8_t* letter = name;
    bool may_lack_page = is_on_page(panel, index);
    for (uint8_t left = FLASH_BYTE(text++); left > 0; --left) {
        const uint8_t byte = FLASH_BYTE(text++);
        if (letter && *letter == 0 && byte == '.' && left == 4 && FLASH_BYTE(text) >= 't')
            return true;
        letter = letter && *letter == byte ? letter + 1 : 0;
        if (byte == '.' && may_lack_page && !letter)
            letter = name;
        if (byte == '.')
            may_lack_page = false;
    }
    return letter && *letter == 0;
}

static void handle_named(panel_t* panel, const uint8_t* frame, uint8_t length) {
    const uint8_t value_at = (uint8_t)(end_of_text(frame, length, 1) + 1);
    for (uint8_t index = 0; index < panel_place_count && frame[value_at - 1] == 0; ++index) {
        const uint8_t kind = kind_of(index);
        const bool is_of_its_kind = frame[0] == code_named_text ? kind == kind_text : kind <= kind_color;
        if (is_of_its_kind && is_called(panel, index, frame + 1)) {
            report_entry(panel, index, frame + value_at, (uint8_t)(length - value_at - terminator_size));
            return;
        }
    }
    count_unknown_touch(panel);
}

/* While a graph's block is announced or sent. */
static void handle_graph_reply(panel_t* panel, uint8_t code) {
    const uint8_t phase = panel->step % 3;
    if (phase == 0 || kind_being_written(panel) != kind_graph)
        return;
    if (code == (phase == 1 ? code_points_awaited : code_points_taken))
        finish_step(panel, true);
    else if (code < code_overflow && code != code_success)
        finish_step(panel, false);
}

static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length) {
    const uint8_t code = frame[0];
    const bool is_touch_behind_letter = frame[1] == code_touch && !panel->is_exchanging && panel->page_is_known;
    if (code == code_number && is_touch_behind_letter) { /* the project has printed a "q" */
        handle_touch(panel, frame + 1);
        return;
    }
    if (code == code_number || code == code_named_number)
        put_high_byte_first(frame + length - terminator_size - 4);
    if (code == code_touch) {
        handle_touch(panel, frame);
    } else if (code == code_page) {
        handle_page(panel, frame[1]);
    } else if (is_named(code)) {
        handle_named(panel, frame, length);
    } else if (code == code_ready || code == code_awake || code == code_overflow) {
        note_silence(panel);
    } else if ((code == code_number || code == code_text) && panel->is_exchanging) {
        handle_value(panel, frame, length);
    } else if (code == code_marker && frame[1] == panel->marker && awaits_reply(panel)) {
        handle_marker(panel);
    } else if (USES_GRAPHS && awaits_reply(panel)) {
        handle_graph_reply(panel, code);
    }
}
