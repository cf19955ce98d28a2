#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016,SC2317
. "$(dirname "$0")/lib.sh"

# Its button "start" has the id 44581, and its label "temp" 23483.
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
        same "$(cat events)" 'button id=44581 name="start"'
        same "$(idisp monitor --replay raw --json)" '{"event":"button","id":44581}'
    done
}

test_it_ends_when_its_reader_does() {
    boiler_panel
    idisp sim touch --wait 80 275 &
    idisp monitor 2>err | head -n 1 >events
    same "$(cat events err)" "button id=44581"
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

    echo "23483 warm" | idisp monitor --reconnect --texts --count 1 >events 2>err &
    await state_is 'd["texts"]' "{'23483': 'warm'}"
    idisp sim unplug
    await grep -q "waiting for it to return" err
    idisp sim reset
    idisp sim plug
    await state_is 'd["texts"]' "{'23483': 'warm'}"
    idisp sim touch 80 275
    ends 0 $!
    same "$(cat events)" "button id=44581"
}

test_following_stdin_ends_on_the_newest_text() {
    boiler_panel
    seq 100000 | idisp send text temp - --layout "$boiler" --text-interval 0.05
    same "$(state 'd["texts"]["23483"]')" "100000 "
    printf 'a\rb\nlast' | expect 2 idisp send text temp - --layout "$boiler"
    has err "has a CR in it"
    same "$(state 'd["texts"]["23483"]')" "last   "
}

test_a_file_of_texts_is_checked_before_any_is_sent() {
    boiler_panel
    printf 'temp 20\nstatsu on\n' >texts
    expect 2 idisp send texts texts --layout "$boiler"
    has err 'texts:2: the layout has no label called "statsu"'
    same "$(state 'd["texts"]')" "{}"
    sed s/statsu/status/ texts | iconv -t UTF-16 | IDISP_TEXT_INTERVAL=0.01 idisp send texts --layout "$boiler"
    same "$(state '[t.strip() for t in d["texts"].values()]')" "['20', 'on']"
}

test_texts_come_back_after_a_reset_and_an_empty_line_clears() {
    boiler_panel
    mkfifo pipe
    idisp send text temp - --layout "$boiler" --refresh 0.05 <pipe &
    exec 3>pipe
    echo warm >&3
    await state_is 'd["texts"]' "{'23483': 'warm   '}"
    idisp sim reset
    await state_is 'd["texts"]' "{'23483': 'warm   '}"
    echo >&3
    await state_is 'd["texts"]' "{'23483': '       '}"
    exec 3>&-
    ends 0 $!
}

test_only_the_latest_value_of_a_slider_waits_for_exec() {
    { printf 'Type:6 ID:2 Value: %d\n\r' $(seq 60) && printf 'Type:2 ID:4\n\r'; } >raw
    idisp monitor --replay raw --latest --exec 'echo "$IDISP_EVENT_ID:${IDISP_EVENT_VALUE-}" >>ran' >events
    same "$(xargs <ran) $(wc -l <events)" "2:60 4: 61"
}

test_latest_tells_apart_two_sliders_of_one_id() {
    cat >two.json <<'END'
{ "firmware": "spec", "screens": [
  { "objects": [ { "type": "slider", "id": 2, "name": "heat", "x": 20, "y": 20 },
                 { "type": "screenbutton", "id": 3, "target": 1, "x": 20, "y": 200, "text": "Next" } ] },
  { "objects": [ { "type": "slider", "id": 2, "name": "fan", "x": 20, "y": 20 } ] } ] }
END
    printf '%s\n\r' 'Type:5 ID:3 Value: 0' 'Type:6 ID:2 Value: '{10,20} 'Type:5 ID:3 Value: 1' 'Type:6 ID:2 Value: 30' >raw
    idisp monitor -q --replay raw --layout two.json --latest --exec 'echo "${IDISP_EVENT_NAME-}=$IDISP_EVENT_VALUE" >>ran' >events
    same "$(grep -v '^=' ran | xargs)" "heat=20 fan=30"
}

test_the_dashboard_shows_this_computer() {
    simulator s --firmware 2022-05
    idisp config deploy -q --strict "$root/examples/dashboard/layout.json"
    expect 0 idisp run "$root/examples/dashboard/layout.json" -- "$root/examples/dashboard/feed.sh" 1
    same "$(cat err)" "idisp: $IDISP_PORT: up to date, verified"
    same "$(state 'len(d["texts"]), any("%" in t for t in d["texts"].values())')" "(6, True)"
}

test_the_thermostat_script_runs_the_panel() {
    simulator s
    "$root/examples/thermostat/run.sh" -q &
    shows() { state_is "'$1' in [t.strip() for t in d['texts'].values()]" True; }
    await shows 22.0°C
    idisp sim touch 430 220
    await shows 22.5°C
    idisp sim touch 180 300
    idisp sim touch 270 120
    await shows 26.0°C
    idisp sim touch 300 300
    idisp sim touch pin.1 --layout "$root/examples/thermostat/layout.json"
    await shows '*'
    idisp sim touch pin.enter --layout "$root/examples/thermostat/layout.json"
    await shows Wrong
    kill $! && ends 0 $!
}

test_the_boiler_script_runs_the_panel() {
    boiler_panel
    "$root/examples/boiler/run.sh" -q &
    shows() { state_is 'sorted(t.strip() for t in d["texts"].values())' "$1"; }
    await shows "['21.5°C', 'Off']"
    idisp sim touch 80 275
    await shows "['21.5°C', 'Heating']"
    idisp sim touch 400 275
    await shows "['60°C']"
    idisp sim touch 153 200
    await shows "['66°C']"
    idisp sim touch 400 275
    await shows "['21.5°C', 'Heating']"
    kill $! && ends 0 $!
}

test_a_dry_run_goes_on_after_a_wrong_line_from_a_pipe_but_not_from_a_file() {
    printf '1 a\nnothing b\n2 c\n' >texts
    expect 2 idisp send texts --dry-run < <(cat texts)
    same "$(xargs <out)" "73 31 20 61 0D 73 32 20 63 0D"
    has err "standard input:2"
    expect 2 idisp send texts --dry-run --json < <(cat texts)
    same "$(json '(d["ok"], len(d["frames"]))' <out)" "(False, 2)"
    expect 2 idisp send text 1 - --dry-run < <(printf 'a\n%0200d\nc\n' 0)
    same "$(xargs <out)" "73 31 20 61 0D 73 31 20 63 0D"
    expect 2 idisp send texts --dry-run texts
    test ! -s out
}

run_tests
