#include "panel.h"

#include "curves.h"
#include "keys.h"
#include "witness.h"

/* ---- Nextion's commands. A reply does not say what it answers, and one that fails may have none. So a write is read
 * back, and each exchange ends with a question for the page and with a marker that the display is told to print.
 *
 * A place's address is its page and its id. */

enum code {
    code_success = 0x01,
    code_overflow = 0x24, /* Those below it are errors. */
    code_touch = 0x65,
    code_page = 0x66,
    code_position = 0x67,
    code_position_in_sleep = 0x68,
    code_text = 0x70,
    code_number = 0x71,
    code_awake = 0x87,
    code_ready = 0x88,
    code_named_switch = 0x90, /* This and the next three are ESPHome's. */
    code_named_number = 0x91,
    code_named_text = 0x92,
    code_named_binary = 0x93,
    code_marker = 0xF0,
    code_points_taken = 0xFD,
    code_points_awaited = 0xFE
};

enum entry_state { never_entered, entered_before, to_be_read };
enum { terminator_size = 3, time_to_load_a_page = 1500 };

/* The words of commands, each with a NUL. A semicolon stands for the terminator. */
static const char words[] IN_FLASH = "get \0page \0dim\0sendme;printh F0 0\0 FF FF FF;\0cle \0addt ";
enum word {
    word_get = 0,
    word_page = 5,
    word_dim = 11,
    word_sendme = 15,
    word_end = 34,
    word_cle = 45,
    word_addt = 50
};

static void put_terminator(struct writer* out) {
    put_many(out, 0xFF, terminator_size);
}

static void put_word(struct writer* out, uint8_t at) {
    uint8_t letter;
    while ((letter = (uint8_t)FLASH_BYTE(&words[at++])) != 0) {
        if (letter == ';')
            put_terminator(out);
        else
            put(out, letter);
    }
}

static void put_whole(struct writer* out, int32_t value) {
    struct decimal number;
    make_decimal(&number, value, 0);
    put_number(out, &number, 0);
}

NOT_INLINED static void put_variable(struct writer* out, uint8_t index) {
    if (kind_of(index) == kind_brightness)
        put_word(out, word_dim);
    else
        put_stored(out, FLASH_WORD(&places[index].wire_name));
}

NOT_INLINED static bool is_on_page(const panel_t* panel, uint8_t index) {
    return FLASH_BYTE(&places[index].page) == (uint8_t)panel->page;
}

static bool has_id(uint8_t index) {
    return (FLASH_BYTE(&places[index].flags) & flag_has_id) != 0;
}

/* A text's byte as the display is to hold it. Three FF would end the command even within quotes, and so may three FE.
 */
static uint8_t safe_byte(const uint8_t* text, uint8_t at) {
    const uint8_t byte = text[at];
    const bool would_end = byte >= 0xFE && at >= 2 && text[at - 1] == byte && text[at - 2] == byte;
    return would_end || (byte < ' ' && byte != '\n') ? '?' : byte;
}

static void put_quoted(struct writer* out, const uint8_t* text, uint8_t length) {
    put(out, '"');
    for (uint8_t at = 0; at < length; ++at) {
        const uint8_t byte = safe_byte(text, at);
        if (byte == '"' || byte == '\\' || byte == '\n')
            put(out, '\\');
        put(out, byte == '\n' ? 'r' : byte);
    }
    put(out, '"');
}

static void put_write(panel_t* panel, const struct place* place, struct writer* out) {
    const uint8_t* bytes = &panel->memory[place->memory];
    if (place->kind == kind_page) {
        put_word(out, word_page);
    } else {
        put_variable(out, panel->current);
        put(out, '=');
    }
    if (USES_TEXTS && place->kind == kind_text)
        put_quoted(out, bytes, state_of(panel, panel->current)->length);
    else
        put_whole(out, (int32_t)bits_at(bytes, place->size));
    put_terminator(out);
}

static void put_end_of_exchange(panel_t* panel, struct writer* out) {
    panel->marker = (uint8_t)((panel->marker + 1) & 7);
    put_word(out, word_sendme);
    put(out, (uint8_t)('0' + panel->marker));
    put_word(out, word_end);
    panel->until_timeout = time_to_load_a_page;
}

/* A waveform is known only by its id, which another page may have too. So each block of points takes three steps: the
 * page is checked, the block is announced, and it is sent. */
