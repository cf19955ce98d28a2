/* A PC in place of a board. Its UART is the port in IDISP_EXT_PORT, which `idisp sim` sets. */
#define _DEFAULT_SOURCE
#include "board.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static int port = -1;

static void stop(const char* why) {
    fprintf(stderr, "firmware: %s\n", why);
    exit(EXIT_FAILURE);
}

void board_start(void) {
    const char* name = getenv("IDISP_EXT_PORT");
    struct termios settings;
    port = name ? open(name, O_RDWR | O_NOCTTY) : -1;
    if (port < 0 || tcgetattr(port, &settings) != 0)
        stop("set IDISP_EXT_PORT to the display's ext port");
    cfmakeraw(&settings);
    cfsetspeed(&settings, B115200);
    settings.c_cc[VMIN] = 0;
    settings.c_cc[VTIME] = 1; /* a read waits a tenth of a second, so that the loop does not take a whole core */
    tcsetattr(port, TCSANOW, &settings);
}

uint32_t board_millis(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint32_t)now.tv_sec * 1000 + (uint32_t)(now.tv_nsec / 1000000);
}

int board_read(void) {
    uint8_t byte = 0;
    return read(port, &byte, 1) == 1 ? byte : -1;
}

void board_write(uint8_t byte) {
    if (write(port, &byte, 1) != 1)
        stop("the port has gone");
}
