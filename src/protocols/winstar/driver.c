#include "panel.h"

#include "crc.h"
#include "exchange.h"

/* ---- WINSTAR's frames: a letter, the length, a code, the data and a CRC. Each command has a reply. */

enum code { code_value = 0x03, code_buffer = 0x05, code_brightness = 0x06, code_page = 0x08, code_state = 0x20 };
enum event_code { event_page = 1, event_text = 2, event_value = 3 };
enum { before_data = 3, crc_size = 2, state_config = 0, state_display = 1 };

/* Turns a number from the display's byte order to the high byte first, or back. */
static void reorder(uint8_t* bytes, uint8_t size) {
    for (uint8_t i = 0; !is_big_endian && i < size / 2; ++i) {
        const uint8_t first = bytes[i];
        bytes[i] = bytes[size - 1 - i];
        bytes[size - 1 - i] = first;
    }
}

static void put_field(struct writer* out, uint32_t number, uint8_t size) {
    put_bits(out, number, size);
    reorder(&out->bytes[out->length - size], size);
}

/* The text is not checked here, since `put_text` has only let through whole UTF-8 characters. */
static void put_utf16(struct writer* out, const uint8_t* text, uint8_t length) {
    const uint8_t* end = text + length;
    while (text < end) {
        uint32_t code = *text++;
        if (code >= 0xC0)
            code &= code >= 0xF0 ? 0x07U : code >= 0xE0 ? 0x0FU : 0x1FU;
        while (text < end && (*text & 0xC0) == 0x80)
            code = code << 6 | (*text++ & 0x3FU);
        if (code > 0xFFFF) {
            put_field(out, 0xD800 + ((code - 0x10000) >> 10), 2);
            code = 0xDC00 + (code & 0x3FF);
        }
        put_field(out, code, 2);
    }
}

/* A page takes three steps: config mode, the page, and display mode. The last is sent whatever has happened. */
static uint8_t code_for(const struct place* place, uint8_t step) {
    if (place->kind == kind_page)
        return step == 1 ? code_page : code_state;
    if (place->kind == kind_probe)
        return code_state;
    if (place->kind == kind_brightness)
        return code_brightness;
    return place->kind == kind_text ? code_buffer : code_value;
}

static bool write_step(panel_t* panel, const struct place* place, struct writer* out) {
    const uint8_t* bytes = &panel->memory[place->memory];
    const uint8_t code = code_for(place, panel->step);
    if (panel->step >= (place->kind == kind_page ? 3 : 1))
        return false;
    put(out, 'S');
    put(out, 0); /* the length, once it is known */
    put(out, code);
    if (code == code_state) {
        put(out, place->kind == kind_page && panel->step == 0 ? state_config : state_display);
    } else if (code == code_page || code == code_brightness) {
        put(out, bytes[1]);
    } else {
        put_field(out, place->address >> 16, 2);
        put_field(out, place->address & 0xFFFF, 2);
        if (USES_TEXTS && code == code_buffer)
            put_utf16(out, bytes, panel->places[panel->current].length);
        else
            put_field(out, (uint32_t)bits_at(bytes, 4), 4);
    }
    out->bytes[1] = (uint8_t)(out->length + crc_size);
    put_crc(out, 0);
    return true;
}

/* The page cannot be asked for, so it is made known by setting it. */
static void lose_track_of_page(panel_t* panel) {
    const uint8_t index = find_place(0, kind_page, kind_page);
    panel->page_is_known = false;
    if (!panel->places[index].has_value)
        panel_set_number(panel, (panel_name_t)index, panel->page, 0);
    note_value(&panel->places[index], true);
}

static void note_page(panel_t* panel, uint16_t page) {
    panel->page = page;
    panel->page_is_known = true;
    for (uint8_t index = 0; index < panel_place_count; ++index)
        panel->places[index].until_repeat = 0;
}

/* Judges a frame by its first three bytes. Otherwise noise that looks like the start of a long frame would hold up the
 * frames behind it. */
static bool is_plausible(const uint8_t* frame) {
    const int data_size = frame[1] - before_data - crc_size;
    if (frame[0] == 'R')
        return data_size >= 1 && (frame[2] <= code_page || frame[2] == code_state);
    if (frame[2] == event_text)
        return data_size >= 2;
    return (frame[2] == event_page && data_size == 2) || (frame[2] == event_value && data_size == 6);
}

static int match_frame(const uint8_t* bytes, uint8_t count) {
    if (bytes[0] != 'R' && bytes[0] != 'E')
        return noise;
    if (count < before_data)
        return incomplete;
    if (!is_plausible(bytes))
        return noise;
    if (count < bytes[1])
        return incomplete;
    return crc_of(bytes, bytes[1]) == 0 ? bytes[1] : (int)noise;
}

/* What the display has refused is not sent again. */
static void handle_reply(panel_t* panel, uint8_t code, uint8_t error) {
    struct place place;
    load_current(panel, &place);
    if (!awaits_reply(panel) || code != code_for(&place, panel->step))
        return;
    if (error != 0 && !panel->is_probing && !panel->places[panel->current].is_waiting)
        forget_value(&panel->places[panel->current]);
    if (error == 0 && code == code_page)
        note_page(panel, panel->message[before_data]);
    finish_step(panel, true);
}

static void handle_page(panel_t* panel, uint16_t page) {
    note_page(panel, page);
    add_event(panel, find_place(0, kind_page, kind_page), page, 0);
}

/* The address of the object that an event is from, which names only its number on the current page. False if the page
 * is not known, and several pages have a name for that number. */
static bool find_address(const panel_t* panel, uint16_t object, uint32_t* address) {
    uint8_t pages = 0;
    *address = (uint32_t)panel->page << 16 | object;
    for (uint8_t index = 0; index < panel_place_count && !panel->page_is_known; ++index) {
        struct place place;
        LOAD(place, places[index]);
        const bool is_an_object = place.kind != kind_page && place.kind != kind_brightness;
        if (is_an_object && (uint16_t)place.address == object && (pages == 0 || place.address != *address)) {
            *address = place.address;
            ++pages;
        }
    }
    return pages <= 1;
}

static void handle_entry(panel_t* panel, uint8_t code, uint8_t* data, uint8_t size) {
    uint32_t address;
    if (!find_address(panel, (uint16_t)bits_at(data, 2), &address))
        return;
    uint8_t index =
        code == event_text ? find_place(address, kind_text, kind_text) : find_place(address, kind_signed, kind_color);
    if (index == panel_place_count)
        index = find_place(address, kind_key, kind_key);
    if (index == panel_place_count) {
        count_unknown_touch(panel);
        return;
    }
    const uint8_t field_size = code == event_text ? 2 : 4;
    const uint8_t count = (uint8_t)((size - 2) / field_size);
    data += 2;
    for (uint8_t at = 0; at < count * field_size; at = (uint8_t)(at + field_size))
        reorder(&data[at], field_size);
    if (code == event_text)
        report_text(panel, index, data, count, field_size);
    else
        report_number(panel, index, bits_at(data, field_size));
}

static void handle_frame(panel_t* panel, uint8_t* frame, uint8_t length) {
    uint8_t* data = frame + before_data;
    if (frame[0] == 'R') {
        handle_reply(panel, frame[2], data[0]);
        return;
    }
    reorder(data, 2);
    if (frame[2] == event_page)
        handle_page(panel, (uint16_t)bits_at(data, 2));
    else
        handle_entry(panel, frame[2], data, (uint8_t)(length - before_data - crc_size));
}
