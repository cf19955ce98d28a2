#!/bin/sh
# The program behind the thermostat. Deploy layout.json, then: run.sh [MONITOR OPTIONS]
# The monitor owns the port. It calls this script back for each event, and sends the lines that it prints.
set -eu

set_goal() { # in tenths of a degree
    goal=$(($1 < 160 ? 160 : $1 > 260 ? 260 : $1))
    echo "$goal" >"$THERMOSTAT/goal"
    echo "goal $((goal / 10)).$((goal % 10))°C"
    echo "power $(((goal - 205) * 4))"
}

set_pin() {
    printf %s "$1" >"$THERMOSTAT/pin"
    echo "pin $(echo "$1" | sed 's/./•/g')"
}

if [ -n "${IDISP_EVENT_TYPE-}" ]; then
    case "${IDISP_EVENT_NAME-}" in
    warmer) set_goal $(($(cat "$THERMOSTAT/goal") + 5)) ;;
    cooler) set_goal $(($(cat "$THERMOSTAT/goal") - 5)) ;;
    dial) set_goal "$(LC_ALL=C awk 'BEGIN { print int(ENVIRON["IDISP_EVENT_SCALED"] * 2 + 0.5) * 5 }')" ;;
    away) set_goal 160 ;;
    sleep) set_goal 180 ;;
    cosy) set_goal 220 ;;
    key_*) set_pin "$(printf %.4s "$(cat "$THERMOSTAT/pin")${IDISP_EVENT_NAME#key_}")" ;;
    erase) set_pin "$(sed 's/.$//' "$THERMOSTAT/pin")" ;;
    enter)
        if [ "$(cat "$THERMOSTAT/pin")" = 1234 ]; then echo "pin Open"; else echo "pin Wrong"; fi
        : >"$THERMOSTAT/pin"
        ;;
    esac
    exit 0
fi

THERMOSTAT=$(mktemp -d)
trap 'rm -r "$THERMOSTAT"' EXIT
trap exit INT TERM
export THERMOSTAT THERMOSTAT_SCRIPT="$0"
# In place of these fixed values, a real thermostat pipes in its sensors for as long as it runs.
# shellcheck disable=SC2016
{
    printf '%s\n' "temp 21.5°C" "humidity 46%" "outside -3.0°C" "clock $(date +%H:%M)"
    set_goal 220
    set_pin ""
} | idisp monitor --layout "$(dirname "$0")/layout.json" --texts --latest --exec 'sh "$THERMOSTAT_SCRIPT"' "$@"
