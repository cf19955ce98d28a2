/* Usage: avr PROCESSOR PROGRAM. Runs an AVR program in simavr at 16 MHz, with its first UART on standard input and
 * output, until it goes to sleep for good. */
#define _DEFAULT_SOURCE
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int output;
static bool has_room = true;

static void on_byte(avr_irq_t* irq, uint32_t value, void* unused) {
    const uint8_t byte = (uint8_t)value;
    (void)irq;
    (void)unused;
    if (write(output, &byte, 1) != 1)
        exit(EXIT_FAILURE);
}

static void on_room(avr_irq_t* irq, uint32_t value, void* is_free) {
    (void)irq;
    (void)value;
    has_room = is_free != NULL;
}

static avr_irq_t* uart_line(avr_t* avr, int line) {
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), line);
}

static void pass_input(avr_t* avr) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    uint8_t byte = 0;
    while (has_room && poll(&input, 1, 0) == 1 && read(STDIN_FILENO, &byte, 1) == 1)
        avr_raise_irq(uart_line(avr, UART_IRQ_INPUT), byte);
}

int main(int count, char** arguments) {
    static elf_firmware_t program;
    output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* where simavr prints its own messages */
    avr_t* avr = count == 3 ? avr_make_mcu_by_name(arguments[1]) : NULL;
    if (!avr || elf_read_firmware(arguments[2], &program) != 0)
        return EXIT_FAILURE;
    program.frequency = 16000000;
    avr_init(avr);
    avr_load_firmware(avr, &program);

    uint32_t no_echo_and_no_pauses = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_echo_and_no_pauses);
    avr_irq_register_notify(uart_line(avr, UART_IRQ_OUTPUT), on_byte, NULL);
    avr_irq_register_notify(uart_line(avr, UART_IRQ_OUT_XON), on_room, avr);
    avr_irq_register_notify(uart_line(avr, UART_IRQ_OUT_XOFF), on_room, NULL);

    has_room = false; /* until the program has turned its UART on */
    for (unsigned long step = 0;; ++step) {
        const int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed)
            return state == cpu_Done ? EXIT_SUCCESS : EXIT_FAILURE;
        if (step % 4096 == 0)
            pass_input(avr);
    }
}
