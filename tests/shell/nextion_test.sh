#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

export IDISP_PROTOCOL=nextion

test_commands_without_names() {
    simulator s
    idisp send text home.t0 'Grüße \"'
    idisp send value n0 -1
    idisp send brightness 30
    same "$(idisp report text home.t0) $(idisp report value n0) $(idisp report version)" 'Grüße \" -1 NX3224T024_011R 163'
    idisp send page 2
    same "$(idisp report page) $(idisp sim state | json 'd["brightness"], d["values"]')" "2 (30, {})"
    idisp sim emit sleep
    expect 1 idisp send value n0 1
    has err "the display is asleep"
    idisp send state display
    expect 2 idisp send buzzer
    idisp sim emit --wait key 2 7 released &
    same "$(idisp monitor --count 1)" "key id=7 page=2 pressed=false"
}

test_a_question_through_a_running_panel_is_no_event() {
    idisp config init -q --protocol nextion >/dev/null
    simulator s --layout names.json
    mkfifo lines
    idisp run names.json <>lines >events &
    echo "goal 101" >lines # whose reply looks like a touch
    idisp sim expect text goal 101 --layout names.json
    same "$(idisp report value goal --layout names.json)" 101
    expect 1 idisp send value n9 1 # it is never sent again, so the panel cannot make up for it
    idisp sim touch goal --value 7 --layout names.json
    await grep -q goal events
    same "$(cat events)" "goal 7"
}

test_an_upload() {
    "$root/tests/make_tft.py" 20000 >a.tft
    simulator s --baud 9600
    expect 0 idisp config deploy a.tft --dry-run
    has out "the NX3224T024_011R at 9600 baud would take the file"
    head -c 9000 a.tft >short.tft
    expect 2 idisp config deploy short.tft
    has err "short.tft: it has 9000 bytes, and its header says 20000"
    IDISP_PROTOCOL=idisplay expect 2 idisp config deploy a.tft
    has err "add --protocol nextion"
    same "$(idisp sim state | json 'd.get("project_size")')" None
    expect 0 idisp config deploy a.tft
    has out "sent 20000 bytes at 921600 baud; the display has restarted, and answers at 9600 baud"
    same "$(idisp sim state | json 'd["project_size"]')" 20000
}

run_tests
