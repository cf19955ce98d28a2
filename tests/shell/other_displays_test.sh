#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# events PROTOCOL COUNT EVENT...: has the simulator emit them, and prints what the monitor makes of them.
events() {
    local event words
    idisp monitor --protocol "$1" --count "$2" --timeout 60 &
    for event in "${@:3}"; do
        read -ra words <<<"$event"
        idisp sim emit --wait "${words[@]}"
    done
    wait $!
}

test_winstar() {
    simulator s --protocol winstar --timing real
    for words in "page 2" "brightness 30" "buzzer --count 2" "value 2:1 -5" "text 2:2 Жук" "clock 2:3 2024-09-01T04:05:06"; do
        # shellcheck disable=SC2086
        idisp send --protocol winstar $words
    done
    same "$(state '[d["page"], d["state"], d["brightness"], d["beeps"], d["values"], d["texts"]["2:2"], d["buffers"]["2:3"]]')" \
        "[2, 'display', 30, 2, {'2:1': -5}, 'Жук', '1809010704050600']"
    same "$(events winstar 3 "page 1" "value 4 -1" "text 5 é")" $'page page=1\nvalue id=4 value=-1\ntext id=5 text="é"'
    expect 2 idisp report --protocol winstar version
    has err "a WINSTAR display cannot be asked what it holds"
}

test_topway() {
    simulator s --protocol topway --codepage 1251 --no-acks
    topway() { idisp --protocol topway --codepage 1251 "$@"; }
    topway send text 0x80 Жук
    topway send value 0x030000 -9223372036854775808
    topway send page 7
    topway send brightness 0
    topway send buzzer
    topway send clock 2030-01-02T03:04:05
    same "$(topway report text 0x80) $(topway report value 0x030000) $(topway report page) $(topway report version)" "Жук -9223372036854775808 7 1.06"
    same "$(topway report clock --json | json 'd["clock"][:13]')" 2030-01-02T03
    same "$(events topway 5 "key 1 2" "touch 3 4 pressed" "value 0x080002 -6" "text 0 ok")" \
        $'key id=2 page=1 pressed=true\nkey id=2 page=1 pressed=false\ntouch pressed=true x=3 y=4\nvalue value=-6 address=0x080002\ntext text="ok" address=0x000000'
    echo "0x100 piped" | topway monitor --texts &
    await state_is 'd["texts"].get("0x000100")' piped
}

test_a_silent_display_times_out() {
    simulator s --protocol cells
    expect 4 idisp send --protocol topway page 1 --timeout 0.1
    expect 2 idisp send --protocol cells page 1
    expect 2 idisp send page 1
    has err "the idisplay protocol has no \`send page\`"
}

test_cells_arrive_as_they_were_written() {
    idisp stream -q "$flame" "$drop" --grid 40x30 --text 1,1,Hi -o records
    idisp sim --protocol cells --screenshot want.png -- sh -c "cat records >\"\$IDISP_PORT\""
    simulator s --protocol cells
    expect 0 idisp stream "$flame" "$drop" --grid 40x30 --text 1,1,Hi --settle 0.05
    has err "2 frames at"
    idisp sim screenshot got.png
    cmp want.png got.png
}

test_nothing_is_sent_before_the_board_has_settled() {
    simulator s --protocol cells
    idisp stream -q "$flame" --settle 600 &
    await sh -c "ls -l /proc/$!/fd | grep -q socket"
    same "$(state 'd["received"]')" 0
    kill -INT $!
    wait $!
}

test_the_cell_double_asks_for_a_pause_and_ends_it() {
    simulator s --protocol cells --timing real
    head -c 2000 /dev/zero >"$IDISP_PORT"
    same "$(head -c 2 "$IDISP_PORT" | hex_of)" fffe
}

test_raw_frames() {
    printf '\0\0\0\xFF\0\0\0\0\0\xFF\xFF\xFF' | idisp stream -q --raw 2x1 --grid 2x1 -o records
    same "$(hex_of records)" 00002000010020e0010020ff
    printf '12345' | expect 2 idisp stream --raw 2x1 -o cut
    test ! -e cut
    simulator s --protocol cells --timing real
    { head -c $((24 * 24 * 3 * 500)) /dev/urandom; head -c $((24 * 24 * 3)) /dev/zero; } | idisp stream -q --raw 24x24 --json >out
    same "$(json '[d["frames"] + d["dropped"], d["dropped"] > 0]' <out)" "[501, True]"
}

run_tests
