#pragma once

/* What one of the display's variables is to hold. */
struct panel_place {
    uint32_t fresh_for;
    bool is_just_set;
    bool has_value;
    bool is_waiting; /* To be sent. */
    bool is_blank;   /* It shows no value. A graph keeps its points meanwhile. */
    uint8_t length;  /* Of its bytes in `memory`, unless it is a graph. */
    uint8_t failures;
    uint16_t until_repeat;
};

enum { panel_ring_size = 128, panel_longest_frame = 140 };

typedef struct {
    /* The text that the user entered last. Characters beyond ASCII are question marks. You may read it. */
    char entered_text[panel_text_room + 1];

    /* How many touches have had no name here, up to 255. If it is above 0, the display's project may be newer than this
     * program. You may read it, and set it to 0. */
    uint8_t unknown_touches;

    /* Only panel_receive writes these. */
    volatile uint8_t ring[panel_ring_size];
    volatile uint8_t bytes_added;

    volatile bool has_overflowed; /* panel_receive sets it, and takes no more bytes until it is cleared. */
    volatile uint8_t bytes_taken;
    bool has_time;
    bool is_exchanging;
    bool is_probing; /* This exchange sends no value, and only asks whether the display is there. */
    bool page_is_known;
    bool has_failed; /* In an earlier step of this exchange. */
    uint8_t current; /* The place of the last exchange. */
    uint8_t step;
    uint8_t pressed_key; /* Its place plus one, or 0. */
    uint8_t frame_length;
    uint8_t message_length;
    uint8_t message_sent;
    uint16_t points_sent;
    uint16_t page; /* The last one that was known to be shown, if events do not tell it. */
    uint16_t interval;
    /* The milliseconds that are left: */
    uint16_t until_free;       /* Until the next exchange may start. */
    uint16_t until_probe;      /* Until the line has been idle for so long that a reset could be missed. */
    uint16_t until_timeout;    /* For the reply to this step. */
    uint16_t until_frame_ends; /* Until a frame that is not complete is given up. */
    uint32_t time;

    struct panel_events events;
    struct panel_place places[panel_place_count];
    struct panel_mean means[panel_mean_count];
    uint8_t memory[panel_memory_size];
    uint8_t frame[panel_longest_frame];
    uint8_t message[2 * panel_text_room + 32];
} panel_t;
