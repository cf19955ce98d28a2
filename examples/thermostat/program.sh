#!/bin/sh
# The program behind the thermostat: it reads events, and prints texts.
set -eu

set_goal() { # in tenths of a degree
    goal=$(($1 < 160 ? 160 : $1 > 260 ? 260 : $1))
    echo "goal $((goal / 10)).$((goal % 10))°C"
    echo "power $(((goal - 205) * 4))"
}

# In place of these fixed values, a real thermostat prints its sensors' for as long as it runs.
printf '%s\n' "temp 21.5°C" "humidity 46%" "outside -3.0°C" "clock $(date +%H:%M)" "lock_state Locked"
set_goal 220

while read -r name value; do
    case $name in
    warmer) set_goal $((goal + 5)) ;;
    cooler) set_goal $((goal - 5)) ;;
    dial) set_goal "$(echo "$value" | LC_ALL=C awk '{ print int($1 * 2 + 0.5) * 5 }')" ;;
    away) set_goal 160 ;;
    sleep) set_goal 180 ;;
    cosy) set_goal 220 ;;
    pin) if [ "$value" = 1234 ]; then echo "lock_state Open"; else echo "lock_state Wrong"; fi ;;
    esac
done
