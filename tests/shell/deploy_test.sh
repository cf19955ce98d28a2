#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

test_an_image_is_shown_whatever_screen_is_up() {
    simulator s --firmware 2022-05
    idisp config deploy -q "$boiler"
    idisp sim touch to_setup --layout "$boiler"
    state_is 'd["screen"]' 1
    expect 2 idisp bitmap show "$flame" --resize 481x
    expect 0 idisp bitmap show - --rotate 90 --resize 120x80 <"$flame"
    has err "replaces the display's screens, and takes about"
    has out verified
    idisp bitmap convert "$flame" --rotate 90 --resize 120x80 --background black -o middle.png
    echo '{"screens": [{"background": "black", "objects": [{"type": "picture", "x": 180, "y": 120, "image": "middle.png"}]}]}' >l.json
    idisp config preview -q l.json -o wanted.png
    idisp sim screenshot shown.png
    cmp shown.png wanted.png
    expect 0 idisp bitmap show "$root/examples/home/home.svg"
    has err "--tint white"
    expect 0 idisp bitmap upload "$flame"
    has err "idisp bitmap show"
}

test_the_screen_is_the_preview_and_a_second_deploy_sends_nothing() {
    idisp config init 2>/dev/null >/dev/null
    sed -i 's/"sample": "Ready",//' layout.json
    idisp sim -q --flash flash --screenshot shown.png -- idisp config deploy layout.json >out
    has out "sent 11 bitmaps and the screens"
    idisp config preview layout.json --screen home -o preview.png
    cmp shown.png preview.png
    same "$(idisp sim --flash flash -- idisp config deploy layout.json --json |
        json '[d["displays"][0][k] for k in ("bitmaps_sent", "config_sent", "verified")]')" "[0, False, True]"
}

test_a_layout_without_a_firmware_is_made_for_the_board_or_refused() {
    simulator s --firmware 2022-05
    with_slider_at() {
        echo '{"screens": [{"objects": [{"type": "rectangle", "x": 0, "y": 0, "width": 9, "height": 9, "color": "red"},
            {"type": "slider", "name": "heat", "x": '"$1"', "y": 99, "width": 240, "height": 40}]}]}' >ui.json
    }
    with_slider_at 240
    expect 2 idisp config deploy ui.json
    has err "would report 100 wherever it is touched"
    same "$(state 'd["commands"]')" "['report screens']"

    with_slider_at 0
    expect 0 idisp config deploy ui.json
    lacks err "would show this layout differently"
    idisp config preview -q ui.json -o wanted.png 2>/dev/null
    idisp sim expect image wanted.png
    for listener in "run ui.json" "monitor --layout ui.json"; do
        idisp sim touch --wait 3 110 &
        # shellcheck disable=SC2086
        idisp $listener --json 2>/dev/null | head -n 1 >event
        same "$(json 'd["value"]' <event)" 0
    done
    expect 2 idisp monitor --layout ui.json --ext-port "$PWD/a-board"
    has err "names no firmware"
}

test_a_stream_is_read_back_deployed_and_checked() {
    echo '{"firmware": "spec", "screens": [{"objects": [{"type": "label", "x": 0, "y": 0, "text": "Max 260 C"}]}]}' >ui.json
    idisp config compile ui.json -o text.stream
    expect 1 idisp sim --fault "change=$(($(wc -c <text.stream) - 4))" -- idisp send stream text.stream
    has err "the read-back differs"

    simulator s --firmware 2022-05
    idisp config compile "$boiler" --with-bitmaps -o all.stream
    expect 1 idisp config deploy all.stream --check
    same "$(state '[c for c in d["commands"] if "report" not in c]')" "[]"
    expect 0 idisp config deploy all.stream
    expect 0 idisp config deploy all.stream --check
    expect 0 idisp config deploy "$boiler" --check
    expect 1 idisp config deploy text.stream --check --json
    same "$(json '[d["ok"], d["displays"][0]["config_sent"]]' <out)" "[False, True]"
}

test_pull_and_reports() {
    simulator s --firmware 2022-05
    idisp config compile "$boiler" --with-bitmaps -o all.stream
    same "$(idisp send stream all.stream | xargs)" "0 1 2 3 4 5 6 7 8"
    idisp config pull --firmware 2022-05 | idisp config compile -q - >again
    idisp config compile "$boiler" | cmp - again
    same "$(idisp report screens --json | json 'd["screens"][1]["objects"][2]["text"]')" Setup
    same "$(idisp report bitmaps --hex --json | json '[d["bitmaps"][7]["width"], len(d["bitmaps"][7]["pixels"])]')" "[233, 512]"
    expect 0 idisp report bitmaps
    has out "7       233x50"
}

