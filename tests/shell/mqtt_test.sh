#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/shell/mosquitto.sh
. "$root/tests/shell/mosquitto.sh"
# shellcheck source=tests/shell/pages.sh
. "$root/tests/shell/pages.sh"

layout=$root/examples/mqtt/layout.json
shows() { await idisp sim expect text --layout "$layout" --timeout 1 -- "$1" "$2"; }
press() { idisp sim touch "$1" --layout "$layout"; }

listen_to_commands() {
    mosquitto_sub "${broker[@]}" -i listener -v -t home/light/set -t home/bell >heard &
    await grep -q 'Sending SUBACK to listener' broker.log
}

test_the_example_goes_both_ways() {
    idisp config check --strict -q "$layout"
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    listen_to_commands
    publish home/hall -r -m $'{\n "temperature": 20.64,\n "air": {"humidity": 46}\n}'
    simulator s
    IDISP_MQTT=mqtt://127.0.0.1:$broker_port idisp run "$layout" >events 2>log &
    shows temp 20.6°C; shows humidity 46; shows light ""
    publish home/light -m OFF
    shows light off
    press light; press ring
    await grep -q bell heard
    same "$(cat heard)" $'home/light/set ON\nhome/bell {"button":"ring"}'
    shows light off # nothing has confirmed it
    publish home/light -m '"on"'
    shows light on
    same "$(cat events)" $'light on\nring'

    publish home/door -m open
    shows door open
    head -c 1100000 /dev/zero | publish home/door -s
    shows door ""
    printf '{"pad": "%1000000s", "temperature": 7}' "" | publish home/hall -s
    shows temp 7.0°C
    has log 'a message of "home/door" has more than 1 MiB'
    publish home/hall -n
    shows temp --; shows humidity 0
}

# blocks KIND PAGE: prints the page's code of that kind, with this test's broker in place of the usual one.
blocks() {
    code_blocks "$1" "$root/$2" |
        sed "s/^[$] //; s|mqtt://localhost|mqtt://127.0.0.1:$broker_port|; s/-h localhost/${broker[*]}/"
}

test_the_panel_in_the_readme() {
    choose_broker; start_broker "allow_anonymous true" "log_type all"
    listen_to_commands
    layout=room.json
    blocks jsonc README.md >"$layout"
    idisp config check --strict -q "$layout"
    publish home/living -r -m '{"temperature": 21.46}'
    publish home/light -r -m off
    simulator s
    bash -c "exec $(blocks sh README.md)" >events 2>log &
    shows temp 21.5; shows light off
    press light
    await grep -qx 'home/light/set on' heard
}

test_the_panel_in_the_manual() {
    choose_broker; start_broker "allow_anonymous true" "log_type all"
    listen_to_commands
    layout=hall.json
    blocks jsonc docs/mqtt.md >"$layout"
    export IDISP_SIM=$PWD/s
    bash -c "exec $(blocks console docs/mqtt.md | sed -n 's/^idisp sim/& --dir s/p')" >events 2>log &
    await grep -q zigbee2mqtt/Hall broker.log
    bash -c "$(blocks console docs/mqtt.md | grep ^mosquitto_pub)"
    shows temp 19.5
    press ring
    await grep -qx 'home/bell ring' heard
}

test_json_without_a_field_is_explained() {
    simulator s
    expect 0 idisp run "$layout" -- echo 'home/door {"contact": true}'
    has err 'with "field"'
}

test_the_example_from_a_pipe() {
    choose_broker; start_broker "allow_anonymous true"
    publish home/hall -r -m '{"temperature": 20.64, "air": {"humidity": 46}}'
    simulator s
    mosquitto_sub "${broker[@]}" -v -t 'home/#' | idisp run "$layout" 2>log &
    shows temp 20.6°C; shows humidity 46
    for message in "unused 1" "unused 2" 'hall {"temperature": nan}' "door open"; do
        publish "home/${message%% *}" -m "${message#* }"
    done
    shows door open; shows temp --; shows humidity 46
    same "$(grep -c home/unused log)" 1
}

test_a_broker_that_comes_and_goes() {
    choose_broker
    simulator s
    echo "door open" | idisp run "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" >events 2>log &
    shows door open
    for temperature in 1 2; do
        press ring
        await sh -c "[ \$(grep -c 'a touch for \"home/bell\" was dropped' log) = $temperature ]"
        start_broker "allow_anonymous true" "log_type all"
        publish home/hall -r -m "{\"temperature\": $temperature}"
        shows temp $temperature.0°C
        lacks broker.log home/bell
        kill "$broker_process"
        await sh -c "[ \$(grep -c 'keeps trying' log) = $((temperature + 1)) ]"
    done
}

