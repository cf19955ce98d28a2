/* ---- Graphs that scroll. They are cleared, and then get the points behind their first gaps. */
#pragma once

#include "exchange.h"

/* Call it at the start of the exchange. */
static void skip_first_gaps(panel_t* panel, const struct place* graph) {
    const bool is_blank = panel->places[panel->current].is_blank;
    while (panel->points_sent < graph->points &&
           (is_blank || point_at(panel, graph, panel->points_sent) == gap_of(graph)))
        ++panel->points_sent;
}

/* How many points the next block has. */
static uint8_t points_in_block(const panel_t* panel, const struct place* graph, uint8_t most) {
    const uint16_t left = (uint16_t)(graph->points - panel->points_sent);
    return (uint8_t)(left < most ? left : most);
}
