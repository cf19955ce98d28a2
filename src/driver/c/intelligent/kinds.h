/* ---- The kinds of place and of key. idisp's generator includes this too. */
#pragma once

enum place_kind {
    kind_label,
    kind_keypad,
    kind_looks,
    kind_toggle,
    kind_number,
    kind_bar,
    kind_upright_bar,
    kind_chart
};

enum place_flag {
    flag_urgent = 1,
    flag_row = 2,
    flag_any_word = 4 /* It has no placeholder, and shows a word such as "unknown" as it is. */
};

/* A digit's key is its character. */
enum key {
    key_point = '.',
    key_erase = '<',
    key_enter = '=',
    key_flip = '!',
    key_step = '+',
    key_slide = '~',
    key_end = '|'
};

enum { no_name = 0xFF };
/* The bytes of `memory` for a number that buttons adjust. It is at least `room_for_a_number`. */
enum { room_for_adjusted = 24 };
