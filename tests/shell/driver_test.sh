#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

samples=$root/tests/driver

test_a_driver_is_two_files_that_keep_their_time_until_they_change() {
    cp "$root"/examples/home/* .
    expect 0 idisp config compile layout.json --driver panel.c --strict
    same "$(cat out)" ""
    has err 'passes over "ask", "availability", "clock", "field", "publish", "source"'
    touch -d 2020-01-01 panel.c panel.h
    sed -i 's/"max": 30/"max": 28/' layout.json
    idisp config compile -q layout.json --driver panel.c -o stream
    same "$(find . -name 'panel.?' -newermt 2021-01-01)" ./panel.c
    test -s stream
}

test_firmware_is_not_left_with_a_slider_that_nothing_corrects() {
    echo '{"screens": [{"objects": [{"type": "slider", "name": "heat", "x": 20, "y": 0, "width": 400, "height": 40}]}]}' >ui.json
    expect 2 idisp config compile ui.json --driver panel.c
    has err 'names no firmware, and the slider "heat"'
    expect 2 idisp config compile ui.json --firmware 2022-05 -o stream --header ids.h
    has err "reports 100 at its left end"
    same "$(echo *)" "err out ui.json"
    expect 0 idisp config compile ui.json --firmware 2022-05 --header ids.h --driver panel.c
    expect 0 idisp config compile ui.json --firmware spec -o stream --header ids.h
}

test_what_cannot_be_a_driver_leaves_no_file() {
    expect 2 idisp config compile "$samples/uno.json" --driver panel.h
    expect 2 idisp config compile "$samples/uno.json" --driver 1st.c
    expect 2 idisp config compile "$samples/topway.json" --driver panel.c -o stream
    has err "is a file of names"
    echo '{"screens": [{}]}' | expect 2 idisp config compile - --driver panel.c
    same "$(echo *)" "err out"
}

test_three_panels_share_a_program_in_cpp() {
    local name
    for name in intelligent topway winstar; do idisp config compile -q "$samples/$name.json" --driver "$name.c"; done
    printf '#include "%s.h"\n' intelligent topway winstar intelligent >main.cpp
    echo 'intelligent_t a; topway_t b; winstar_t c;
        int main() { intelligent_init(&a); topway_init(&b); winstar_init(&c);
            return intelligent_transmit(&a, 0) != 115 || topway_transmit(&b, 0) != 0xAA || winstar_transmit(&c, 0) != 83; }' >>main.cpp
    gcc -c intelligent.c topway.c
    g++ -Wall -Wextra -Wconversion -pedantic -Werror main.cpp intelligent.o topway.o -xc++ winstar.c -o program
    ./program
}

# start_firmware PROTOCOL [STATEMENTS]: runs the sample's driver against a simulator, and sets $names.
start_firmware() {
    names=(--layout "$samples/$1.json")
    cat >main.c <<END
#include "board.h"
#include "panel.h"
static panel_t panel;
int main(void) {
    panel_event_t event;
    int byte;
    board_start();
    panel_init(&panel);
    panel_set_number(&panel, PANEL_POWER, 7420, 0);
    panel_set_number(&panel, PANEL_BRIGHTNESS, 40, 0);
    panel_set_number(&panel, PANEL_PAGE, 0, 0);
    ${2-}
    for (;;) {
        while ((byte = board_read()) >= 0)
            panel_receive(&panel, (uint8_t)byte);
        while (panel_next_event(&panel, &event)) {
            if (event.name == PANEL_TITLE)
                panel_set_text(&panel, PANEL_MODE, panel.entered_text);
            if (event.name == PANEL_TEMP)
                panel_set_number(&panel, PANEL_FLOW, event.value, event.decimals);
        }
        while ((byte = panel_transmit(&panel, board_millis())) >= 0)
            board_write((uint8_t)byte);
    }
}
END
    idisp config compile -q "$samples/$1.json" --driver panel.c
    gcc -I"$root/examples/firmware" main.c panel.c "$root/examples/firmware/board_pc.c" -o firmware
    simulator "$1" "${names[@]}" "${@:3}"
    IDISP_EXT_PORT=$IDISP_PORT ./firmware &
}

shows() { idisp sim expect text "${names[@]}" --timeout 60 -- "$1" "$2"; }
enter() { idisp sim touch "$1" --value="$2" "${names[@]}"; }

test_a_driver_runs_each_display_with_names() {
    local protocol
    for protocol in topway winstar nextion dwin; do
        start_firmware $protocol
        shows power "7.4 кВт"
        enter temp -21.5
        shows flow -21.5
        enter title fault
        shows mode fault
        kill $!
    done
}

test_a_driver_follows_a_nextion() {
    start_firmware nextion 'panel_set_text(&panel, PANEL_TITLE, "\"\\яяя\nя");
        panel_set_text(&panel, PANEL_TREND, ";9;15;;25"); panel_set_number(&panel, PANEL_GOAL, 20, 0);
        panel_set_text(&panel, PANEL_HOT, "on");' --timing real --fault drop=40 --fault drop=700
    shows title $'"\\яя?\nя'
    await state_is 'd["graphs"], d["values"].get("home.n2"), d["values"].get("home.n1")' "({'0:5:1': [0, 128, 255, 254]}, 8, 0)"
    idisp sim emit page 1
    shows goal 20
    idisp sim touch more "${names[@]}"
    shows goal 21
    enter goal 99
    shows goal 21
    idisp sim emit page 0
    shows power "7.4 кВт"
    idisp sim emit print 687170
    idisp sim emit value x0 55
    shows flow 5.5
    idisp sim reset
    shows flow 5.5
    await state_is 'd["brightness"], len(d["graphs"])' "(40, 1)"
}

test_a_driver_follows_a_dwin() {
    start_firmware dwin 'panel_set_text(&panel, PANEL_TITLE, "Overlong"); panel_set_number(&panel, PANEL_GOAL, 20, 0);
        panel_set_text(&panel, PANEL_TOTAL, "4294967294"); panel_set_text(&panel, PANEL_HOT, "on");
        for (byte = 0; byte < 40; ++byte) panel_set_number(&panel, PANEL_TREND, 1000 * byte, 0);' \
        --timing real --no-acks --fault drop=40 --fault change=300
    shows title Ove...
    shows total 4294967294
    shows hot on
    await state_is 'd["graphs"].get("2") == list(range(0, 40000, 1000)), d["brightness"]' "(True, 40)"
    idisp sim touch more "${names[@]}"
    shows goal 21
    enter goal 99
    shows goal 21
    idisp sim reset
    shows goal 21
    await state_is 'len(d["graphs"].get("2", []))' 40
}

test_the_header_describes_each_object_of_a_name() {
    echo '{"firmware": "spec", "theme": "dark", "screens": [{"objects": [{"type": "number", "name": "goal", "x": 0, "y": 0},
        {"type": "toggle", "name": "pump", "x": 0, "y": 99}]}, {"objects": [{"type": "slider", "name": "goal", "x": 20, "y": 0}]}]}' >ui.json
    idisp config compile -q ui.json --driver panel.c
    grep -q 'PANEL_GOAL.*A number.*A slider' panel.h
    lacks panel.h "A button"
}

run_tests
