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
#define USES_LATIN_1 0
#define USES_UNICODE 0
#define USES_LINES 1
#define USES_MAPS 1
#define USES_OTHERS 1
#define USES_LIMITS 1
#define USES_STEPPERS 1

typedef uint64_t digit_string;
enum { map_count = 2, longest_map_result = 8 };
enum { most_decimals = 18, no_value_words = 0, letters = 0 };

extern const uint8_t texts[];
extern const struct format formats[];
extern const struct scale scales[];
extern const struct map maps[];
extern const text_at map_results[];
extern const struct limits all_limits[];
extern const struct stepper steppers[];
