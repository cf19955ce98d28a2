#!/bin/sh
# The boiler panel's external processor. Deploy layout.json, then: run.sh [MONITOR OPTIONS]
# The monitor owns the port. It calls this script back for each event, and sends the lines that it prints.
set -eu

case "${IDISP_EVENT_NAME-}" in
start) echo "status Heating" ;;
stop) echo "status Off" ;;
dial) echo "goal $((40 + IDISP_EVENT_VALUE * 40 / 100))°C" ;;
esac
[ -z "${IDISP_EVENT_TYPE-}" ] || exit 0

# In place of this printf, a real panel pipes in its sensor, as lines such as "temp 61.5°C".
export BOILER_SCRIPT="$0"
# shellcheck disable=SC2016
printf '%s\n' "temp 21.5°C" "status Off" "goal 60°C" |
    idisp monitor --layout "$(dirname "$0")/layout.json" --texts --exec 'sh "$BOILER_SCRIPT"' "$@"
