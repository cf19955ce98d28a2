#pragma once

/* What one of the display's variables is to hold. */
struct panel_place {
    bool is_just_set;
    bool has_value;
    bool is_waiting; /* To be sent. */
    bool is_blank;   /* It shows no value. A graph keeps its points meanwhile. */
    uint8_t entry;   /* An `entry_state`, for a display that has to be asked what the user has entered. */
    uint8_t length;  /* Of its bytes in `memory`, unless it is a graph. */
    uint8_t failures;
    uint16_t until_repeat;
    panel_age_t fresh_for;
};

/* The small members come first, as an AVR reaches the first 64 bytes with less code. */
typedef struct {
    /* How many touches have had no name here, or a value that could not be read, up to 255. If it is above 0, the
     * display's project may be newer than this program. You may read it, and set it to 0. */
    uint8_t unknown_touches;

    volatile uint8_t bytes_added; /* Only panel_receive writes this, and `ring`. */
    volatile bool has_overflowed; /* panel_receive sets it, and takes no more bytes until it is cleared. */
    volatile uint8_t bytes_taken;
    bool has_time;
    bool is_exchanging;
    bool is_probing; /* This exchange sends no value, and only asks whether the display is as it was. */
    bool page_is_known;
    bool has_failed; /* In an earlier step of this exchange. */
    uint8_t current; /* The place of the last exchange. */
    uint8_t step;
    uint8_t witness;     /* The place that a probe reads back. */
    uint8_t odd_sum;     /* Of what it has read last time, or 0 if that was as expected. */
    bool is_confirmed;   /* The value of this exchange has been read back. */
    uint8_t reply_sum;   /* Of the last reply in this exchange. */
    uint8_t pages_heard; /* In this exchange. */
    uint8_t marker;      /* The number that the display prints at the end of this exchange. */
    uint8_t pause;       /* The milliseconds until this step is sent. */
    uint8_t pressed_key; /* Its place plus one, or 0. */
    uint8_t frame_length;
    uint8_t message_length;
    uint8_t message_sent;
    uint16_t points_sent;
    uint16_t page; /* The last one that was known to be shown. */
    uint16_t interval;
    /* The milliseconds that are left: */
    uint16_t until_free;       /* Until the next exchange may start. */
    uint16_t until_probe;      /* Until the next probe. */
    uint16_t until_timeout;    /* For the reply to this step. */
    uint16_t until_frame_ends; /* Until a frame that is not complete is given up. */
    uint32_t time;

    struct panel_events events;
    struct panel_place places[panel_place_count];
#if panel_mean_count > 0
    struct panel_mean means[panel_mean_count];
#endif
    uint8_t memory[panel_memory_size];
    uint8_t frame[panel_longest_frame];
    uint8_t message[panel_longest_message];
    volatile uint8_t ring[panel_ring_size];

    /* The text that the user entered last. Characters beyond ASCII are question marks. You may read it. */
    char entered_text[panel_text_room + 1];
} panel_t;
