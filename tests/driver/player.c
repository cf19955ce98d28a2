/* Plays a script to a generated driver, and prints what it does. Each line of the script is a letter and three fields:
 *
 *   t NAME 0 HEX       panel_set_text          n NAME DECIMALS VALUE   panel_set_number
 *   r 0 0 HEX          panel_receive           i MS 0 0                panel_set_interval
 *   w MS STEP 0        lets that time pass in steps, taking events and bytes; then prints "."
 *   q 0 0 0            ends the script
 *
 * It prints "e NAME VALUE DECIMALS" for an event, and "m TIME HEX" for bytes that go out together. The number behind
 * the "." is `unknown_touches`. */
#include "panel.h"

#include <stdio.h>
#include <stdlib.h>

static panel_t panel;

/* Decodes in place, and returns the number of bytes. An odd digit at the end is ignored. */
static int from_hex(char* text) {
    int count = 0;
    for (const char* at = text; at[0] != 0 && at[1] != 0; at += 2) {
        const char pair[] = {at[0], at[1], 0};
        text[count++] = (char)strtol(pair, NULL, 16);
    }
    text[count] = 0;
    return count;
}

static void take_output(unsigned long time) {
    const uint32_t wraps_after_two_seconds = UINT32_MAX - 2000;
    const uint32_t now = (uint32_t)(wraps_after_two_seconds + time);
    panel_event_t event;
    while (panel_next_event(&panel, &event))
        printf("e %d %ld %d\n", (int)event.name, (long)event.value, event.decimals);
    int byte = panel_transmit(&panel, now);
    if (byte < 0)
        return;
    printf("m %lu ", time);
    for (; byte >= 0; byte = panel_transmit(&panel, now))
        printf("%02X", (unsigned)byte);
    printf("\n");
}

int main(void) {
    static char field[256];
    unsigned long time = 0;
    unsigned long first = 0;
    unsigned long second = 0;
    char command = 0;
    panel_init(&panel);
    while (scanf(" %c %lu %lu %250s", &command, &first, &second, field) == 4 && command != 'q') {
        if (command == 'n') {
            panel_set_number(&panel, (panel_name_t)first, (int32_t)strtol(field, NULL, 10), (uint8_t)second);
        } else if (command == 'i') {
            panel_set_interval(&panel, (uint16_t)first);
        } else if (command == 't') {
            from_hex(field);
            panel_set_text(&panel, (panel_name_t)first, field);
        } else if (command == 'r') {
            const int count = from_hex(field);
            for (int i = 0; i < count; ++i)
                panel_receive(&panel, (uint8_t)field[i]);
        } else {
            const unsigned long end = time + first;
            take_output(time);
            while (time < end) {
                time += second;
                take_output(time);
            }
            printf(". %d\n", panel.unknown_touches);
        }
    }
    return 0;
}
