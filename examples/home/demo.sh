#!/bin/sh
# Runs the home panel on the simulator, switches the hall's light on, prints the touches, and saves the first screen.
# Usage: demo.sh [SCREENSHOT]
set -eu
SCREENSHOT=${1:-home.png}
EXAMPLE=$(dirname "$0")
export SCREENSHOT EXAMPLE

# shellcheck disable=SC2016
idisp sim --firmware 2022-05 -- sh -ec '
    layout=$EXAMPLE/layout.json
    sim() { idisp sim "$@" --layout "$layout" --timeout 60; }

    sh "$EXAMPLE/run.sh" &
    panel=$!
    trap "kill $panel; wait" EXIT
    sim expect text temp 21.4

    sim touch to_lights
    sim expect text hall off
    sim touch hall
    sim expect text hall on
    sim touch to_home

    # idisp sends the values of that screen again, one at a time.
    sim expect text temp 21.4
    sim expect text trend 21.4
    sim expect text humidity 48
    sim expect text door off
    sim expect text door_text Closed
    idisp sim screenshot "$SCREENSHOT"
'
echo "The screen is in $SCREENSHOT"
