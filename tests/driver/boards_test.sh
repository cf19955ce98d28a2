#!/usr/bin/env bash
# Drivers on microcontrollers. scripts/boards.sh installs the cross compilers and runs this.
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/../shell/lib.sh"

here=$root/tests/driver
strict=(-Wall -Wextra -Wconversion -pedantic -Werror -Os)
uno=(-mmcu=atmega328p -Os)

build_emulator() { gcc -O2 "$here/avr.c" -lsimavr -o avr; }

test_every_driver_compiles_cleanly_as_c_and_as_cpp() {
    local file compiler
    for file in intelligent topway winstar nextion nextion_uno dwin; do
        idisp config compile -q "$here/$file.json" --driver panel.c
        for compiler in "avr-gcc -mmcu=atmega328p" "arm-none-eabi-gcc -ffreestanding -mthumb -mcpu=cortex-m"{0,4}; do
            $compiler -std=c++11 -xc++ "${strict[@]}" -c panel.c
            $compiler -std=c99 "${strict[@]}" -c panel.c
        done
        # It has no variables of its own, and calls nothing but what the compiler itself may ask for.
        same "$(arm-none-eabi-nm panel.o | grep -E ' [BbDdCU] ' | grep -vE ' U (__aeabi_u?[il]div(mod)?|memcpy|memset)$' || true)" ""
    done
}

# fits_an_uno FILE FLASH RAM
fits_an_uno() {
    local text data zeroed
    idisp config compile -q "$here/$1" --driver panel.c
    printf '%s\n' '#include "panel.h"' 'panel_t panel;' 'int main(void) { panel_init(&panel); }' >main.c
    avr-gcc "${uno[@]}" main.c panel.c -o program
    read -r text data zeroed _ < <(avr-size program | tail -n 1)
    echo "$1 on an ATmega328P: $((text + data)) bytes of flash, $((data + zeroed)) of RAM"
    test $((text + data)) -le "$2"
    test $((data + zeroed)) -le "$3"
}

test_a_panel_with_every_common_type_fits_an_uno() { fits_an_uno uno.json 10240 512; }
test_five_names_on_a_nextion_fit_an_uno() { fits_an_uno nextion_uno.json 8192 400; }

test_the_sketch_runs_on_an_uno() {
    local arduino=/usr/share/arduino/hardware/arduino/avr layout=(--layout layout.json) key
    # Debian's core takes DECIMAL_DIG from <float.h>, where its compiler has it only for C.
    local flags=("${uno[@]}" -DF_CPU=16000000L -DARDUINO=10807 -DDECIMAL_DIG=__DECIMAL_DIG__ -ffunction-sections
        -I"$arduino/cores/arduino" -I"$arduino/variants/standard")
    cp "$root"/examples/arduino/* .
    idisp config compile -q --strict layout.json --driver panel.c
    avr-gcc -std=gnu11 "${flags[@]}" -w -c "$arduino"/cores/arduino/*.c panel.c
    avr-g++ -std=gnu++11 -fno-exceptions "${flags[@]}" -w -c "$arduino"/cores/arduino/*.cpp
    avr-g++ -std=gnu++11 -fno-exceptions "${flags[@]}" -Wall -Werror -include Arduino.h -xc++ -c arduino.ino
    avr-gcc "${uno[@]}" -Wl,--gc-sections ./*.o -o sketch
    build_emulator

    simulator s --firmware 2022-05
    idisp config deploy -q layout.json
    # shellcheck disable=SC2094
    ./avr atmega328p sketch <"$IDISP_EXT_PORT" >"$IDISP_EXT_PORT" 2>log &
    shows() { idisp sim expect text "$1" "$2" "${layout[@]}" --timeout 120; }
    shows count 0
    idisp sim touch add "${layout[@]}"
    shows count 1
    idisp sim touch led "${layout[@]}"
    shows led on
    idisp sim touch to_keypad "${layout[@]}"
    for key in 6 5 5 3 5 enter; do idisp sim touch new_count.$key "${layout[@]}"; done
    shows new_count 65535
    idisp sim touch to_home "${layout[@]}"
    idisp sim touch add "${layout[@]}"
    shows count 65536
    shows led on
}

# The same tests as on this computer, but with an int of 16 bits. The player needs more RAM than an Uno has.
test_the_unit_tests_pass_on_an_avr() {
    build_emulator
    export IDISP_TEST_LAYOUTS=4 here folder=$PWD
    export IDISP_TEST_PLAYER='avr-gcc -mmcu=atmega1284p -Os -I. panel.c "$1" "$here/avr_stdio.c" -o player &&
        "$folder/avr" atmega1284p player 2>log'
    expect 0 "$build/tests/idisp_tests" --test-suite=driver || fail "$(cat out)"
}

run_tests
