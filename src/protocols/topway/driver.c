#include "panel.h"

#include "exchange.h"
#include "keys.h"

/* ---- TOPWAY's frames. A project can turn acknowledgements off, so a write is confirmed by reading it back. */

enum code {
    code_handshake = 0x30,
    code_current_page = 0x32,
    code_write_16 = 0x3D,
    code_write_string = 0x42,
    code_write_32 = 0x44,
    code_write_64 = 0x48,
    code_write_graph = 0x4D,
    code_backlight = 0x5F,
    code_show_page = 0x70,
    code_position_released = 0x72,
    code_position_pressed = 0x73,
    code_variable_entered = 0x77,
    code_key_released = 0x78,
    code_key_pressed = 0x79
};

enum { frame_head = 0xAA, tail_size = 4, address_size = 4 };
/* In place of a size: the data is a string, which ends at a NUL. */
enum { up_to_nul = 0xFF };
#define FRAME_TAIL UINT32_C(0xCC33C33C)

/* The code for reading a variable is one more. */
static uint8_t write_code_of(const struct place* variable) {
    if (variable->kind == kind_text)
        return code_write_string;
    if (variable->size == 2)
        return code_write_16;
    return variable->size == 4 ? code_write_32 : code_write_64;
}

/* The code of the question that follows a write, and reads the value back. Graphs and the backlight cannot be read, but
 * the reply to a handshake shows that the display is there. */
static uint8_t question_for(const struct place* place) {
    if (place->kind == kind_graph || place->kind == kind_brightness || place->kind == kind_probe)
        return code_handshake;
    return (uint8_t)(place->kind == kind_page ? code_current_page : write_code_of(place) + 1);
}

static void put_head(struct writer* out, uint8_t code) {
    put(out, frame_head);
    put(out, code);
}

static void put_question(struct writer* out, const struct place* place) {
    const uint8_t question = question_for(place);
    put_head(out, question);
    if (question != code_handshake && question != code_current_page)
        put_bits(out, place->address, address_size);
    put_bits(out, FRAME_TAIL, tail_size);
}

static void put_tail_and_question(struct writer* out, const struct place* place) {
    put_bits(out, FRAME_TAIL, tail_size);
    put_question(out, place);
}

/* A graph is longer than the buffer, so it takes several steps, of which only the last has a reply. */
static bool write_graph_step(panel_t* panel, const struct place* graph, struct writer* out) {
    enum { room_for_the_end = 12 };
    if (panel->points_sent == graph->points)
        return false;
    if (panel->points_sent == 0) {
        put_head(out, code_write_graph);
        put_bits(out, graph->address, address_size);
        put_bits(out, graph->points, 2);
    }
    for (; panel->points_sent < graph->points && out->length + room_for_the_end <= out->room; ++panel->points_sent) {
        const uint16_t point = point_at(panel, graph, panel->points_sent);
        put_bits(out, panel->places[panel->current].is_blank ? gap_of(graph) : point, 2);
    }
    if (panel->points_sent == graph->points)
        put_tail_and_question(out, graph);
    else
        panel->until_timeout = 0;
    return true;
}

static bool write_step(panel_t* panel, const struct place* place, struct writer* out) {
    const uint8_t* bytes = &panel->memory[place->memory];
    if (USES_GRAPHS && place->kind == kind_graph)
        return write_graph_step(panel, place, out);
    if (panel->step > 0)
        return false;
    if (place->kind == kind_probe) {
        put_question(out, place);
        return true;
    }
    if (place->kind == kind_brightness) {
        put_head(out, code_backlight);
        const uint8_t percent = bytes[1];
        put(out, (uint8_t)((percent * 0x3F + 50) / 100));
    } else {
        put_head(out, place->kind == kind_page ? (uint8_t)code_show_page : write_code_of(place));
        if (place->kind != kind_page)
            put_bits(out, place->address, address_size);
        for (uint8_t i = 0; i < panel->places[panel->current].length; ++i)
            put(out, bytes[i]);
        if (place->kind == kind_text)
            put(out, 0);
    }
    put_tail_and_question(out, place);
    return true;
}

/* A TOPWAY's events do not depend on its page. */
static void lose_track_of_page(panel_t* panel) {
    (void)panel;
}

/* How many bytes the variable at an address has. 0 if no variable can be there. */
static uint8_t variable_size_at(const uint8_t* address) {
    const variable_bits region = bits_at(address, 2);
    if (region <= 1)
        return up_to_nul;
    if (region == 2)
        return 4;
    if (region == 3)
        return 8;
    return region == 8 ? 2 : 0;
}

/* How many bytes of data a frame has. 0 if the display sends no frames with this code. */
static uint8_t data_size_for(uint8_t code) {
    switch (code) {
    case code_handshake:
    case code_write_string + 1:
        return up_to_nul;
    case code_current_page:
    case code_write_16 + 1:
        return 2;
    case code_key_pressed:
    case code_key_released:
        return 3;
    case code_write_32 + 1:
    case code_position_pressed:
    case code_position_released:
        return 4;
    case code_write_64 + 1:
        return 8;
    default:
        return 0;
    }
}

/* Nothing is escaped, so a frame ends where its code says, whatever its data holds. */
static int match_frame(const uint8_t* bytes, uint8_t count) {
    if (bytes[0] != frame_head)
        return noise;
    const bool has_address = count > 1 && bytes[1] == code_variable_entered;
    int end = has_address ? 2 + address_size : 2;
    if (count < end)
        return incomplete;
    uint8_t size = has_address ? variable_size_at(&bytes[2]) : data_size_for(bytes[1]);
    if (size == 0)
        return noise;
    if (size == up_to_nul) {
        while (end < count && bytes[end] != 0)
            ++end;
        size = 1; /* the NUL */
    }
    end += size;
    if (count < end + tail_size)
        return incomplete;
    return bits_at(&bytes[end], tail_size) == FRAME_TAIL ? end + tail_size : noise;
}

static void handle_entry(panel_t* panel, const uint8_t* data, uint8_t size) {
    const bool is_text = variable_size_at(data) == up_to_nul;
    const uint32_t address = (uint32_t)bits_at(data, address_size);
    const uint8_t index =
        is_text ? find_place(address, kind_text, kind_text) : find_place(address, kind_signed, kind_color);
    const uint8_t count = (uint8_t)(size - address_size);
    if (index == panel_place_count)
        count_unknown_touch(panel);
    else if (is_text)
        report_text(panel, index, data + address_size, count, 1);
    else
        report_number(panel, index, bits_at(data + address_size, count));
}

static void handle_reply(panel_t* panel, uint8_t code, const uint8_t* data, uint8_t size) {
    struct place place;
    load_current(panel, &place);
    if (!awaits_reply(panel) || code != question_for(&place))
        return;
    const uint8_t length = panel->places[panel->current].length;
    const int nul_size = place.kind == kind_text ? 1 : 0;
    bool is_equal = size == length + nul_size;
    for (uint8_t i = 0; is_equal && i < length; ++i)
        is_equal = data[i] == panel->memory[place.memory + i];
    finish_step(panel, is_equal || code == code_handshake);
}

static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length) {
    const uint8_t code = frame[1];
    const uint8_t size = (uint8_t)(length - 2 - tail_size);
    if (code == code_key_pressed || code == code_key_released)
        report_key(panel, find_place((uint32_t)bits_at(frame + 2, 3), kind_key, kind_key), code == code_key_pressed);
    else if (code == code_variable_entered)
        handle_entry(panel, frame + 2, size);
    else
        handle_reply(panel, code, frame + 2, size);
}
