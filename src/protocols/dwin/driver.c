#include "panel.h"

#include "crc.h"
#include "curves.h"
#include "witness.h"

/* ---- DWIN's frames. Some firmware acknowledges nothing, so a write is confirmed by reading it back. A touch is
 * reported just as a read is answered, so the read starts one word in front of the variable, where no touch of it can
 * start.
 *
 * A key's address has its number in the upper half, and a graph's is its channel. */

/* These are all the system's words that are written or read. Others start updates, or erase the flash. */
enum word {
    word_page = 0x0014,
    word_set_brightness = 0x0082,
    word_set_page = 0x0084,
    word_clear_curves = 0x0301,
    word_add_points = 0x0310,
    first_variable = 0x1000
};

enum { first_mark = 0x5A, second_mark = 0xA5, write_command = 0x82, read_command = 0x83 };
/* Where things are in a frame. In a read and its reply, the data starts with the count of words. */
enum { length_at = 2, command_at = 3, address_at = 4, data_at = 6, crc_size = has_crc ? 2 : 0 };

/* Returns where the frame starts. */
static uint8_t start_frame(struct writer* out, uint8_t command, uint16_t address) {
    const uint8_t start = out->length;
    put(out, first_mark);
    put(out, second_mark);
    put(out, 0); /* the length, once it is known */
    put(out, command);
    put_bits(out, address, 2);
    return start;
}

static void end_frame(struct writer* out, uint8_t start) {
    if (has_crc)
        put_crc(out, (uint8_t)(start + command_at));
    out->bytes[start + length_at] = (uint8_t)(out->length - start - command_at);
}

static void put_read(struct writer* out, uint16_t address, uint8_t words) {
    const uint8_t start = start_frame(out, read_command, address);
    put(out, words);
    end_frame(out, start);
}

static void put_read_back(struct writer* out, const struct place* variable, uint8_t size) {
    put_read(out, (uint16_t)(variable->address - 1), (uint8_t)(1 + (size + 1) / 2));
}

/* A text ends with FF FF or with its field. One byte is too little for the mark, and so gets a space. */
static void put_field(struct writer* out, const uint8_t* text, uint8_t length, uint8_t field) {
    for (uint8_t at = 0; at < length; ++at)
        put(out, (uint8_t)(at > 0 && text[at] == 0xFF && text[at - 1] == 0xFF ? '?' : text[at]));
    uint8_t left = (uint8_t)(field - length);
    if (left > 0 && length > 0 && text[length - 1] == 0xFF) { /* which would become a part of the mark */
        put(out, ' ');
        --left;
    }
    if (left == 1)
        put(out, ' ');
    else if (left > 1)
        put_many(out, 0xFF, 2);
}

/* The first step clears the curve, and each further one adds a block. The display takes one in each of its cycles. */
static bool write_graph_step(panel_t* panel, const struct place* graph, struct writer* out) {
    enum { most_points = 32, longest_cycle = 50 };
    const uint8_t channel = (uint8_t)graph->address;
    if (panel->step == 0) {
        skip_first_gaps(panel, graph);
        start_frame(out, write_command, (uint16_t)(word_clear_curves + 2 * channel));
        put_bits(out, 0, 2);
    } else {
        const uint8_t count = points_in_block(panel, graph, most_points);
        if (count == 0 || panel->has_failed)
            return false;
        panel->pause = longest_cycle;
        start_frame(out, write_command, word_add_points);
        put_bits(out, UINT32_C(0x5AA50100), 4); /* one block follows */
        put(out, channel);
        put(out, count);
        for (uint8_t i = 0; i < count; ++i)
            put_bits(out, point_at(panel, graph, panel->points_sent++), 2);
    }
    end_frame(out, 0);
    put_read(out, word_page, 1);
    return true;
}

static bool can_witness(panel_t* panel, uint8_t index) {
    (void)panel;
    return kind_of(index) != kind_text;
}

/* It asks for the page, and then for a variable. */
static bool write_probe_step(panel_t* panel, struct writer* out) {
    struct place witness;
    if (panel->step == 0) {
        put_read(out, word_page, 1);
        return true;
    }
    if (panel->step > 1 || panel->has_failed)
        return false;
    choose_witness(panel);
    if (panel->witness == panel_place_count)
        return false;
    load_place(&witness, panel->witness);
    put_read_back(out, &witness, witness.size);
    return true;
}