static bool write_graph_step(panel_t* panel, const struct place* graph, struct writer* out) {
    enum { most_points = 32 };
    const uint8_t phase = panel->step % 3;
    if (panel->step == 0)
        skip_first_gaps(panel, graph);
    const uint8_t count = points_in_block(panel, graph, most_points);
    if (phase == 0) {
        if (panel->step > 0 && (count == 0 || panel->has_failed))
            return false;
        put_end_of_exchange(panel, out);
    } else if (phase == 1) {
        if (!panel->page_is_known || !is_on_page(panel, panel->current))
            return false;
        if (panel->step == 1) {
            put_word(out, word_cle);
            put_stored(out, graph->wire_name);
            put_terminator(out);
        }
        if (count == 0) {
            panel->until_timeout = 0;
            return true;
        }
        put_word(out, word_addt);
        put_stored(out, graph->wire_name);
        put(out, ',');
        put_whole(out, count);
        put_terminator(out);
    } else { /* after a failure, zeros end the wait that the display may be in, and are no command otherwise */
        for (uint8_t i = 0; i < count; ++i)
            put(out, (uint8_t)(panel->has_failed ? 0 : point_at(panel, graph, panel->points_sent++)));
        if (panel->has_failed)
            put_terminator(out);
        if (panel->has_failed || count == 0)
            panel->until_timeout = 0;
    }
    return true;
}

/* A finger that rests on a slider must not look like a page that has been loaded again. */
static bool can_witness(panel_t* panel, uint8_t index) {
    return is_on_page(panel, index) && !has_id(index) && state_of(panel, index)->entry == never_entered;
}

/* What the user has entered comes first. */
NOT_INLINED static void choose_place_to_read(panel_t* panel) {
    choose_witness(panel);
    for (uint8_t index = 0; index < panel_place_count; ++index) {
        if (panel->places[index].entry == to_be_read) {
            panel->witness = index;
            panel->until_probe = 0;
        }
    }
}

/* The place whose value this exchange reads. `panel_place_count` if there is none. */
static uint8_t place_being_read(const panel_t* panel) {
    return panel->is_probing ? panel->witness : panel->current;
}

/* The steps are the write, the question for the value, and the end. A probe asks twice for an entry, in place of the
 * write. */
static bool write_step(panel_t* panel, const struct place* place, struct writer* out) {
    if (panel->step == 0) {
        panel->is_confirmed = false;
        panel->reply_sum = 0;
        if (panel->is_probing)
            choose_place_to_read(panel);
    }
    if (USES_GRAPHS && place->kind == kind_graph)
        return write_graph_step(panel, place, out);
    if (panel->step >= 2) {
        if (panel->step == 2)
            put_end_of_exchange(panel, out);
        return panel->step == 2;
    }
    const uint8_t index = place_being_read(panel);
    panel->until_timeout = 0;
    if (index == panel_place_count)
        return true;
    const bool is_entered = state_of(panel, index)->entry == to_be_read;
    if (panel->step == 0 && !panel->is_probing) {
        if (is_entered) /* the entry will be its value */
            return false;
        put_write(panel, place, out);
    } else if (kind_of(index) != kind_page && (panel->step == 1 || is_entered)) {
        put_word(out, word_get);
        put_variable(out, index);
        put_terminator(out);
    }
    return true;
}

/* For an entry that cannot be read any more. */
NOT_INLINED static void give_up_entry(panel_t* panel, struct panel_place* state) {
    if (state->entry != to_be_read)
        return;
    state->entry = entered_before;
    state->is_waiting = state->has_value;
    count_unknown_touch(panel);
}

static void lose_track_of_page(panel_t* panel) {
    panel->page_is_known = false;
    for (uint8_t index = 0; index < panel_place_count; ++index)
        give_up_entry(panel, state_of(panel, index));
}

/* For a frame whose terminator starts at `end`. */
static int ending_at(const uint8_t* bytes, uint8_t count, uint8_t end) {
    for (uint8_t at = end; at < end + terminator_size; ++at) {
        if (at >= count)
            return incomplete;
        if (bytes[at] != 0xFF)
            return noise;
    }
    return end + terminator_size;
}

/* Every touch has a byte that is none, so a stray letter in front of one cannot make it part of a text. */
static bool belongs_to_text(uint8_t byte) {
    return byte >= ' ' || byte == '\r' || byte == '\n';
}

/* Where the text that starts at `at` ends: at a terminator, or at a byte that no text has. */
static uint8_t end_of_text(const uint8_t* bytes, uint8_t count, uint8_t at) {
    while (ending_at(bytes, count, at) == noise && belongs_to_text(bytes[at]))
        ++at;
    return at;
}

