#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

# write_layout [OBJECT,]: with an object in front, each object of the first screen has the next one's id.
write_layout() {
    local first_id=$#
    local label='"type": "interactivelabel", "x": 0, "chars": 8, "background": "white"'
    cat >next.json <<END
{"firmware": "2022-05", "screens": [
  {"name": "home", "objects": [${1-}
    {"type": "button", "id": $first_id, "name": "garage", "x": 300, "y": 0},
    {"type": "button", "id": $((first_id + 1)), "name": "light", "x": 300, "y": 90},
    {"type": "screenbutton", "id": $((first_id + 2)), "name": "more", "x": 300, "y": 180, "target": "second"},
    {$label, "id": $((first_id + 3)), "name": "a", "y": 0},
    {$label, "id": $((first_id + 4)), "name": "b", "y": 30},
    {$label, "id": $((first_id + 5)), "name": "c", "y": 60}]},
  {"name": "second", "objects": [{"type": "screenbutton", "name": "back", "x": 0, "y": 0, "target": "home"},
    {$label, "name": "far", "y": 90}]}]}
END
    mv next.json ui.json
}
title='{"type": "label", "x": 0, "y": 200, "text": "Title"},'

shows() { idisp sim expect text "$1" "$2" --layout ui.json --timeout "${IDISP_TEST_PATIENCE:-120}"; }
press() { idisp sim touch "$1" --layout ui.json; }
send() { idisp send text "$1" "$2" --layout ui.json "${@:3}"; }

# holding COMMAND...: starts a command that shows "one" in a, and leaves its process in $holder.
holding() {
    echo "a one" >texts
    "$@" <texts >events 2>log &
    holder=$!
    await shows a one
}

running_panel() {
    write_layout
    simulator s
    holding idisp run ui.json "$@"
}

test_a_program_reads_events_and_prints_texts() {
    write_layout
    simulator s
    idisp run -q ui.json -- sh -c 'echo a ready; read -r one; read -r two; echo "far $two"; echo nothing 1; exit 7' 2>err &
    await shows a ready
    press light
    press more
    ends 7 $!
    same "$(state 'list(d["texts"].values())[0].strip()')" "more se»"
    has err 'no label called "nothing"'
}

test_nothing_is_deployed_before_all_is_checked() {
    write_layout
    simulator s
    expect 3 idisp run ui.json --ext-port missing
    expect 2 idisp run ui.json -- no-such-program
    echo '{' >broken.json
    expect 2 idisp run broken.json --watch
    same "$(state 'd["commands"]')" "[]"
}

test_other_commands_work_beside_it() {
    running_panel
    ln -s "$(realpath "$IDISP_EXT_PORT")" other-name
    send b two &
    env -i "$(command -v idisp)" send text c three --layout ui.json --ext-port other-name
    ends 0 $!
    send far away
    expect 2 idisp send text 99 "no such id, and far too long $(seq -s ' ' 50)"
    idisp monitor --layout ui.json >heard &
    await sh -c 'idisp sim touch light --layout ui.json && grep -q light heard'
    has events light
    expect 0 idisp report screens
    expect 0 idisp doctor --timeout 1
    press more && shows far away
    press back && shows b two && shows c three
    expect 1 flock -n "$IDISP_PORT" true
    expect 1 flock -n "$IDISP_EXT_PORT" true
    kill "$holder" && ends 0 "$holder"
    await sh -c 'idisp sim touch garage --layout ui.json && grep -q garage heard'
}

test_a_client_that_never_stops_does_not_keep_its_holder() {
    write_layout
    simulator s --layout ui.json
    holding idisp monitor --texts --layout ui.json --count 1 --text-interval 0.05
    seq inf | cut -c 1-8 | idisp send text b - --layout ui.json &
    await state_is 'any(t.strip().isdigit() for t in d["texts"].values())' True
    press light
    ends 0 "$holder"
    send c three && shows c three
}

test_a_watching_deploy_borrows_the_port_only_for_each_save() {
    running_panel
    idisp config deploy --watch ui.json >deploys 2>/dev/null &
    await grep -q "up to date" deploys
    write_layout "$title"
    await grep -q sent deploys
    send b two && shows b two && shows a one
}

test_the_panel_returns_after_a_borrower_is_killed() {
    write_layout
    simulator s --timing real --speed 4 --layout ui.json
    holding idisp run ui.json
    local sent
    sent=$(state 'd["received"]')
    idisp bitmap upload "$flame" --resize 128x128 &
    await state_is "d['received'] > $sent + 10000" True
    kill -KILL $!
    ends 137 $! 2>/dev/null
    send b two
    press light
    await grep -q light events
    shows a one
}

