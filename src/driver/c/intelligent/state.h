#pragma once

/* What one live object, or one row of a label, is to show. */
struct panel_place {
    panel_age_t fresh_for;
    bool is_just_set;
    uint8_t look;
    uint8_t length; /* Of its bytes in `memory`. */
    bool is_number;
    uint8_t lane;
    uint8_t liveliness; /* How often it has changed lately. */
    uint8_t seconds_since_sent;
};

struct panel_touch {
    uint16_t id;
    uint8_t type;
    uint8_t value;
};

enum { panel_touch_slots = 8, panel_longest_message = 127, panel_lane_count = 5 };

typedef struct {
    /* How many touches have come from objects that this driver does not know, up to 255. If it is above 0, the display
     * has newer screens than this program was built for. You may read it, and set it to 0. */
    uint8_t unknown_touches;

    /* Only panel_receive writes these, and `touches`. */
    volatile uint8_t touches_added;
    struct panel_touch arriving;
    uint16_t digits; /* The number that is arriving. */
    uint8_t matched; /* The position in `touch_line` that the next byte has to match. */
    bool has_digits;

    volatile uint8_t touches_taken;
    bool has_time;
    bool has_lost_touches; /* Since the last entry on a keypad, which may therefore lack a digit. */
    uint8_t screen;
    uint8_t seconds;
    uint8_t message_length;
    uint8_t message_sent;
    uint8_t passed_over[panel_lane_count];
    uint16_t interval;
    /* The milliseconds that are left: */
    uint16_t until_free;        /* Until the next message may go. */
    uint16_t until_answer;      /* Until an urgent message or an answer to a touch may go, which is sooner. */
    uint16_t display_busy;      /* Until the display has handled its touches. */
    uint16_t until_answers_end; /* Until a change no longer counts as an answer to the last touch. */
    uint16_t passing_screens;   /* Until a change of screen no longer belongs to the last touch. */
    uint16_t until_entry_ends;  /* Until what has been typed on a keypad is forgotten. */
    uint16_t until_second;      /* Until the next second begins. */
    uint32_t time;

    volatile struct panel_touch touches[panel_touch_slots];
    struct panel_events events;
    struct panel_place places[panel_place_count];
    uint8_t turns[panel_place_count]; /* The places, with the one that has waited longest first. */
#if panel_mean_count > 0
    struct panel_mean means[panel_mean_count];
#endif
    uint8_t memory[panel_memory_size];
    uint8_t message[panel_longest_message];
} panel_t;
