#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

thermostat=$root/examples/thermostat/layout.json
sim() { idisp sim "$@" --layout "$thermostat"; }
text() { idisp send text -q "$@" --layout "$thermostat"; }

test_the_ci_example_passes_and_can_fail() {
    cp -r "$root/examples/ci/." .
    export PYTHON=/usr/bin/python3
    expect 0 make test
    has out "the counter works"
    sed -i 's/count += step/count += 1/' counter.py
    sed -i 's/expect text count 6/& --timeout 0.2/' smoke.sh
    expect 2 make test
    has err ', not "6"'
}

test_touching_by_name() {
    simulator s --layout "$thermostat"
    idisp monitor --layout "$thermostat" --count 4 >events &
    sim touch warmer --wait
    expect 1 sim touch dial
    has err 'the display shows screen "home", and "dial" is not on it'
    sim touch to_comfort
    sim expect screen comfort
    sim touch dial --value 70
    sim touch dial --scaled 18.5
    ends 0 $!
    same "$(cut -d ' ' -f 3- events | xargs -d '\n')" \
        'name="warmer" name="to_comfort" value=1 name="dial" value=70 scaled=23 name="dial" value=25 scaled=18.5'
    expect 2 sim touch temp
    expect 1 sim expect screen home --timeout 0.05
    has err 'the display shows screen "comfort", not "home"'
}

test_texts_are_what_can_be_read() {
    simulator s --layout "$thermostat"
    text humidity 46% && text outside "−3°C" && text power 50
    sim expect text humidity 46% && sim expect text outside -3°C && sim expect text power 50
    expect 1 sim expect text power 80 --timeout 0.05
    has err '"power" reads "50", not '
    idisp config compile -q "$thermostat" -o /dev/null --header ids.h
    idisp send text -q "$(sed -n 's/#define IDISP_ID_CLOCK //p' ids.h)" 12345678 # without the layout, it is not cut
    text clock ok
    expect 1 sim expect text clock ok --timeout 0.05
    has err '"clock" reads "ok   67", not "ok"'
    same "$(sim state | json 'd["screen_name"], d["texts"]["clock"], d["texts"]["outside"]')" "('home', 'ok   67', '-3°C')"
    expect 1 sim expect text pin "" --timeout 0.05
}

test_images_and_their_differences() {
    simulator s --layout "$thermostat"
    idisp config preview "$thermostat" --screen home --no-samples -o empty.png
    idisp config preview "$thermostat" --screen home --text outside=5 --text power=9 -o two.png
    sim expect image empty.png --diff diff.png
    test ! -e diff.png
    expect 1 sim expect image two.png --diff diff.png --timeout 0.05
    has err "the screen differs from two.png in"
    same "$(idisp bitmap convert diff.png --format raw | hex_of - | fold -w 4 | grep -c f800)" "$(grep -oP '\d+(?= pixels,)' err)"
    text outside 5 && text power 9
    sim expect image two.png
    expect 2 sim expect image two.png --diff two.png
}

test_expecting_works_for_the_other_displays() {
    simulator w --protocol winstar
    idisp send --protocol winstar text 1:2 Grüße && idisp send --protocol winstar page 3
    idisp sim expect text 01:2 Grüße && idisp sim expect screen 3
    expect 1 idisp sim expect text 1:2 no --timeout 0.05
    simulator t --protocol topway
    idisp send --protocol topway text 128 Hi && idisp send --protocol topway value 0x080000 -5
    idisp sim expect text 0x80 Hi && idisp sim expect text 0x80000 -5
    expect 1 idisp sim expect screen 1 --timeout 0.05
    expect 2 idisp sim expect image "$flame"
}

test_wait_is_for_a_program_that_reads() {
    simulator s --layout "$thermostat"
    exec 3>s/ext
    expect 4 sim touch warmer --wait --timeout 0.5
    exec 3>&-
    head -n 1 s/ext >event &
    sim touch warmer --wait
    ends 0 $!
    has event "Type:2"
}

test_a_watched_preview_draws_what_has_no_errors() {
    echo '{"screens": [{"background": "white", "objects": [{"type": "label", "x": 0, "y": 0, "text": "a"}]}]}' >good.json
    sed 's/"a"}/&, {"type": "label", "x": 9}/' good.json >bad.json
    idisp config preview good.json -o want.png
    idisp config preview bad.json -o got.png --watch 2>err &
    await cmp -s got.png want.png
    has err 'a label needs "y"'
}

run_tests