test_short_commands_take_turns() {
    simulator s
    local jobs=() job
    for job in 1 2 3 4; do
        idisp report -q screens >/dev/null &
        jobs+=($!)
    done
    for job in "${jobs[@]}"; do ends 0 "$job"; done
    expect 3 flock "$IDISP_PORT" idisp report screens
}

test_a_client_takes_over_from_a_killed_holder_and_shows_nothing_that_it_does_not_know() {
    running_panel
    echo "b two" | idisp monitor --texts --layout ui.json >heard 2>err &
    shows b two
    kill -KILL "$holder"
    ends 137 "$holder" 2>/dev/null
    shows a "" && shows b ""
    has err "lost the command that held"
    send c three && shows c three
    press light
    await grep -q light heard
}

test_a_client_inherits_the_values_of_a_holder_that_ends() {
    running_panel
    echo "b two" | idisp monitor --texts --layout ui.json >heard &
    shows b two
    send c three
    kill "$holder" && ends 0 "$holder"
    send far away
    press more && shows far away
    press back && shows a one && shows b two && shows c three
}

test_a_run_that_starts_second_takes_the_panel_over() {
    write_layout
    simulator s --layout ui.json
    idisp monitor -p "$IDISP_PORT" --layout ui.json >from_pc &
    idisp sim touch garage --wait --layout ui.json
    holding env -u IDISP_PORT idisp monitor --texts --layout ui.json
    idisp run -q ui.json --refresh 0 -- sh -c 'echo b two; cat >program' &
    shows b two
    idisp sim reset # which only a command with the PC port's log notices at once
    shows a one && shows b two
    await sh -c 'idisp sim touch light --layout ui.json && grep -q light from_pc && grep -q light events && grep -q light program'
}

test_a_handler_may_call_send() {
    write_layout
    simulator s --layout ui.json
    idisp sim touch light --wait --layout ui.json &
    expect 0 idisp monitor --layout ui.json --count 1 --exec 'idisp send text a pressed --layout ui.json'
    shows a pressed
}

test_output_that_nobody_reads_holds_up_neither_the_panel_nor_its_timeout() {
    write_layout
    simulator s --layout ui.json
    mkfifo full
    exec 4<>full
    dd if=/dev/zero of=full bs=4096 count=1000 oflag=nonblock 2>/dev/null || true
    idisp monitor --layout ui.json --count 2 --timeout 1 >full 2>&1 &
    ends 4 $!
    idisp monitor --layout ui.json >full 2>&1 &
    idisp sim touch light --wait --layout ui.json
    send a through && shows a through
    kill $! && ends 0 $!
}

test_a_killed_borrower_does_not_undo_a_newer_deploy() {
    write_layout
    simulator s --timing real --speed 8 --layout ui.json
    holding idisp run ui.json
    sed 's/"y": 90}/"y": 100}/' ui.json >newer.json
    idisp config deploy -q newer.json
    idisp bitmap upload "$flame" --resize 128x128 &
    await state_is 'd["at_prompt"]' False
    kill -KILL $!
    ends 137 $! 2>/dev/null
    send b two && shows b two
    same "$(idisp config deploy --dry-run --json newer.json | json 'd["displays"][0]["config_sent"]')" False
}

test_names_follow_a_deploy_even_with_the_ext_port_alone() {
    write_layout
    simulator s
    idisp config deploy -q ui.json
    holding env -u IDISP_PORT idisp monitor --texts --layout ui.json
    write_layout "$title"
    idisp config deploy -q ui.json
    shows a one
    press light
    await grep -q 'name="light"' events
}

test_commands_give_up_on_a_stopped_holder() {
    running_panel
    kill -STOP $holder
    expect 3 send a late
    has err "has been stopped"
    expect 3 idisp report screens
    kill -CONT $holder
    send b two
    shows a one
}

test_names_follow_the_web_page() {
    write_layout
    simulator s --web --layout ui.json
    holding idisp monitor --texts --layout ui.json
    local ids
    ids=$(state 'sorted(d["texts"])')
    write_layout "$title"
    await state_is "sorted(d['texts']) != $ids" True
    shows a one
    press light
    await grep -q 'name="light"' events
}

