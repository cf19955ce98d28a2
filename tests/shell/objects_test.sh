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

run_tests
