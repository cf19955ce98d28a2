#include "panel.h"

#include "messages.h"
#include "touches.h"

/* ---- The functions of the header. */

/* The display may still show what this program sent before it was reset, so each place is cleared. */
void panel_init(panel_t* panel) {
    clear_panel(panel);
    panel->interval = usual_interval;
    panel->screen = unknown_screen;
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        struct panel_place* state = &panel->places[index];
        panel->turns[index] = index;
        state->length = as_its_look;
        state->look = FLASH_BYTE(&places[index].look_at_start);
        state->lane = lane_spare;
    }
}

void panel_receive(panel_t* panel, uint8_t byte) {
    if (!match_byte(panel, byte))
        start_matching_at(panel, byte == 'T' ? 1 : 0); /* a T may be the start of the next line */
}

bool panel_set_text(panel_t* panel, panel_name_t name, const char* text) {
    uint8_t room[longest_map_result + 1] = {0};
    const unsigned number = name;
    if (number >= no_name)
        return false;
    return set_name(panel, (uint8_t)number, mapped((uint8_t)number, text ? text : "", room));
}

int panel_transmit(panel_t* panel, uint32_t now) {
    const uint32_t elapsed = take_elapsed(panel, now);
    const uint16_t short_elapsed = within_16_bits(elapsed);
    pass_time_in_queue(panel, short_elapsed);
    let_entries_end(panel, short_elapsed);
    age_means(panel, elapsed);
    let_values_go_stale(panel, elapsed);
    uint8_t heard = 0;
    while (heard < panel_touch_slots && hear(panel))
        ++heard;

    if (panel->message_sent == panel->message_length) {
        const uint8_t index = choose_place(panel);
        if (index != no_place)
            make_message(panel, index);
    }
    return panel->message_sent < panel->message_length ? panel->message[panel->message_sent++] : -1;
}
