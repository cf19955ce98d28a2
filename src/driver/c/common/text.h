/* ---- Reading texts, and writing bytes into a limited space. */
#pragma once

#include <stdbool.h>

#include "common_tables.h"

struct span {
    const char* start;
    const char* end;
};

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool is_blank(char character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

/* The first separator in the text, or else its NUL. */
static const char* end_of(const char* text, char separator) {
    while (*text != 0 && *text != separator)
        ++text;
    return text;
}

static struct span trimmed(const char* start, const char* end) {
    struct span text;
    while (start < end && is_blank(*start))
        ++start;
    while (start < end && is_blank(end[-1]))
        --end;
    text.start = start;
    text.end = end;
    return text;
}

NOT_INLINED static struct span trimmed_text(const char* text) {
    return trimmed(text, end_of(text, 0));
}

static uint8_t stored_byte(text_at at) {
    return FLASH_BYTE(&texts[at]);
}

/* The meaning of the text in a list of words, in any letter case, or 0. */
static uint8_t find_word(text_at list, struct span text) {
    uint8_t length;
    while ((length = stored_byte(list++)) != 0) {
        bool is_equal = text.end - text.start == length;
        for (uint8_t i = 0; is_equal && i < length; ++i) {
            const char letter = text.start[i];
            const int lower = letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
            is_equal = (uint8_t)lower == stored_byte((text_at)(list + i));
        }
        list = (text_at)(list + length);
        if (is_equal)
            return stored_byte(list);
        ++list;
    }
    return 0;
}

/* The same for the names of states, where 2.000 is also 2. */
static uint8_t find_state(text_at list, struct span text) {
    const uint8_t state = find_word(list, text);
    if (state != 0)
        return state;
    while (text.end > text.start)
        if (*--text.end != '0')
            break;
    return *text.end == '.' ? find_word(list, text) : 0;
}

static bool means_no_value(struct span text) {
    return text.start == text.end || find_word(no_value_words, text) != 0;
}

/* The meaning of the word * in a list, which stands for any other text that has a value. 0 if it has none. */
static uint8_t find_other(text_at list) {
    return USES_OTHERS ? find_word(list, trimmed_text("*")) : 0;
}

struct writer {
    uint8_t* bytes;
    uint8_t room;
    uint8_t length;
    uint8_t longest_line; /* Unless it is 0, a longer line keeps just one more byte, which shows that it was longer. */
    uint8_t column;
    bool has_failed;
    bool has_changed; /* Whether a byte differs from what was there. */
};

static void start_writing(struct writer* out, uint8_t* bytes, uint8_t room) {
    out->bytes = bytes;
    out->room = room;
    out->length = 0;
    out->longest_line = 0;
    out->column = 0;
    out->has_failed = false;
    out->has_changed = false;
}

NOT_INLINED static void replace_byte(struct writer* out, uint8_t at, uint8_t byte) {
    if (out->bytes[at] != byte)
        out->has_changed = true;
    out->bytes[at] = byte;
}

static void put(struct writer* out, uint8_t byte) {
    if (!USES_LINES || byte == '\n')
        out->column = 0;
    else if (out->longest_line != 0 && out->column + (byte == ' ') > out->longest_line)
        return;
    else
        ++out->column;
    if (out->length < out->room)
        replace_byte(out, out->length++, byte);
    else
        out->has_failed = true;
}

/* Nothing, if the count is negative. */
static void put_many(struct writer* out, uint8_t byte, int count) {
    for (; count > 0; --count)
        put(out, byte);
}

static void put_stored(struct writer* out, text_at text) {
    for (uint8_t left = stored_byte(text); left > 0; --left)
        put(out, stored_byte(++text));
}

/* What `take_character` returns in place of a character. 0x80 is free for this, as it is a control code. */
enum { not_utf8 = 0, beyond_16_bits = 0x80 };

/* Takes one character off the front of a text that ends in a NUL. */
static uint16_t take_character(const char** text) {
    const uint8_t first = (uint8_t)(**text);
    ++*text;
    if (first < 0x80)
        return first;
    if (first < 0xC2 || first > 0xF4)
        return not_utf8;
    uint8_t following = 1;
    if (first >= 0xE0)
        following = first >= 0xF0 ? 3 : 2;
    uint16_t code = (uint16_t)(first & (0x3F >> following));
    for (; following > 0; --following) {
        const uint8_t next = (uint8_t)(**text);
        if ((next & 0xC0) != 0x80)
            return not_utf8;
        code = (uint16_t)(code << 6 | (next & 0x3F));
        ++*text;
    }
    if (first >= 0xF0)
        return beyond_16_bits;
    return code <= beyond_16_bits ? (uint16_t)not_utf8 : code;
}

/* Writes the display's bytes for a character beyond ASCII. `letters` is a list of runs of consecutive characters. Each
 * run has its count, the code of its first character, how many bytes each has on the display, and those bytes. A 0
 * among them means that the display lacks the character. False if it does. */
static bool put_letter(struct writer* out, uint16_t code) {
    text_at at = letters;
    uint8_t count;
    while ((count = stored_byte(at++)) != 0) {
        const uint8_t high = stored_byte(at++);
        const uint8_t low = stored_byte(at++);
        const uint8_t size = stored_byte(at++);
        const uint16_t index = (uint16_t)(code - ((unsigned)high << 8 | low));
        if (index >= count) {
            at = (text_at)(at + (unsigned)count * size);
            continue;
        }
        at = (text_at)(at + (unsigned)index * size);
        const uint8_t first = stored_byte(at);
        /* A raised 3 behind a 10 must not read 103. */
        const bool joins_a_number =
            is_digit((char)first) && out->length > 0 && is_digit((char)out->bytes[out->length - 1]);
        if (first == 0 || joins_a_number)
            return false;
        for (uint8_t left = size; left > 0; --left)
            put(out, stored_byte(at++));
        return true;
    }
    return false;
}

/* Writes UTF-8 in the display's characters, with ? for those that it lacks. Emoji are dropped, with the spaces that
 * only set them apart. */
static void put_text(struct writer* out, const char* text) {
    bool follows_emoji = false;
    while (*text != 0 && !out->has_failed) {
        const char* start = text;
        const uint16_t code = take_character(&text);
        const bool follows_space = out->length == 0 || out->bytes[out->length - 1] == ' ';
        if (code == '\r' && *text == '\n')
            continue;
        if (code == not_utf8 || code == '\r') {
            put(out, '?');
        } else if (USES_UNICODE) {
            while (start < text)
                put(out, (uint8_t)*start++);
        } else if (code == beyond_16_bits) {
            follows_emoji = true;
        } else if (USES_LATIN_1 && code >= 0x80) {
            put(out, (uint8_t)(code <= 0xFF ? code : '?'));
        } else if (code >= 0x80) {
            if (!put_letter(out, code))
                put(out, '?');
        } else if (code != ' ' || !follows_emoji || !follows_space) {
            put(out, (uint8_t)(code == '\t' ? ' ' : code));
            follows_emoji = false;
        }
    }
    while (follows_emoji && out->length > 0 && out->bytes[out->length - 1] == ' ')
        --out->length;
}
