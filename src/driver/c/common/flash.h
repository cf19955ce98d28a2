/* ---- Tables in flash. An AVR copies them into RAM unless they are marked, and has its own way to read them. */
#pragma once

#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
/* With so few registers, keeping things out of loops costs more flash than it saves. */
#pragma GCC optimize("no-move-loop-invariants")
#define IN_FLASH PROGMEM
#define FLASH_BYTE(address) pgm_read_byte(address)
#define FLASH_WORD(address) pgm_read_word(address)
#define NOT_INLINED __attribute__((noinline)) /* where its compiler would waste flash on copies */
#else
#define IN_FLASH
#define FLASH_BYTE(address) (*(address))
#define FLASH_WORD(address) (*(address))
#define NOT_INLINED
#endif

static void copy_from_flash(void* to, const void* from, uint8_t size) {
    uint8_t* target = (uint8_t*)to;
    const uint8_t* source = (const uint8_t*)from;
    for (; size > 0; --size)
        *target++ = FLASH_BYTE(source++);
}

#define LOAD(variable, row) copy_from_flash(&(variable), &(row), (uint8_t)sizeof(variable))
