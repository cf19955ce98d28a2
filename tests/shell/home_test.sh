#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/shell/mosquitto.sh
. "$root/tests/shell/mosquitto.sh"
# shellcheck source=tests/shell/devices.sh
. "$root/tests/shell/devices.sh"

layout=$root/examples/home/layout.json
shows() { await idisp sim expect text --layout "$layout" --timeout 1 -- "$1" "$2"; }
shows_the_time() { idisp sim expect text time "$(date +%H:%M)" --layout "$layout" --timeout 1; }
press() { idisp sim touch "$@" --layout "$layout"; }
commanded() { await grep -qxF -- "$1" commands; }

start_home() {
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    start_devices
    simulator s --firmware 2022-05
    idisp run -q "$layout" --mqtt "mqtt://127.0.0.1:$broker_port" >events 2>log &
    shows temp 19.8; shows goal 21.0; shows lock on; shows bolt Locked; shows away ""; shows link ""
}

test_the_home_panel_is_clean_in_both_themes() {
    cp "$root"/examples/home/* .
    sed 's/"dark"/"light"/' layout.json >light.json
    idisp config check -q --strict layout.json
    idisp config check -q --strict light.json
}

test_the_home_panel_fills_itself_and_works_its_devices() {
    start_home
    await shows_the_time
    same "$(grep -c /get commands)" 3

    press warmer; press warmer; press cooler; press warmer
    commanded "zigbee2mqtt/Heater/set/occupied_heating_setpoint 22"
    shows goal 22.0
    press lock
    shows bolt Unlocked; shows lock off
    publish zigbee2mqtt/Door -m '{"lock_state":"not_fully_locked","state":"UNLOCK"}'
    shows bolt Jammed

    press to_lights
    shows porch off; shows stairs on; shows hall on; shows dimmer 180
    press porch; press stairs; press hall; press dimmer --value 100
    commanded "cmnd/porch/POWER on"
    commanded "stairs/command/switch:0 off"
    commanded "zigbee2mqtt/Lamp/set/state off"
    commanded "zigbee2mqtt/Lamp/set/brightness 254"
    shows porch on; shows stairs off; shows hall off; shows dimmer 254
    publish tele/porch/STATE -m '{"Uptime":"0T01:00:00","POWER":"OFF"}'
    shows porch off
    same "$(cat log)" ""
}

test_the_home_panel_says_what_is_away() {
    start_home
    publish zigbee2mqtt/Door/availability -r -m '{"state":"offline"}'
    shows away "1 offline"; shows lock ""; shows bolt ""; shows temp 19.8
    press lock; press warmer
    commanded "zigbee2mqtt/Heater/set/occupied_heating_setpoint 21.5"
    lacks commands Door/set

    say_availability offline
    shows away "6 offline"; shows temp --; shows goal --
    say_availability online
    shows away ""; shows temp 19.8; shows goal 21.5; shows lock on

    kill "$broker_process"
    shows link "No broker"; shows temp --; shows lock ""
}

test_the_demo_works_the_panel_and_never_reaches_a_broker() {
    local before
    before=$(date +%H:%M)
    IDISP_MQTT=not-an-address expect 0 "$root/examples/home/demo.sh" shown.png
    has err "touched: stairs on"
    was_shown_at() {
        local texts=(time="$1" away=0 link=off temp=20.4 goal=21.5 lock=on bolt=locked)
        idisp config preview "$layout" --screen home "${texts[@]/#/--text=}" -o wanted.png
        cmp <(idisp bitmap convert --format raw shown.png) <(idisp bitmap convert --format raw wanted.png)
    }
    was_shown_at "$before" || was_shown_at "$(date +%H:%M)"
}

run_tests
