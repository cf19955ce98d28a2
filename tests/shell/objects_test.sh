#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

shows() { await idisp sim expect text --layout "$layout" --timeout 1 -- "$1" "$2"; }
press() { for name in "$@"; do idisp sim touch "$name" --layout "$layout"; done; }
send() { idisp send text "$1" "$2" --layout "$layout"; }

test_the_charger() {
    layout=$root/examples/charger/layout.json
    idisp config check --strict -q "$layout"
    simulator s
    idisp run -q "$layout" -- sh "$root/examples/charger/program.sh" &
    shows status ready
    press charge
    shows charge on && shows status Charging
    send kw 7.36
    shows power "7.4 kW" && shows history 7.36
    send status ALARM
    shows status FAULT
    press change entry.4 entry.0 entry.enter
    shows entry 6-32
    press entry.2 entry.0 entry.enter
    shows question "Set 20A?"
    press confirm
    shows amps "20 A" && shows status alarm && shows charge on
}

test_a_second_listener_knows_the_state_of_a_toggle() {
    layout=$root/examples/charger/layout.json
    simulator s
    echo "charge on" | idisp run -q "$layout" >first &
    shows charge on
    echo "amps 7" | env -u IDISP_PORT idisp run -q "$layout" >second &
    shows amps 7
    press charge
    await grep -qx "charge off" second
    same "$(cat first)" "charge off"
    shows charge off
}

test_the_mqtt_dashboard() {
    layout=$root/examples/mqtt/layout.json
    idisp config check --strict -q "$layout"
    local port broker
    port=$(/usr/bin/python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
    broker=(-h 127.0.0.1 -p "$port")
    printf 'listener %s 127.0.0.1\nallow_anonymous true\n' "$port" >broker.conf
    PATH=$PATH:/usr/sbin mosquitto -c broker.conf 2>broker.log &
    await mosquitto_pub "${broker[@]}" -r -t home/hall -m '{"temperature": 20.64, "air": {"humidity": 46}}'
    mosquitto_sub "${broker[@]}" -t panel/events >events &
    simulator s
    setsid "$root/examples/mqtt/run.sh" "${broker[@]}" 2>log &
    dashboard=$!
    trap 'kill -- "-$dashboard"; pkill -P $BASHPID || true; wait' EXIT
    shows temp 20.6°C && shows humidity 46
    for message in "unused 1" "unused 2" 'hall {"temperature": 21}' "hall {broken" "door open"; do
        mosquitto_pub "${broker[@]}" -t "home/${message%% *}" -m "${message#* }"
    done
    shows door open && shows temp 21.0°C && shows humidity 46
    same "$(grep -c home/unused log)" 1
    has log 'the JSON has no "air.humidity"'
    await sh -c 'idisp sim touch light --layout "$0" && grep -qx "light on" events' "$layout"
}

run_tests
