#!/bin/sh
# Stands in for the heat pump: the flow moves towards the goal in a few steps. With --mqtt, it is not needed.
flow=20
approach() {
    for _ in 1 2 3 4 5 6; do
        flow=$(LC_ALL=C awk -v flow="$flow" -v goal="$1" 'BEGIN { print flow + (goal - flow) / 2 }')
        echo "pump/state {\"flow\": $flow, \"watts\": $2}"
    done
}

echo 'pump/alarms {"frost": false, "leak": false}'
approach 35 1400
while read -r name value; do
    case $name in
    goal) approach "$value" 1400 ;;
    boost) approach 55 3200 ;;
    esac
done
