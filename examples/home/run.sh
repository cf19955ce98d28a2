#!/bin/sh
# Deploys the home panel, and runs it with house.sh in place of a broker. Usage: run.sh [OPTIONS OF IDISP RUN]
unset IDISP_MQTT # so that trying it cannot switch a real light
here=$(dirname "$0")
exec idisp run "$here/layout.json" "$@" -- sh "$here/house.sh"
