#!/bin/sh
# Deploys the boiler panel to the simulator, sets a label, presses a button and prints its event.
# Usage: demo.sh [SCREENSHOT]
set -eu
screenshot=${1:-boiler.png}
LAYOUT="$(dirname "$0")/layout.json"
export LAYOUT

# shellcheck disable=SC2016
idisp sim --firmware 2022-05 --screenshot "$screenshot" -- sh -ec '
    idisp config deploy "$LAYOUT"
    idisp send text temp "61.5°C" --layout "$LAYOUT"
    idisp send text status "Heating to 70°C" --layout "$LAYOUT"
    idisp sim touch --wait 80 275 &
    idisp monitor --layout "$LAYOUT" --count 1 --timeout 30 --json
    wait
'
echo "The screen is in $screenshot"
