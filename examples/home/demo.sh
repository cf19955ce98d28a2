#!/bin/sh
# Runs the home panel on the simulator, turns the heating up and a light on, prints the touches, and saves the first
# screen.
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
    sim expect text goal 21.0

    sim touch warmer
    sim expect text goal 21.5
    sim touch to_lights
    sim expect text stairs off
    sim touch stairs
    sim expect text stairs on
    sim touch to_home

    # idisp sends the values of that screen again, one at a time.
    sim expect text temp 20.4
    sim expect text goal 21.5
    sim expect text lock on
    sim expect text bolt Locked
    sim expect text link "No broker"
    idisp sim expect text time "$(date +%H:%M)" --layout "$layout" 2>/dev/null ||
        sim expect text time "$(date +%H:%M)" # the minute has just changed
    idisp sim screenshot "$SCREENSHOT"
'
echo "The screen is in $SCREENSHOT"
