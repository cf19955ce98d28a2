#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# Leaves the upload's process id in $!, once its pixels are flowing.
start_upload() {
    simulator s --timing real
    idisp bitmap upload -v "$flame" --resize 128x128 >out 2>err &
    await grep -q "ready to parse" err
}

test_sigterm_leaves_the_display_at_its_prompt() {
    start_upload
    kill -TERM $!
    ends 143 $!
    has err "interrupted; bitmap number 0 is used up and not usable; no image was stored"
    same "$(state 'd["at_prompt"]')" True
}

test_the_run_after_a_kill_brings_the_display_back() {
    start_upload
    kill -KILL $!
    ends 137 $! 2>/dev/null
    expect 0 idisp bitmap upload "$drop" --resize 4x4
    has err "has now been ended"
    same "$(cat out)" 1
}

test_a_port_in_use_names_the_process() {
    simulator s
    idisp config deploy --watch "$boiler" >/dev/null 2>watching &
    await grep -q "watching for changes" watching
    expect 3 idisp report screens
    has err "is in use by idisp (process $!)"
}

test_the_wrong_one_of_the_two_ports() {
    simulator s
    expect 4 idisp report screens -p "$IDISP_EXT_PORT" --timeout 0.2
    has err "the ext port is silent too"
    expect 2 idisp send text 1 hello -p "$IDISP_PORT"
    has err "is the display's PC port"
}

test_the_doctor_tells_the_ports_apart() {
    simulator s --firmware 2022-05
    idisp config deploy -q "$boiler"
    expect 3 idisp doctor -p s/ext -p s/pc -p gone --json --timeout 3
    same "$(json '[(p["role"], p["opened"], p.get("store")) for p in d["ports"]]' <out)" \
        "[('silent', True, None), ('pc', True, 'fine'), ('unknown', False, None)]"
    has out "export IDISP_EXT_PORT=s/ext"
}

test_a_new_board() {
    simulator s --fault blank --fault noise --firmware 2022-05
    expect 1 idisp config pull
    has err "the display has no screens"
    same "$(idisp doctor -p "$IDISP_PORT" --json -q | json 'd["ports"][0]["screens"]')" 0
    expect 0 idisp config deploy "$boiler"
    has err "this is a new board"
}

run_tests
