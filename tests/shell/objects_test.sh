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

test_the_state_is_kept_for_the_next_run() {
    layout=$root/examples/charger/layout.json
    simulator s
    expect 2 idisp run "$layout" --state missing/kept
    cp "$layout" own.json
    expect 2 idisp run own.json --state own.json
    cmp "$layout" own.json

    echo '{"idisp_state": 1, "val' | tee kept.damaged >kept
    idisp run "$layout" --state kept >events 2>log <<<"amps 7" &
    shows amps 7
    has log "kept was renamed to kept.damaged.2"
    press charge
    await grep -q '"on"' kept
    kill -9 $!
    ends 137 $! 2>/dev/null
    idisp sim reset

    idisp run -q "$layout" --state kept >events &
    shows charge on; shows amps "-- A" # the killed run may have had a later value
    send amps 9
    kill $!
    wait $!
    idisp sim reset

    idisp run -q "$layout" --state kept -- true
    shows amps 9; shows charge on

    # A run that is killed at once must not leave the file as one that was written at an end.
    idisp run -q "$layout" --state kept <<<"charge off" &
    await grep -q '"off"' kept
    lacks kept '"last"'
}

run_tests
