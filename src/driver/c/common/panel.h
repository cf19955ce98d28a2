/* A driver for one display, made by `idisp config compile --driver`. Edit the layout, not this file.
 *
 * It needs a UART, a clock in milliseconds, and a display that has its screens already. It never waits, and
 * keeps everything in one variable:
 *
 *     static panel_t panel;
 *
 *     void setup(void) { panel_init(&panel); }
 *     void on_uart_byte(uint8_t byte) { panel_receive(&panel, byte); }
 *
 *     void loop(void) {
 *         panel_event_t event;
 *         int byte;
 *         while (panel_next_event(&panel, &event)) { ... }
 *         panel_set_number(&panel, name, 215, 1);
 *         while (uart_has_room() && (byte = panel_transmit(&panel, millis())) >= 0)
 *             uart_write(byte);
 *     }
 *
 * Only panel_receive may be called from an interrupt. Call the others from one place, such as the main loop. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "names.h"

/* A touch. Its number is `value` with `decimals` digits behind the point, so 165 and 1 are 16.5. The list of names
 * above says what each one gives. */
typedef struct {
    panel_name_t name;
    int32_t value;
    uint8_t decimals;
    uint8_t digits; /* How many were typed on a keypad, which tells the code 0123 from 123. */
} panel_event_t;

/* The rest of the types are the driver's own. */

enum { panel_most_events = 8 };

struct panel_events {
    panel_event_t waiting[panel_most_events];
    uint8_t first;
    uint8_t count;
};

/* The values that make up the newest point of a chart. Their sum is mean * count + rest. */
struct panel_mean {
    int32_t mean;
    int32_t rest;
    int32_t count;
    uint32_t age;
};

#include "state.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Call it before the others, and before the UART's interrupt is turned on. */
void panel_init(panel_t* panel);

/* Give it every byte from the display. */
void panel_receive(panel_t* panel, uint8_t byte);

/* Takes the oldest touch, or returns false. If more than eight are left waiting, some are lost. */
bool panel_next_event(panel_t* panel, panel_event_t* event);

/* These two set a value. Call them as often as you like: only the newest is sent, and it is sent again whenever the
 * display may have lost it. They return false if it cannot be shown, and the display then shows that it has none.
 *
 * A text is UTF-8, and is copied. It may be a number or the name of a state. An empty one means no value. */
bool panel_set_text(panel_t* panel, panel_name_t name, const char* text);
/* 215 with 1 decimal is 21.5. There may be up to 9 decimals. */
bool panel_set_number(panel_t* panel, panel_name_t name, int32_t value, uint8_t decimals);

/* The next byte for the display, or -1 if there is nothing to send now. Call it often, even if you set nothing.
 * `now` is in milliseconds, may start anywhere, and may wrap round. */
int panel_transmit(panel_t* panel, uint32_t now);

/* The time from one message to the next, in milliseconds. For an Intelligent Display it is 1600 at first, which
 * suits a board that is a quarter slower than usual; `idisp doctor` measures yours. For the others it is 0. */
void panel_set_interval(panel_t* panel, uint16_t interval);

#ifdef __cplusplus
}
#endif
