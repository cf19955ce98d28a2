/* libFuzzer's entry for a generated driver. The input is the display's bytes, except that F8 to FB are commands: let
 * time pass, take an event, set a number, or set a text. A command's arguments follow it. */
#include "panel.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

/* Takes all that the driver sends at this time. That must come to an end, however many values are waiting. */
static void drain(panel_t* panel, uint32_t now) {
    enum { more_than_any_message = 5000 };
    int count = 0;
    while (panel_transmit(panel, now) >= 0)
        if (++count > more_than_any_message)
            abort();
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
    enum { pass_time = 0xF8, take_event, set_number, set_text, longest_argument = 8 };
    panel_t* panel = (panel_t*)malloc(sizeof *panel);
    panel_event_t event;
    uint32_t now = UINT32_MAX - 100;
    panel_init(panel);
    for (size_t at = 0; at < size; ++at) {
        const uint8_t* argument = &data[at + 1];
        const int command = at + longest_argument < size ? data[at] : 0;
        if (command == pass_time) {
            now += UINT32_C(1) << argument[0] % 32;
            drain(panel, now);
            at += 1;
        } else if (command == take_event) {
            if (panel_next_event(panel, &event))
                panel_set_number(panel, event.name, event.value, event.decimals);
        } else if (command == set_number) {
            int32_t value;
            memcpy(&value, argument + 2, sizeof value);
            panel_set_number(panel, (panel_name_t)(argument[0] % 32), value, argument[1] % 11);
            at += 2 + sizeof value;
        } else if (command == set_text) {
            size_t length = 0;
            while (at + 2 + length < size && argument[1 + length] != 0)
                ++length;
            char* text = (char*)calloc(length + 1, 1);
            memcpy(text, argument + 1, length);
            panel_set_text(panel, (panel_name_t)(argument[0] % 32), text);
            free(text);
            at += 2 + length;
        } else {
            panel_receive(panel, data[at]);
        }
    }
    free(panel);
    return 0;
}
