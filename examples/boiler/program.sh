#!/bin/sh
# The program behind the boiler's panel: it reads events, and prints texts.
set -eu

# In place of these fixed values, a real panel prints its sensor's for as long as it runs.
printf '%s\n' "temp 21.5°C" "status Off" "goal 60°C"

while read -r name value; do
    case $name in
    start) echo "status Heating" ;;
    stop) echo "status Off" ;;
    dial) echo "goal $((40 + value * 40 / 100))°C" ;;
    esac
done