test_two_runs_publish_a_secret_once_and_print_it_nowhere() {
    choose_broker; start_broker "allow_anonymous true" "log_type all"
    listen_to_commands
    layout=door.json
    echo '{"firmware": "spec", "screens": [{"objects": [
        {"type": "keypad", "name": "pin", "x": 0, "y": 0, "secret": true, "publish": "home/bell", "payload": "[{value}]"},
        {"type": "toggle", "name": "light", "x": 300, "y": 0, "publish": "home/light/set"}]}]}' >"$layout"
    simulator s
    local host key
    for host in 127.0.0.1 localhost; do
        idisp run "$layout" --mqtt "mqtt://$host:$broker_port" -- sh -c "touch $host; exec cat >>heard_by_programs" 2>>log &
        await test -e $host
    done
    idisp monitor --layout "$layout" --record raw >events &
    await test -e raw
    await sh -c '[ "$(grep -c "Sending CONNACK to idisp" broker.log)" = 2 ]'
    for key in pin.4 pin.2 pin.enter light; do press $key; done
    await grep -q light heard
    await grep -q light events
    same "$(cat heard)" $'home/bell ["42"]\nhome/light/set on'
    lacks events pin
    await sh -c '[ "$(grep -c "pin 42" heard_by_programs)" = 2 ]'

    kill $broker_process
    await sh -c '[ "$(grep -c "keeps trying" log)" = 2 ]'
    press light
    await grep -q "was dropped" log
    shows light on
}

test_a_saved_layout_is_subscribed_to() {
    choose_broker; start_broker "allow_anonymous true"
    publish first -r -m 1; publish "second one/x" -r -m 2
    layout=layout.json
    save() {
        echo '{"screens": [{"background": "white", "objects": [{"type": "interactivelabel", "name": "v", "x": 0, "y": 0,
            "placeholder": "--", "source": "'"$1"'"}]}]}' >new; mv new "$layout"
    }
    save first
    simulator s
    idisp run -q --watch "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" &
    shows v 1
    save +/x
    shows v 2
}

test_a_panel_shows_only_what_it_knows() {
    layout=layout.json
    echo '{"firmware": "2022-05", "theme": "dark", "screens": [{"objects": [
        {"type": "label", "x": 10, "y": 10, "text": "Living room"},
        {"type": "number", "name": "temp", "x": 10, "y": 40, "format": "%.1f", "source": "home/living",
         "field": "temperature", "stale": 900},
        {"type": "interactivelabel", "name": "door_text", "x": 10, "y": 120, "source": "home/door/open",
         "states": {"on": {"text": "Open"}, "off": {"text": "Closed"}}}]}]}' >"$layout"
    choose_broker; start_broker "allow_anonymous true" "persistence true" "persistence_location ./"
    simulator s --firmware 2022-05
    local run=(idisp run -q "$layout" --state kept --mqtt "mqtt://127.0.0.1:$broker_port") panel
    publish home/door/open -r -m false
    publish home/living -r -m '{"temperature": 20}'
    "${run[@]}" 2>log & panel=$!
    shows door_text Closed; shows temp 20.0
    publish home/living -m '{"temperature": 25}'
    shows temp 25.0

    kill "$broker_process"; wait "$broker_process"
    shows door_text ""; shows temp 25.0
    start_broker "allow_anonymous true" "persistence true" "persistence_location ./"
    shows door_text Closed; shows temp 25.0

    sed -i 's/Living room/Lounge/' "$layout"
    idisp config deploy -q "$layout"
    publish home/door/open -r -m true
    shows door_text Open; shows temp 25.0

    kill "$panel"; ends 0 "$panel"
    shows door_text ""; shows temp --
    "${run[@]}" 2>log & panel=$!
    shows door_text Open; shows temp 25.0

    # After a kill, the door has changed, and the broker has lost its retained messages.
    publish home/door/open -r -m false
    shows door_text Closed
    kill -9 "$panel"; ends 137 "$panel" 2>/dev/null
    publish home/door/open -r -n
    env -u IDISP_PORT "${run[@]}" 2>log & # with only the ext port, nothing is drawn again
    shows door_text ""
}

# labels_for SOURCE...: a layout with the labels v0, v1 and so on.
labels_for() {
    local source objects=() row=0
    for source in "$@"; do
        objects+=("{\"type\": \"interactivelabel\", \"name\": \"v$row\", \"x\": 0, \"y\": $((10 * row)), \"source\": \"$source\"}")
        row=$((row + 1))
    done
    (IFS=, && echo "{\"screens\": [{\"objects\": [${objects[*]}]}]}") >new
    mv new layout.json
    layout=layout.json
}

test_sources_that_overlap_are_shared_or_hold_something_huge() {
    choose_broker; start_broker "allow_anonymous true" "allow_zero_length_clientid false" "log_type all"
    broker+=(-i publisher)
    head -c 20000000 /dev/zero | publish m/a/huge -r -s
    publish m/b -r -m 1
    simulator s
    # shellcheck disable=SC2016
    labels_for 'm/#' 'm/+/#' '$share/panels/s'
    idisp run -q --watch "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" 2>log &
    shows v0 1; shows v1 1
    publish s -m 2
    shows v2 2
    lacks log MiB
    same "$(grep -c "Sending PUBLISH to idisp.* 'm/b'" broker.log)" 1

    labels_for 'm/#' 'm/b'
    await grep -q 'Sending UNSUBACK' broker.log
    same "$(grep -c 'Received UNSUBSCRIBE' broker.log)" 1
}

