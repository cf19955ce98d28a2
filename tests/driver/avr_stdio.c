/* Gives the player its standard input and output on an AVR, and ends the emulation when it returns. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdio.h>

static int put_byte(char byte, FILE* stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)byte;
    return 0;
}

static int get_byte(FILE* stream) {
    (void)stream;
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}

__attribute__((constructor)) static void start(void) {
    UCSR0B = _BV(RXEN0) | _BV(TXEN0);
    fdevopen(put_byte, get_byte);
}

__attribute__((destructor)) static void stop(void) {
    cli();
    sleep_enable();
    sleep_cpu();
}
