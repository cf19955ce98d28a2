#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/shell/mosquitto.sh
. "$root/tests/shell/mosquitto.sh"

shows() { await idisp sim expect text --layout "$names" --timeout 1 -- "$1" "$2"; }
press() { idisp sim touch --layout "$names" "$@"; }

fits_the_schema() {
    grep -v '^ *//' "$1" >plain.json
    /usr/bin/python3 -m jsonschema -i plain.json "$root/docs/names.schema.json"
}

test_a_new_file_is_right_and_a_wrong_one_is_explained() {
    for protocol in topway winstar nextion dwin; do
        idisp config init -q --protocol $protocol $protocol >/dev/null
        same "$(idisp config check --strict --json - <$protocol/names.json | json 'd["protocol"]')" $protocol
        fits_the_schema $protocol/names.json
    done
    sed 's/"decimals"/"decimal"/' topway/names.json >wrong.json
    expect 2 idisp config check wrong.json
    has err wrong.json:6:
    has err 'did you mean "decimals"?'
    expect 1 fits_the_schema wrong.json
    IDISP_PROTOCOL=topway idisp config init -q >/dev/null
    IDISP_PROTOCOL=topway idisp config check -q layout.json
}

test_the_file_gives_the_byte_order_and_is_no_layout() {
    echo '{"protocol": "winstar", "byte_order": "big", "targets": {"v": {"value": "0:1"}}}' >n.json
    fits_the_schema n.json
    same "$(idisp send value v 50 --layout n.json --dry-run)" "$(idisp send value 0:1 50 --protocol winstar --byte-order big --dry-run)"
    same "$(idisp send value v 50 --layout n.json --dry-run --byte-order little)" "53 0D 03 00 00 01 00 32 00 00 00 82 C2"
    expect 2 idisp config preview n.json -o n.png
    has err "is a file of names"
    sed -i s/big/middle/ n.json
    expect 2 idisp config check n.json
    has err "n.json:1:"
}

test_a_wrong_page_or_brightness_leaves_the_one_before() {
    idisp config init -q --protocol topway >/dev/null
    simulator s --protocol topway
    expect 0 idisp run names.json -- printf '%s\n' 'page 1' 'brightness 0' 'page x' 'brightness 150'
    has err 150
    same "$(state 'd["page"], d["backlight"]')" "(1, 0)"
}

test_the_file_gives_the_code_page_and_a_number_follows_a_pipe() {
    echo '{"protocol": "topway", "codepage": 1251, "targets": {"t": {"text": 0}, "v": {"value": "0x080000", "decimals": 1}}}' >n.json
    same "$(idisp send text t Ж --layout n.json --dry-run)" "AA 42 00 00 00 00 C6 00 CC 33 C3 3C"
    same "$(idisp send text t Ж --layout n.json --dry-run --codepage 866)" "AA 42 00 00 00 00 86 00 CC 33 C3 3C"
    simulator s --protocol topway
    seq 3 | idisp send text v - --layout n.json
    same "$(idisp report value v --layout n.json)" 3
    idisp send value v 2.25 --layout n.json
    same "$(idisp report value v --layout n.json --json | json '[d["value"], d["scaled"]]')" "[23, 2.3]"
    expect 2 idisp send value v 4000 --layout n.json
}

test_the_topway_example() {
    names=$root/examples/topway/names.json
    idisp config check --strict -q "$names"
    fits_the_schema "$names"
    simulator s --layout "$names" --no-acks --fault drop=100
    idisp run "$names" --state kept -- sh "$root/examples/topway/pump.sh" &
    shows power "1.4 kW"; shows flow 34.8; shows trend "27.5;31.3;33.1;34.1;34.5;34.8"
    press goal --value 20.5
    shows flow 20.7
    press boost
    shows power 3200
    expect 1 idisp sim expect text flow 20 --layout "$names" --timeout 0.1
    expect 2 press goal
    shows flow 54.5
    same "$(idisp sim state --layout "$names" | json '[d["texts"]["goal"], d["values"]["0x080002"]]')" "['20.5', 205]"
    graph=$(state 'd["graphs"]')
    kill $!; wait $!

    idisp sim reset
    idisp run "$names" --state kept -- true
    shows flow 54.5
    same "$(state 'd["graphs"]')" "$graph"
    idisp run "$names" -- true
    shows flow -99.9; shows power --
}

