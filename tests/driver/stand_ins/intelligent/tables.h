/* A stand-in with which the engine compiles by itself. In a driver, idisp writes the layout's own in its place. */
#pragma once

#define SCREEN_COUNT 2
#define PASSING_ID 9999U

#include "rows.h"

#define USES_ROWS 1
#define USES_URGENT 1
#define USES_LADDERS 1
#define USES_NUMBERS 1
#define USES_BARS 1
#define USES_CHARTS 1
#define USES_TOGGLES 1
#define USES_KEYPADS 1
#define USES_SLIDERS 1
#define USES_GROOVES 1

enum { control_count = 2, adjusted_count = 2 };

extern const struct place places[];
extern const struct look looks[];
extern const struct ladder ladders[];
extern const struct control controls[];
extern const struct slider sliders[];
extern const struct keypad keypads[];
extern const struct adjusted all_adjusted[];