test_upload_and_delete() {
    simulator s
    same "$(idisp bitmap upload "$flame" "$drop" | xargs)" "0 1"
    expect 2 idisp bitmap upload "$flame" gone.png
    expect 2 idisp bitmap upload "$flame" --resize 200x100
    has err "--resize 128x128, or send it in pieces with --tile"
    same "$(idisp bitmap upload "$flame" --resize 200x100 --tile)" $'2 0 0\n3 0 81'
    expect 2 idisp bitmap delete
    echo n | expect 2 script -qec "idisp bitmap delete" /dev/null
    same "$(state 'd["bitmaps"]')" 4
    echo y | expect 0 script -qec "idisp bitmap delete" /dev/null
    same "$(state 'd["bitmaps"]')" 0
}

test_a_dry_run_writes_nothing() {
    simulator s --firmware 2022-05
    expect 0 idisp config deploy "$boiler" --dry-run
    has out "would send 9 bitmaps and the screens"
    same "$(state 'd["commands"]')" "['report screens', 'hex report bitmaps']"
}

test_several_displays_and_one_failure() {
    simulator a
    simulator b --fault unplug=5000
    simulator c
    expect 3 idisp config deploy "$boiler" -p a/pc -p b/pc -p gone -p c/pc --json
    same "$(json '[(x["port"], x["ok"]) for x in d["displays"]]' <out)" "[('a/pc', True), ('b/pc', False), ('gone', False), ('c/pc', True)]"
    has err "b/pc: lost the port b/pc"
    has err "there is no port gone"
}

test_progress_and_colour_only_on_a_terminal() {
    simulator s --firmware 2022-05
    TERM=xterm expect 0 script -qec "idisp config deploy '$boiler'" /dev/null
    has out "s left: sending a"
    TERM=xterm NO_COLOR='' expect 2 script -qec "idisp config check gone" /dev/null
    has out $'\e[1;31m'
    TERM=xterm NO_COLOR=1 expect 2 script -qec "idisp config check gone" /dev/null
    same "$(tr -cd '\033' <out)" ""
    expect 0 idisp config deploy "$boiler" --clean
    same "$(cat err)" ""
}

test_the_simulator_takes_on_the_firmware_unless_it_was_given_one() {
    same "$(idisp sim -- sh -c "idisp config deploy -q '$boiler'; idisp sim state" | json 'd["firmware"]')" 2022-05
    expect 0 idisp sim --firmware spec -- idisp config deploy "$boiler"
    has err "the simulator was started with --firmware spec"
}

test_a_terminal_is_offered_the_cleaning() {
    simulator s
    cp -r "$root/examples/boiler/." .
    idisp config deploy -q layout.json
    sed -i 's/"width": 233, "height": 50/"width": 233, "height": 44/' layout.json
    expect 1 idisp config deploy layout.json
    has err --clean-if-needed
    echo n | expect 1 script -qec "idisp config deploy layout.json" /dev/null
    echo y | expect 0 script -qec "idisp config deploy layout.json" /dev/null
    has out "deleted all bitmaps, and sent 9 bitmaps"
}

test_watch_survives_errors_resets_and_unplugging() {
    simulator s
    cp -r "$root/examples/boiler/." .
    idisp config deploy layout.json --watch >log 2>err &
    # shellcheck disable=SC2317 # await calls it
    deploys() { [ "$(grep -c "$1" log)" -ge "$2" ]; }
    await deploys "sent 9 bitmaps" 1
    sed -i 's/"Water"/Water/' layout.json
    await grep -q "waiting for the next save" err
    sed -i 's/Water,/"Tank",/' layout.json
    await deploys "sent the screens" 1
    same "$(state 'd["commands"][-3:]')" "['report screens', 'config', 'report screens']"
    idisp sim reset
    await grep -q "the display was reset" err
    await state_is 'd["commands"][-2:]' "['report screens', 'hex report bitmaps']"
    idisp sim unplug
    await grep -q "waiting for the display" err
    sed -i 's/"Tank"/"Pool"/' layout.json
    idisp sim plug
    await deploys "sent the screens" 2
    kill -INT $!
    wait $! || same $? 130
}

test_sim_passes_on_the_status_and_tidies_up() {
    mkdir tmp
    TMPDIR=$PWD/tmp expect 7 idisp sim -- sh -c 'exit 7'
    same "$(ls -A tmp)" ""
    echo precious >file
    expect 2 idisp sim --flash file -- true
    same "$(cat file)" precious
    expect 2 idisp sim --screenshot no/such.png -- touch ran
    test ! -e ran
}

test_a_stream_that_cannot_fit_is_not_started() {
    simulator s
    for _ in $(seq 1025); do printf 'bitmap\r1\r1\r0000\r'; done >many.stream
    expect 2 idisp send stream many.stream
    has err "does not fit in the display's store"
    same "$(state 'd["received"]')" 0
}

run_tests