static bool is_named(uint8_t code) {
    return code >= code_named_switch && code <= code_named_binary;
}

static int match_frame(const uint8_t* bytes, uint8_t count) {
    const uint8_t code = bytes[0];
    uint8_t end = 1;
    if (code == code_text) {
        end = end_of_text(bytes, count, 1);
    } else if (is_named(code)) {
        end = (uint8_t)(end_of_text(bytes, count, 1) + 1);
        if (code == code_named_text)
            end = end_of_text(bytes, count, end);
        if (end < count && code == code_named_text && bytes[end] != 0)
            return noise;
        end = (uint8_t)(end + (code == code_named_number ? 4 : 1));
    } else if (code == code_page || code == code_marker) {
        end = 2;
    } else if (code == code_touch) {
        end = 4;
    } else if (code == code_number) {
        end = 5;
    } else if (code == code_position || code == code_position_in_sleep) {
        if (count > 1 && bytes[1] > 7) /* no screen is that wide, so these are letters */
            return noise;
        end = 6;
    }
    return ending_at(bytes, count, end);
}

/* Numbers come with their low byte first. */
static void put_high_byte_first(uint8_t* number) {
    for (uint8_t at = 0; at < 2; ++at) {
        const uint8_t low = number[at];
        number[at] = number[3 - at];
        number[3 - at] = low;
    }
}

NOT_INLINED static bool is_as_written(panel_t* panel, uint8_t index, const uint8_t* frame, uint8_t length) {
    const uint8_t* wanted = &panel->memory[FLASH_WORD(&places[index].memory)];
    const uint8_t wanted_length = state_of(panel, index)->length;
    const bool is_text = frame[0] == code_text;
    uint8_t found = (uint8_t)(is_text ? 1 : 5 - wanted_length);
    for (uint8_t at = 0; at < wanted_length; ++at) { /* FF at a text's end is found in the terminator */
        if (is_text && frame[found] == '\r')
            ++found;
        if (found >= length - 1 || frame[found++] != (is_text ? safe_byte(wanted, at) : wanted[at]))
            return false;
    }
    return found >= length - terminator_size;
}

static void report_entry(panel_t* panel, uint8_t index, const uint8_t* value, uint8_t size) {
    state_of(panel, index)->entry = entered_before;
    if (USES_TEXTS && kind_of(index) == kind_text)
        report_text(panel, index, value, size, 1);
    else
        report_number(panel, index, bits_at(value, size));
}

static void handle_value(panel_t* panel, const uint8_t* frame, uint8_t length) {
    const uint8_t index = place_being_read(panel);
    if (index == panel_place_count || (frame[0] == code_text) != (kind_of(index) == kind_text))
        return;
    struct panel_place* state = state_of(panel, index);
    const bool is_equal = is_as_written(panel, index, frame, length);
    const uint8_t sum = sum_of(frame, length);
    if (!panel->is_probing) {
        panel->is_confirmed = is_equal;
        if (is_equal) /* a release meanwhile may have been written over */
            give_up_entry(panel, state);
    } else if (state->entry == to_be_read && sum == panel->reply_sum && panel->page_is_known) {
        report_entry(panel, index, frame + 1, (uint8_t)(length - 1 - terminator_size));
    } else if (state->entry != to_be_read) {
        hear_witness(panel, is_equal, sum);
    }
    panel->reply_sum = sum;
}

/* `kind_probe` if no place is being written. */
NOT_INLINED static uint8_t kind_being_written(const panel_t* panel) {
    return panel->is_exchanging && !panel->is_probing ? kind_of(panel->current) : (uint8_t)kind_probe;
}

/* A page's components go back to the project's values whenever it is loaded. */
static void handle_page(panel_t* panel, uint8_t page) {
    const bool is_another = page != (uint8_t)panel->page;
    const bool is_ours = kind_being_written(panel) == kind_page;
    const bool was_unasked = !panel->is_exchanging || ++panel->pages_heard > 1;
    if (is_another && panel->page_is_known && !is_ours)
        add_event(panel, find_place(0, kind_page, kind_page), page, 0);
    panel->page = page;
    if (!is_another && !is_ours && !was_unasked && panel->page_is_known)
        return;
    for (uint8_t index = 0; index < panel_place_count; ++index)
        if (is_on_page(panel, index))
            state_of(panel, index)->until_repeat = 0;
}

