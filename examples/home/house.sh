#!/bin/sh
# Stands in for the house and its broker, so that the panel can be tried without them. It prints what the devices would
# publish, and confirms each touch. With --mqtt, it is not needed.
cat <<'END'
zigbee2mqtt/Heater {"local_temperature": 20.4, "occupied_heating_setpoint": 21}
zigbee2mqtt/Door {"state": "LOCK", "lock_state": "locked"}
zigbee2mqtt/Lamp {"state": "ON", "brightness": 180}
stat/porch/POWER ON
stairs/status/switch:0 {"output": false}
END

while read -r name value; do
    echo "touched: $name $value" >&2
    case "$name $value" in
    "lock on") echo 'zigbee2mqtt/Door {"state": "LOCK", "lock_state": "locked"}' ;;
    "lock off") echo 'zigbee2mqtt/Door {"state": "UNLOCK", "lock_state": "unlocked"}' ;;
    goal* | porch* | stairs* | hall* | dimmer*) echo "$name $value" ;;
    esac
done
