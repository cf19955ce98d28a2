/* A stand-in with which the engine compiles by itself. In a driver, idisp writes the layout's own in its place. */
#pragma once

#include <stdint.h>

typedef uint32_t place_address;

#include "rows.h"

#define USES_FLOATS 1
#define USES_COLORS 1
#define USES_GRAPHS 1
#define USES_BITS 1
#define USES_STATES 1

enum { highest_page = 255, is_big_endian = 0, has_crc = 1 };

extern const struct place places[];
extern const text_at state_bytes[];
