#!/bin/sh
# Prints this computer's figures as TARGET TEXT lines, every two seconds. Usage: feed.sh [ROUNDS]
#
#     idisp run layout.json -- ./feed.sh
#
# It prints every value each time. idisp sends those that have changed first.
set -eu
export LC_ALL=C
rounds=${1:--1}

while true; do
    echo "host $(uname -n)"
    echo "clock $(date +%H:%M)"
    awk -v cores="$(nproc)" '{ print "load", $1; print "load_bar", 100 * $1 / cores }' /proc/loadavg
    awk '/^MemTotal/ { total = $2 } /^MemAvailable/ { used = int(100 - 100 * $2 / total) }
         END { print "memory", used "%"; print "memory_bar", used }' /proc/meminfo
    df -P / | awk 'NR == 2 { print "disk", $5; print "disk_bar", $5 }'
    awk '{ printf "uptime %d d %d h %d min\n", $1 / 86400, $1 / 3600 % 24, $1 / 60 % 60 }' /proc/uptime
    rounds=$((rounds - 1))
    [ "$rounds" != 0 ] || break
    sleep 2
done