test_watch_keeps_the_last_good_layout() {
    running_panel --watch
    echo '{' >ui.json
    await grep -q "last good layout" log
    idisp sim touch 310 100
    await grep -qx light events
    write_layout "$title"
    await sh -c '[ "$(grep -c "sent" log)" = 2 ]'
    shows a one
    press garage
    await grep -qx garage events
}

test_values_return_after_a_reset_and_a_pulled_cable() {
    running_panel --refresh 0
    idisp sim reset
    shows a one
    idisp sim unplug && idisp sim reset && idisp sim plug
    shows a one
}

test_a_board_that_is_swapped_in_is_deployed_to_before_it_gets_a_text() {
    write_layout
    simulator s --layout ui.json
    local board=$!
    holding idisp run ui.json
    kill $board && wait $board
    simulator s --fault blank 2>hazards
    await shows a one
    same "$(cat hazards)" ""
}

test_a_board_that_cannot_be_put_right_gets_no_text() {
    write_layout '{"type": "slider", "x": 20, "y": 250},'
    echo '{"screens": [{"objects": [{"type": "interactivelabel", "id": 4, "x": 0, "y": 0, "background": "white"},
        {"type": "slider", "x": 20, "y": 250, "color": "red"}]}], "firmware": "2022-05"}' >other.json
    simulator s --layout ui.json
    local board=$!
    holding idisp run ui.json
    kill $board && wait $board
    idisp sim -q --flash other.flash -- idisp config deploy -q other.json
    simulator s --flash other.flash
    await grep -q "gets no texts" log
    same "$(state 'd["texts"]')" "{}"
    idisp config deploy -q --clean ui.json
    shows a one
}

test_the_first_deploy_goes_on_after_a_reset_and_a_pulled_cable() {
    write_layout
    simulator s --fault blank --fault reset=3000 --fault unplug=20000
    idisp run ui.json -- echo a one 2>log &
    await grep -q "waits for the display" log
    idisp sim plug
    ends 0 $!
    has log "trying again"
    shows a one
}

test_a_port_that_is_silent_from_the_start_is_an_error() {
    write_layout
    simulator other --protocol topway
    local silent=$IDISP_PORT
    simulator s
    expect 4 idisp run ui.json -p "$silent" --ext-port "$IDISP_EXT_PORT" --timeout 1
}

test_crossed_ports_are_taken_the_other_way_round() {
    write_layout
    simulator s
    holding idisp run ui.json -p "$IDISP_EXT_PORT" --ext-port "$IDISP_PORT"
    has log "have changed places"
    press light
    await grep -qx light events
}

test_a_save_that_removes_the_screen_says_so() {
    ring() { for next in "$@" 0; do echo "{\"objects\": [{\"type\": \"screenbutton\", \"x\": 0, \"y\": 0, \"target\": $next}]},"; done; }
    echo "{\"firmware\": \"2022-05\", \"screens\": [$(ring 1 2 3)]}" >ui.json
    simulator s
    idisp run --watch ui.json 2>log >events &
    for _ in 1 2 3; do idisp sim touch --wait 5 5; done
    echo "{\"firmware\": \"2022-05\", \"screens\": [$(ring 1 2)]}" >next.json && mv next.json ui.json
    await grep -q "reset the board" log
    same "$(idisp config deploy --json ui.json 2>/dev/null | json 'd["displays"][0]["needs_reset"]')" True
}

test_a_program_that_floods_and_never_reads_is_stopped_with_its_children() {
    write_layout
    simulator s
    idisp run -q ui.json -- sh -c 'sleep 1000 & echo $! >child; yes "a flood" & yes "wrong name"' 2>err &
    holder=$!
    await shows a flood
    send b through && shows b through
    kill "$holder" && ends 0 "$holder"
    await sh -c '! grep -qs "State:.*[RS]" /proc/$(cat child)/status'
    test "$(wc -l <err)" -lt 1000
}

test_a_second_ctrl_c_kills_a_program_that_does_not_stop() {
    write_layout
    simulator s
    idisp run -q ui.json -- sh -c 'trap "touch asked" TERM; echo $$ >child; echo a up; while :; do sleep 0.1; done' 2>err &
    await shows a up
    kill -INT $!
    await test -e asked
    kill -INT $! 2>/dev/null || true # on a very slow computer, its 3 s may be over already
    wait $! || true
    await sh -c '! grep -qs "State:.*[RS]" /proc/$(cat child)/status'
}

