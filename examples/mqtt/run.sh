#!/bin/sh
# Shows the topics under home/, and publishes each touch on panel/events. Usage: run.sh [MOSQUITTO OPTIONS]
mosquitto_sub "$@" -v -t 'home/#' |
    idisp run "$(dirname "$0")/layout.json" |
    mosquitto_pub "$@" -l -t panel/events
