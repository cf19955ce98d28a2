# shellcheck shell=bash
# Stand-ins for the devices of examples/home, on the broker of mosquitto.sh. Like the real ones, they retain only whether
# they are there, and report their state when they are asked or switched.

# say_availability online|offline
say_availability() {
    local device
    for device in bridge/state {Heater,Door,Lamp}/availability; do
        publish "zigbee2mqtt/$device" -r -m "{\"state\":\"$1\"}"
    done
    publish tele/porch/LWT -r -m "${1^}"
    publish stairs/online -r -m "$([ "$1" = online ] && echo true || echo false)"
}

# Reads the lines of `mosquitto_sub -v`.
act_as_devices() {
    local topic payload goal=21 lock=LOCK lamp=ON brightness=180 porch=OFF stairs=true
    while read -r topic payload; do
        case "$topic $payload" in
        "zigbee2mqtt/Heater/set/occupied_heating_setpoint "*) goal=$payload ;;
        "zigbee2mqtt/Door/set/state "LOCK | "zigbee2mqtt/Door/set/state "UNLOCK) lock=$payload ;;
        "zigbee2mqtt/Lamp/set/state "*) lamp=${payload^^} ;;
        "zigbee2mqtt/Lamp/set/brightness "*) brightness=$payload ;;
        "cmnd/porch/POWER "[Oo]*) porch=${payload^^} ;;
        "stairs/command/switch:0 on") stairs=true ;;
        "stairs/command/switch:0 off") stairs=false ;;
        zigbee2mqtt/*/get\ \{*\} | "cmnd/porch/POWER (null)" | "stairs/command/switch:0 status_update") ;;
        *) continue ;;
        esac
        case $topic in
        */Heater/*) publish zigbee2mqtt/Heater -m "{\"local_temperature\":19.84,\"occupied_heating_setpoint\":$goal}" ;;
        */Door/*) publish zigbee2mqtt/Door -m "{\"battery\":80,\"lock_state\":\"${lock,,}ed\",\"state\":\"$lock\"}" ;;
        */Lamp/*) publish zigbee2mqtt/Lamp -m "{\"brightness\":$brightness,\"linkquality\":87,\"state\":\"$lamp\"}" ;;
        cmnd/*) publish stat/porch/POWER -m "$porch" ;;
        stairs/*) publish stairs/status/switch:0 -m "{\"id\":0,\"source\":\"MQTT\",\"output\":$stairs}" ;;
        esac
    done
}

# start_devices: returns when they listen, and copies what they hear to the file `commands`. It needs "log_type all".
start_devices() {
    say_availability online
    # shellcheck disable=SC2154
    mosquitto_sub "${broker[@]}" -i devices -v -t 'zigbee2mqtt/+/get' -t 'zigbee2mqtt/+/set/#' -t 'cmnd/porch/#' \
        -t 'stairs/command/#' > >(tee commands | act_as_devices) &
    until grep -q 'Sending SUBACK to devices' broker.log; do kill -0 $! && sleep 0.02 || return; done
}
