#!/usr/bin/env bash
# Installs the cross compilers and simavr, and tries generated drivers on an emulated AVR and for a Cortex-M.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need gcc gcc-avr avr-libc arduino-core-avr libsimavr-dev libelf-dev gcc-arm-none-eabi
build build all
bash tests/driver/boards_test.sh build "$@"
