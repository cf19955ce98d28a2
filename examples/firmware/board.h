/* All that the firmware needs of its board. board_pc.c has it for a PC; write these four for your own. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_start(void);
uint32_t board_millis(void);
/* -1 if no byte has come. */
int board_read(void);
void board_write(uint8_t byte);

#endif
