/* A stand-in for what idisp adds to the names of a driver for a file of names. */
#pragma once

#include "../names.h"

enum { panel_ring_size = 128, panel_longest_frame = 140, panel_longest_message = 112 };
