// Shows a voltage, switches the board's LED, and counts touches.
//
// In this folder, make the driver, and put the screens on the display from a PC:
//     idisp config compile layout.json --driver panel.c
//     idisp config deploy layout.json -p /dev/ttyACM0
//
// Then wire the display's ext port to Serial. The display works at 3.3 V, so an Uno's TX needs a level shifter.
#include "panel.h"

static panel_t panel;
static int32_t count = 0;

void setup() {
    pinMode(LED_BUILTIN, OUTPUT);
    Serial.begin(115200);
    panel_init(&panel);
}

void loop() {
    while (Serial.available() > 0)
        panel_receive(&panel, Serial.read());

    panel_event_t event;
    while (panel_next_event(&panel, &event)) {
        if (event.name == PANEL_LED)
            digitalWrite(LED_BUILTIN, event.value ? HIGH : LOW);
        if (event.name == PANEL_ADD)
            ++count;
        if (event.name == PANEL_NEW_COUNT)
            count = event.value;
    }

    const int32_t millivolts = analogRead(A0) * 5000L / 1024;
    panel_set_number(&panel, PANEL_VOLTS, millivolts, 3);
    panel_set_number(&panel, PANEL_TREND, millivolts, 3);
    panel_set_number(&panel, PANEL_COUNT, count, 0);

    int byte;
    while (Serial.availableForWrite() > 0 && (byte = panel_transmit(&panel, millis())) >= 0)
        Serial.write(byte);
}
