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
    kind_probe /* No row has it. */
};

enum place_flag { flag_placeholder = 1, flag_only_states = 2 };
