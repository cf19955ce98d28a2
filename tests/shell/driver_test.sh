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

test_a_driver_runs_a_topway_and_a_winstar() {
    local protocol names
    cat >main.c <<'END'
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
    for protocol in topway winstar; do
        names=(--layout "$samples/$protocol.json")
        idisp config compile -q "$samples/$protocol.json" --driver panel.c
        gcc -I"$root/examples/firmware" main.c panel.c "$root/examples/firmware/board_pc.c" -o firmware
        simulator "$protocol" "${names[@]}"
        IDISP_EXT_PORT=$IDISP_PORT ./firmware &
        idisp sim expect text power "7.4 кВт" "${names[@]}" --timeout 60
        idisp sim touch temp --value 21.5 "${names[@]}"
        idisp sim expect text flow 21.5 "${names[@]}" --timeout 60
        idisp sim touch title --value fault "${names[@]}"
        idisp sim expect text mode fault "${names[@]}" --timeout 60
        kill $!
    done
}

test_the_header_describes_each_object_of_a_name() {
    echo '{"firmware": "spec", "theme": "dark", "screens": [{"objects": [{"type": "number", "name": "goal", "x": 0, "y": 0},
        {"type": "toggle", "name": "pump", "x": 0, "y": 99}]}, {"objects": [{"type": "slider", "name": "goal", "x": 20, "y": 0}]}]}' >ui.json
    idisp config compile -q ui.json --driver panel.c
    grep -q 'PANEL_GOAL.*A number.*A slider' panel.h
    lacks panel.h "A button"
}

run_tests