test_the_topway_example_keeps_its_setpoints_with_no_program() {
    names=$root/examples/topway/names.json
    choose_broker; start_broker "allow_anonymous true"
    publish pump/alarms -r -m '{"frost": false, "leak": true}'
    simulator s --layout "$names"
    local run=(idisp run -q "$names" --state setpoints --mqtt "mqtt://127.0.0.1:$broker_port") panel
    "${run[@]}" >events & panel=$!
    shows leak on
    press goal --value 42.5; press mode --value auto; press goal --value 3000
    shows goal 42.5
    idisp sim reset
    shows goal 42.5; shows mode auto
    kill "$panel"; ends 0 "$panel"
    same "$(cat events)" $'goal 42.5\nmode auto'

    idisp sim reset
    "${run[@]}" &
    shows goal 42.5; shows mode auto
}

test_the_winstar_example() {
    names=$root/examples/winstar/names.json
    idisp config check --strict -q "$names"
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    mosquitto_sub "${broker[@]}" -i listener -t 'zigbee2mqtt/+/set' >heard &
    await grep -q 'Sending SUBACK to listener' broker.log
    publish "zigbee2mqtt/Hall Sensor" -r -m '{"temperature": 21.46, "humidity": 47.6}'
    simulator s --layout "$names"
    idisp run "$names" --mqtt "mqtt://127.0.0.1:$broker_port" >events &
    shows temp 21.5°C; shows humidity 48
    press light --value on; press level --value 200
    await grep -q brightness heard
    same "$(cat heard)" $'{"state":"ON"}\n{"brightness":200}'
    idisp sim emit page 1
    expect 1 press light --value off
    has err "the display shows page 1"
}

test_the_nextion_example() {
    names=$root/examples/nextion/names.json
    idisp config check --strict -q "$names"
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    mosquitto_sub "${broker[@]}" -i listener -t 'zigbee2mqtt/Valve/set/+' >heard &
    await grep -q 'Sending SUBACK to listener' broker.log
    publish zigbee2mqtt/Valve -r -m '{"local_temperature": -3.46, "running_state": "heat", "current_heating_setpoint": 21}'
    simulator s --layout "$names"
    idisp run "$names" --state kept --mqtt "mqtt://127.0.0.1:$broker_port" >events &
    shows temp -3.5; shows state Heating; shows trend 15
    expect 1 press goal --value 19
    has err "the display shows page 0"
    idisp sim emit page 1
    shows goal 21
    press goal --value 19
    await grep -q 19 heard
    press boost
    await grep -q boost heard
    shows goal 21 # as the valve has not confirmed it
    same "$(xargs <events)" "page 1 goal 19 boost"
}

test_the_dwin_example() {
    names=$root/examples/dwin/names.json
    idisp config check --strict -q "$names"
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    mosquitto_sub "${broker[@]}" -i listener -v -t 'cmnd/washer/+' >heard &
    await grep -q 'Sending SUBACK to listener' broker.log
    publish tele/washer/SENSOR -r -m '{"ENERGY": {"Power": 1900, "Total": 70000.5}}'
    publish stat/washer/POWER -r -m OFF
    simulator s --layout "$names"
    idisp run "$names" --mqtt "mqtt://127.0.0.1:$broker_port" >events &
    shows watts 1900; shows total 70000.5; shows trend 1900; shows plug OFF
    same "$(idisp report value total --layout "$names")" 70000.5 # whose reply is no event for the panel
    press plug --value on; press reset
    await grep -q EnergyTotal heard
    same "$(tail -n 2 heard | xargs)" "cmnd/washer/POWER ON cmnd/washer/EnergyTotal 0"
    same "$(xargs <events)" "plug ON reset"
}

test_the_doctor_finds_each_display_at_its_rate() {
    local protocol
    for protocol in topway winstar nextion dwin; do
        simulator $protocol --protocol $protocol --baud 9600 --crc
        expect 0 idisp doctor --protocol $protocol --json
        same "$(json 'd["ports"][0]["role"], d["ports"][0]["baud"]' <out)" "('display', 9600)"
    done
    expect 0 idisp doctor --protocol dwin --baud 9600
    has out 'give names.json "baud": 9600 and "crc": true'
    expect 0 idisp doctor --protocol winstar
    has out "silent: no winstar display answers"
    expect 3 idisp doctor --protocol dwin -p /nonexistent/port
}

test_a_saved_file_counts_at_once() {
    names=n.json
    save() { echo '{"protocol": "topway", "targets": {"v": {'"$1"'}}}' >new; mv new $names; }
    save '"value": "0x080000"'
    simulator s --protocol topway
    idisp run --watch $names <<<"v 1.5" 2>log &
    await state_is 'd["values"]' "{'0x080000': 2}"
    save '"value": "0x080001"'
    await grep -q "not aligned" log
    save '"value": "0x080002", "decimals": 1'
    await state_is 'd["values"].get("0x080002")' 15
}

run_tests
