/* ---- The kinds of place. idisp's generator includes this too. */
#pragma once

/* Those up to `kind_brightness` are numbers, which are kept in `memory` with their high byte first. */
enum place_kind {
    kind_signed,
    kind_unsigned,
    kind_float,
    kind_color,
    kind_page,
    kind_brightness,
    kind_text,
    kind_graph,
    kind_key,
    kind_bit,  /* It is never sent itself, but changes a place that has `flag_bits`. */
    kind_probe /* No row has it. */
};

enum place_flag {
    flag_placeholder = 1, /* For a bit: it is on while it has no value. */
    flag_only_states = 2,
    flag_bits = 4,     /* It has no name, but its bits have. Behind its bytes are those that the display last had. */
    flag_scrolls = 8,  /* For a graph: its points have no sign, and the gaps in front of the first are not sent. */
    flag_clamped = 16, /* For a graph: a number that does not fit becomes the nearest that does. */
    flag_has_id = 32   /* For a variable: only its release is reported, by its page and its id. */
};