/* What is on another page may be local, and is sent again when that is shown. */
static void handle_marker(panel_t* panel) {
    const uint8_t kind = kind_being_written(panel);
    panel->page_is_known = panel->pages_heard > 0; /* a sleeping display may not tell it */
    panel->pages_heard = 0;
    bool has_worked = panel->is_confirmed || (USES_GRAPHS && kind == kind_graph) || !is_on_page(panel, panel->current);
    if (kind == kind_page)
        has_worked = (uint8_t)panel->page == panel->memory[FLASH_WORD(&places[panel->current].memory) + 1];
    if (panel->is_probing && panel->witness < panel_place_count) {
        struct panel_place* state = state_of(panel, panel->witness);
        if (state->entry == to_be_read && ++state->failures > most_failures)
            give_up_entry(panel, state);
    }
    finish_step(panel, has_worked);
}

/* A component with an id reports only its release, so its value has to be asked for. */
static void handle_touch(panel_t* panel, const uint8_t* frame) {
    const uint16_t address = (uint16_t)((unsigned)frame[1] << 8 | frame[2]);
    const uint8_t index = find_place(address, kind_signed, kind_text);
    if (frame[3] > 1)
        return;
    if (index == panel_place_count || !has_id(index)) {
        report_key(panel, find_place(address, kind_key, kind_key), frame[3] == 1);
        return;
    }
    struct panel_place* state = state_of(panel, index);
    state->until_repeat = time_to_repeat;
    state->failures = 0;
    if (frame[3] == 0) {
        state->entry = to_be_read;
        panel->until_probe = 0;
    }
}

/* Whether the name is that of the place, with or without its val or txt. Without its page, it must be on this one. */
static bool is_called(const panel_t* panel, uint8_t index, const uint8_t* name) {
    const uint8_t* text = &texts[FLASH_WORD(&places[index].wire_name)];
    const uint8_t* letter = name;
    bool may_lack_page = is_on_page(panel, index);
    for (uint8_t left = FLASH_BYTE(text++); left > 0; --left) {
        const uint8_t byte = FLASH_BYTE(text++);
        if (letter && *letter == 0 && byte == '.' && left == 4 && FLASH_BYTE(text) >= 't')
            return true;
        letter = letter && *letter == byte ? letter + 1 : 0;
        if (byte == '.' && may_lack_page && !letter)
            letter = name;
        if (byte == '.')
            may_lack_page = false;
    }
    return letter && *letter == 0;
}

static void handle_named(panel_t* panel, const uint8_t* frame, uint8_t length) {
    const uint8_t value_at = (uint8_t)(end_of_text(frame, length, 1) + 1);
    for (uint8_t index = 0; index < panel_place_count && frame[value_at - 1] == 0; ++index) {
        const uint8_t kind = kind_of(index);
        const bool is_of_its_kind = frame[0] == code_named_text ? kind == kind_text : kind <= kind_color;
        if (is_of_its_kind && is_called(panel, index, frame + 1)) {
            report_entry(panel, index, frame + value_at, (uint8_t)(length - value_at - terminator_size));
            return;
        }
    }
    count_unknown_touch(panel);
}

/* While a graph's block is announced or sent. */
static void handle_graph_reply(panel_t* panel, uint8_t code) {
    const uint8_t phase = panel->step % 3;
    if (phase == 0 || kind_being_written(panel) != kind_graph)
        return;
    if (code == (phase == 1 ? code_points_awaited : code_points_taken))
        finish_step(panel, true);
    else if (code < code_overflow && code != code_success)
        finish_step(panel, false);
}

static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length) {
    const uint8_t code = frame[0];
    const bool is_touch_behind_letter = frame[1] == code_touch && !panel->is_exchanging && panel->page_is_known;
    if (code == code_number && is_touch_behind_letter) { /* the project has printed a "q" */
        handle_touch(panel, frame + 1);
        return;
    }
    if (code == code_number || code == code_named_number)
        put_high_byte_first(frame + length - terminator_size - 4);
    if (code == code_touch) {
        handle_touch(panel, frame);
    } else if (code == code_page) {
        handle_page(panel, frame[1]);
    } else if (is_named(code)) {
        handle_named(panel, frame, length);
    } else if (code == code_ready || code == code_awake || code == code_overflow) {
        note_silence(panel);
    } else if ((code == code_number || code == code_text) && panel->is_exchanging) {
        handle_value(panel, frame, length);
    } else if (code == code_marker && frame[1] == panel->marker && awaits_reply(panel)) {
        handle_marker(panel);
    } else if (USES_GRAPHS && awaits_reply(panel)) {
        handle_graph_reply(panel, code);
    }
}
