/* Prints the message that an external processor sends to set the boiler panel's temperature. */
#include "panel_ids.h"

#include <stdio.h>

int main(void) {
    printf("s%d %s\r", IDISP_ID_TEMP, "21.5\xF8" "C");
    return 0;
}