test_only_who_could_open_the_port_takes_part() {
    need_second_user
    running_panel
    local port key
    port=$(realpath "$IDISP_EXT_PORT")
    expect 3 as_nobody 4242 ./idisp send text b no --layout ui.json --ext-port "$port"
    has err "no permission"
    # The holder checks for itself, and does not rely on the client.
    key=$(stat -c '%d-%r' "$port")
    as_nobody 4242 /usr/bin/python3 -c 'import socket, sys
holder = socket.socket(socket.AF_UNIX)
holder.connect("\0idisp/port/" + sys.argv[1])
sys.stdout.buffer.write(holder.recv(999))' "$key" >answer
    grep -aq "no permission" answer
    chgrp 4242 "$port" && chmod 660 "$port"
    as_nobody 4242 ./idisp send text b yes --layout ui.json --ext-port "$port"
    shows b yes
}

test_a_stranger_who_takes_the_name_hears_nothing_and_blocks_nobody() {
    need_second_user
    write_layout
    simulator s
    setpriv --reuid 65534 --regid 65534 --clear-groups /usr/bin/python3 -uc 'import socket, sys
door = socket.socket(socket.AF_UNIX)
door.bind("\0idisp/port/" + sys.argv[1])
door.listen()
print("ready")
while True:
    sys.stdout.buffer.write(door.accept()[0].recv(999))' "$(stat -Lc '%d-%r' "$IDISP_EXT_PORT")" >overheard &
    await grep -q ready overheard
    holding idisp run ui.json
    send b two && shows b two
    same "$(cat overheard)" ready
}

test_topway_by_name() {
    echo '{"protocol": "topway", "targets": {"speed": {"value": "0x080000"}, "user": {"text": "0x80"},
        "save": {"key": "3:1"}}}' >ui.json
    simulator s --protocol topway
    printf 'speed -7\nuser Ann\nbrightness 40\npage 2\nsave 1\n' | idisp run ui.json >events 2>log &
    await state_is 'd["page"]' 2
    await grep -q "is a key" log
    same "$(idisp report value speed --layout ui.json) $(idisp report text user --layout ui.json)" "-7 Ann"
    idisp send value speed 9 --layout ui.json
    same "$(IDISP_PROTOCOL=topway idisp report value 0x080000)" 9
    idisp sim emit key 3 1
    idisp sim emit value 0x080000 12
    await grep -q speed events
    same "$(cat events)" $'save\nspeed 12'
    expect 3 idisp send text 1 hello
    has err "for a topway display"
}

test_winstar_by_name() {
    echo '{"protocol": "winstar", "targets": {"low": {"value": "0:4"}, "high": {"value": "1:4"}}}' >ui.json
    simulator s --protocol winstar
    printf 'high 5\npage 1\n' | idisp run ui.json >events &
    await state_is 'd["page"], d["values"]' "(1, {'0:4': -2147483648, '1:4': 5})"
    idisp sim emit value 4 75
    idisp sim emit page 0
    idisp sim emit value 4 6
    await grep -q low events
    same "$(cat events)" $'high 75\npage 0\nlow 6'
}

test_a_file_of_names_with_mistakes() {
    echo '{"protocol": "topway", "targets": {"page": {"text": "0x80"}, "b": {"valeu": "0x080000"},
        "c": {"value": "0x80"}}}' >ui.json
    expect 2 idisp run ui.json
    has err "is a command" && has err 'did you mean "value"' && has err "ui.json:2:"
}

test_the_python_example() {
    simulator s
    cp "$root"/examples/counter/* . && mv layout.json ui.json
    idisp config check --strict -q ui.json
    idisp run -q ui.json -- /usr/bin/python3 program.py &
    await shows count 0
    press add && press add
    shows count 2
}

test_the_service_unit_is_valid_and_needs_no_program() {
    cmake --install "$build" --prefix "$PWD/usr" >/dev/null
    cp usr/lib/systemd/system/idisp@.service idisp@kettle.service
    expect 0 systemd-analyze verify --man=no ./idisp@kettle.service
    same "$(grep idisp err || true)" ""
    has idisp@kettle.service "ExecStart=$PWD/usr/bin/idisp run"

    simulator s
    cp "$root/examples/mqtt/layout.json" .
    STATE_DIRECTORY=$PWD PROGRAM='' bash -c "exec $(sed -n 's/^ExecStart=[^ ]*/idisp/p' idisp@kettle.service)" >events &
    idisp sim touch ring --wait --layout layout.json
    await test -s idisp-state.json
}

run_tests
