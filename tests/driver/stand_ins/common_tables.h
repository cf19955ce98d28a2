/* A stand-in with which the engine compiles by itself. In a driver, idisp writes the layout's own in its place. */
#pragma once

#include "common_rows.h"

/* The engine asks with `if` and not with `#if`, so that all of it is always checked. The optimiser drops the rest. */
#define USES_TEXTS 1
#define USES_FORMATS 1
#define USES_PADDING 1
#define USES_SCALES 1
#define USES_MEANS 1
#define USES_STALE 1
#define USES_UNICODE 0

typedef uint64_t digit_string;
enum { most_decimals = 18, no_value_words = 0, letters = 0 };

extern const uint8_t texts[];
extern const struct format formats[];
extern const struct scale scales[];