static bool write_step(panel_t* panel, const struct place* place, struct writer* out) {
    const uint8_t* bytes = &panel->memory[place->memory];
    if (place->kind == kind_probe)
        return write_probe_step(panel, out);
    if (USES_GRAPHS && place->kind == kind_graph)
        return write_graph_step(panel, place, out);
    if (panel->step > 0)
        return false;
    if (place->kind == kind_brightness) { /* a second byte would set the brightness in standby */
        start_frame(out, write_command, word_set_brightness);
        put(out, bytes[1]);
    } else if (place->kind == kind_page) {
        start_frame(out, write_command, word_set_page);
        put_bits(out, 0x5A01, 2);
        put_bits(out, bits_at(bytes, 2), 2);
    } else {
        start_frame(out, write_command, (uint16_t)place->address);
        if (USES_TEXTS && place->kind == kind_text)
            put_field(out, bytes, state_of(panel, panel->current)->length, place->field);
        else
            put_bits(out, bits_at(bytes, place->size), place->size);
    }
    const uint8_t size = (uint8_t)(out->length - data_at);
    end_frame(out, 0);
    if (place->kind == kind_brightness || place->kind == kind_page)
        put_read(out, word_page, 1);
    else
        put_read_back(out, place, size);
    return true;
}

/* A DWIN's events do not depend on its page. */
static void lose_track_of_page(panel_t* panel) {
    (void)panel;
}

/* An OK is of no use here, and passes as noise. */
static int match_frame(const uint8_t* bytes, uint8_t count) {
    if (bytes[0] != first_mark || (count > 1 && bytes[1] != second_mark))
        return noise;
    if (count > command_at && bytes[command_at] != read_command)
        return noise;
    if (count <= data_at)
        return incomplete;
    const int length = command_at + bytes[length_at];
    if (bytes[data_at] == 0 || length != data_at + 1 + 2 * bytes[data_at] + crc_size)
        return noise;
    if (count < length)
        return incomplete;
    return !has_crc || crc_of(bytes + command_at, bytes[length_at]) == 0 ? length : (int)noise;
}

static bool are_equal(const uint8_t* first, const uint8_t* second, int count) {
    for (; count > 0; --count)
        if (*first++ != *second++)
            return false;
    return true;
}

/* A page that we have asked for gives no event, also if it comes only after its read-back. */
static void handle_page(panel_t* panel, uint16_t page) {
    const bool is_ours = !panel->is_probing && kind_of(panel->current) == kind_page;
    const uint16_t wanted = (uint16_t)bits_at(&panel->message[data_at + 2], 2);
    if (page != panel->page && panel->page_is_known && !is_ours)
        add_event(panel, find_place(0, kind_page, kind_page), page, 0);
    panel->page = page;
    panel->page_is_known = !is_ours || page == wanted;
    finish_step(panel, panel->page_is_known);
}

static void handle_reply(panel_t* panel, uint16_t address, const uint8_t* data) {
    struct place witness;
    const uint8_t* variable = data + 2;
    if (address == word_page) {
        handle_page(panel, (uint16_t)bits_at(data, 2));
    } else if (panel->is_probing) {
        load_place(&witness, panel->witness);
        hear_witness(panel, are_equal(variable, &panel->memory[witness.memory], witness.size),
                     sum_of(variable, witness.size));
        finish_step(panel, true);
    } else {
        const int size = command_at + panel->message[length_at] - data_at - crc_size;
        finish_step(panel, are_equal(variable, &panel->message[data_at], size));
    }
}

/* What has more than one word and fits no name may be a late reply, and is passed over. */
static void handle_touch(panel_t* panel, uint16_t address, uint8_t* data, uint8_t size) {
    const uint32_t key_address = (uint32_t)bits_at(data, 2) << 16 | address;
    const bool may_be_key = size == 2 && (place_address)key_address == key_address;
    const uint8_t key =
        may_be_key ? find_place((place_address)key_address, kind_key, kind_key) : (uint8_t)panel_place_count;
    const uint8_t text = find_place(address, kind_text, kind_text);
    const uint8_t number = find_place(address, kind_signed, kind_color);
    if (key < panel_place_count) {
        if (!press_key(panel, key, true))
            add_event(panel, key, 0, 0);
    } else if (USES_TEXTS && text < panel_place_count && size <= FLASH_BYTE(&places[text].field) + 3) {
        uint8_t length = 0;
        while (length < size && length < FLASH_BYTE(&places[text].field) &&
               (data[length] != 0xFF || (length + 1 < size && data[length + 1] != 0xFF)))
            ++length;
        report_text(panel, text, data, length, 1);
    } else if (number < panel_place_count && size == FLASH_BYTE(&places[number].size)) {
        report_number(panel, number, bits_at(data, size));
    } else if (size == 2) {
        count_unknown_touch(panel);
    }
}

/* Each message ends with a read, whose reply repeats its address and its count. */
static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length) {
    enum { repeated = 3 };
    const uint16_t address = (uint16_t)bits_at(&frame[address_at], 2);
    uint8_t* data = &frame[data_at + 1];
    if (awaits_reply(panel) &&
        are_equal(&frame[address_at], &panel->message[panel->message_length - crc_size - repeated], repeated))
        handle_reply(panel, address, data);
    else if (address >= first_variable)
        handle_touch(panel, address, data, (uint8_t)(length - data_at - 1 - crc_size));
}