test_the_status_follows_the_display_and_the_command() {
    local panel
    choose_broker; start_broker "allow_anonymous true" "log_type all"
    layout=layout.json
    echo '{"mqtt": {"id": "hall", "status": "hall/status"}, "screens": [{"objects": [
        {"type": "lamp", "name": "link", "x": 0, "y": 0, "source": "$broker"},
        {"type": "interactivelabel", "name": "zone", "x": 0, "y": 50, "clock": "%z"}]}]}' >"$layout"
    status_is() { [ "$(mosquitto_sub "${broker[@]}" -t hall/status -C 1 -W 1 2>/dev/null)" = "$1" ]; }
    start_panel() {
        TZ=IST-5:30 idisp run -q "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" 2>>log &
        panel=$!
    }
    simulator s
    start_panel
    await status_is online
    shows link on; shows zone +0530
    has broker.log "as hall "
    idisp sim unplug; await status_is offline
    idisp sim plug; await status_is online
    publish hall/status -r -m offline # as the last will of an earlier connection would
    await status_is online
    kill "$panel"; ends 0 "$panel"
    status_is offline
    shows zone ""

    start_panel
    await status_is online
    kill -9 "$panel"; ends 137 "$panel" 2>/dev/null
    await status_is offline

    start_panel
    shows link on
    kill "$broker_process"
    shows link off
}

test_a_drag_is_thinned_out_and_ends_on_its_last_value() {
    choose_broker; start_broker "allow_anonymous true" "log_type all"
    listen_to_commands
    layout=layout.json
    echo '{"firmware": "2022-05", "theme": "dark", "screens": [{"objects": [
        {"type": "slider", "name": "dim", "x": 20, "y": 20, "source": "dim", "publish": "home/light/set"}]}]}' >"$layout"
    publish dim -r -m 50
    simulator s --firmware 2022-05
    idisp run -q "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" >events 2>log &
    shows dim 50
    kill -STOP $! # so that all touches reach it at once
    for x in 60 80 100 120 140 160 180 250; do idisp sim touch $x 40; done
    kill -CONT $!
    await grep -q 'set 100$' heard
    same "$(wc -l <events)" 8
    [ "$(wc -l <heard)" -lt 8 ] || fail "every touch was published"
}

test_an_old_and_slow_broker() {
    choose_broker; start_broker "allow_anonymous true"
    publish a -r -m 1
    /usr/bin/python3 "$root/tests/old_broker.py" "$broker_port" 11 >port &
    await test -s port
    simulator s
    labels_for a
    idisp run -q "$layout" --mqtt "mqtt://127.0.0.1:$(cat port)" 2>log &
    shows v0 1
    lacks log "keeps trying"
}

test_tls_and_a_password() {
    local name address
    for name in right other; do
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout $name.key -out $name.crt \
            -subj /CN=$name -addext subjectAltName=IP:127.0.0.1 2>/dev/null
    done
    mosquitto_passwd -c -b users ann@home 'open sesame'
    choose_broker
    start_broker "password_file users" "certfile right.crt" "keyfile right.key"
    broker+=(--cafile right.crt -u ann@home -P 'open sesame')
    publish home/door -r -m open
    simulator s
    address=mqtts://ann%40home@127.0.0.1:$broker_port
    printf '\xEF\xBB\xBFopen sesame\r\n' >password

    expect 2 idisp run "$layout" --mqtt "$address" --mqtt-password-file password
    has err "cannot be trusted"
    expect 2 idisp run "$layout" --mqtt "$address" --mqtt-password-file password --mqtt-ca other.crt
    has err "cannot be trusted"
    expect 2 idisp run "$layout" --mqtt "${address/127.0.0.1/localhost}" --mqtt-ca right.crt
    has err "is for another host"
    IDISP_MQTT_PASSWORD=barley expect 2 idisp run -v "$layout" --mqtt "$address" --mqtt-ca right.crt
    has err "refuses the user name or the password"
    lacks out barley; lacks err barley

    idisp run "$layout" --mqtt "$address" --mqtt-password-file password --mqtt-ca right.crt 2>log &
    shows door open
    seq -f '{"temperature": %g}' 500 | publish home/hall -l
    shows temp 500.0°C
    kill $!; ends 0 $!
    publish home/door -r -m closed
    SSL_CERT_FILE=right.crt IDISP_MQTT_PASSWORD='open sesame' idisp run "$layout" --mqtt "$address" 2>log &
    shows door closed # without --mqtt-ca, the system's certificates are trusted
}

test_wrong_options_are_refused_before_the_port_is_opened() {
    local address
    for address in localhost mqtt:// mqtt://localhost:0 mqtt://::1 mqtt://@localhost mqtt://ann:{secret@localhost,secret}; do
        expect 2 idisp run "$layout" --mqtt "$address"
        has err "the broker's address"
        lacks err secret
    done
    expect 2 idisp run "$layout" --mqtt mqtts://localhost --mqtt-ca "$layout"
    has err "has no certificate"
}

run_tests
