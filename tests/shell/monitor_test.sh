#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

boiler_panel() {
    simulator s --firmware 2022-05
    idisp config deploy -q "$boiler"
}

test_either_port_with_stdin_closed_and_a_recording() {
    boiler_panel
    for port in "$IDISP_PORT" "$IDISP_EXT_PORT"; do
        idisp sim touch 200 275 # before anyone listens
        idisp monitor -p "$port" --layout "$boiler" --count 1 --texts --record raw >events <&- &
        idisp sim touch --wait 0 0
        idisp sim touch 80 275
        ends 0 $!
        same "$(cat events)" 'button id=6 name="start"'
        same "$(idisp monitor --replay raw --json)" '{"event":"button","id":6}'
    done
}

test_it_ends_when_its_reader_does() {
    boiler_panel
    idisp sim touch --wait 80 275 &
    idisp monitor 2>err | head -n 1 >events
    same "$(cat events err)" "button id=6"
}

test_it_says_when_the_line_sounds_garbled() {
    simulator s --fault noise=1 --fault noise=2
    idisp monitor 2>err &
    idisp sim touch --wait 1 1
    printf xx >"$IDISP_EXT_PORT"
    await grep -q "check --baud and --protocol" err
    kill -INT $!
    ends 0 $!
}

test_timeouts() {
    simulator s
    expect 0 idisp monitor --timeout 0.05
    expect 4 idisp monitor --timeout 0.05 --count 1
    has err "timed out after 0.05 s with 0 of 1 event"
}

test_exec_gets_a_devices_text_as_text() {
    printf '\xAA\x77\0\0\0\x80$(touch bad); `touch bad`\0\xCC\x33\xC3\x3C' >raw
    IDISP_EVENT_VALUE=stale idisp monitor --protocol topway --replay raw --exec 'echo "$IDISP_EVENT_TEXT${IDISP_EVENT_VALUE-}" >seen' >/dev/null
    same "$(cat seen)" '$(touch bad); `touch bad`'
    test ! -e bad
    for id in $(seq 300); do printf 'Type:2 ID:%d\n\r' "$id"; done >raw
    idisp monitor --replay raw --exec 'echo "$IDISP_EVENT_ID" >>ids' >/dev/null
    seq 300 | cmp - ids
}

test_endless_noise_is_passed_over() {
    same "$({ head -c 50M /dev/zero; printf 'Type:2 ID:1\n'; } | idisp monitor --replay -)" "button id=1"
}

test_unplugging_with_and_without_reconnect() {
    boiler_panel
    idisp monitor 2>err &
    idisp sim unplug --wait
    ends 3 $!
    has err "lost the port"
    idisp sim plug

    echo "4 warm" | idisp monitor --reconnect --texts --count 1 >events 2>err &
    await state_is 'd["texts"]' "{'4': 'warm'}"
    idisp sim unplug
    await grep -q "waiting for it to return" err
    idisp sim reset
    idisp sim plug
    await state_is 'd["texts"]' "{'4': 'warm'}"
    idisp sim touch 80 275
    ends 0 $!
    same "$(cat events)" "button id=6"
}

test_following_stdin_ends_on_the_newest_text() {
    boiler_panel
    seq 100000 | idisp send text temp - --layout "$boiler" --text-interval 0.05
    same "$(state 'd["texts"]["4"]')" "100000 "
    printf 'a\rb\nlast' | expect 2 idisp send text temp - --layout "$boiler"
    has err "has a CR in it"
    same "$(state 'd["texts"]["4"]')" "last   "
}

test_the_boiler_script_runs_the_panel() {
    boiler_panel
    "$root/examples/boiler/run.sh" --count 4 >events &
    shows() { state_is 'sorted(t.strip() for t in d["texts"].values())' "$1"; }
    await shows "['21.5°C', 'Off']"
    idisp sim touch 80 275
    await shows "['21.5°C', 'Heating']"
    idisp sim touch 400 275
    await shows "['60°C']"
    idisp sim touch 153 200
    await shows "['66°C']"
    idisp sim touch 400 275
    ends 0 $!
    shows "['21.5°C', 'Heating']"
}

run_tests
