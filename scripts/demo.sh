#!/usr/bin/env bash
# Installs what is missing, builds idisp, and drives the boiler panel on the simulator.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

build build idisp
PATH="$PWD/build:$PATH" examples/boiler/demo.sh build/demo.png
