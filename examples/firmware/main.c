/* A boiler that heats a made-up tank of water up to the temperature on its dial. */
#include "board.h"
#include "panel.h"

static panel_t panel;
static bool is_heating;
static int32_t goal = 70;
static int32_t tenths = 215;

static void handle(const panel_event_t* event) {
    if (event->name == PANEL_START || event->name == PANEL_STOP)
        is_heating = event->name == PANEL_START;
    if (event->name == PANEL_DIAL)
        goal = 30 + event->value / 2;
}

int main(void) {
    board_start();
    panel_init(&panel);
    for (uint32_t measured_at = board_millis();;) {
        panel_event_t event;
        int byte;
        while ((byte = board_read()) >= 0)
            panel_receive(&panel, (uint8_t)byte);
        while (panel_next_event(&panel, &event))
            handle(&event);

        if (board_millis() - measured_at >= 1000) {
            measured_at += 1000;
            tenths += is_heating && tenths < 10 * goal ? 5 : 0;
        }
        panel_set_number(&panel, PANEL_TEMP, tenths, 1);
        panel_set_number(&panel, PANEL_GOAL, goal, 0);
        panel_set_text(&panel, PANEL_STATUS, is_heating ? "Heating" : "Off");

        while ((byte = panel_transmit(&panel, board_millis())) >= 0)
            board_write((uint8_t)byte);
    }
}
