/* A stand-in with which the engine compiles by itself. In a driver, idisp writes the layout's own in its place. */
#pragma once

typedef enum { PANEL_FIRST, PANEL_SECOND } panel_name_t;

typedef uint32_t panel_age_t;
#define panel_mean_count 1
enum { panel_place_count = 2, panel_memory_size = 80, panel_text_room = 40 };
