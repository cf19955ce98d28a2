#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/shell/ser2net.sh
. "$(dirname "$0")/ser2net.sh"

write_layout() {
    cat >ui.json <<'END'
{"screens": [{"objects": [{"type": "button", "name": "light", "x": 300, "y": 90},
  {"type": "interactivelabel", "name": "a", "x": 0, "y": 0, "chars": 8, "background": "white"}]}]}
END
}
shows() { idisp sim expect text a "$1" --layout ui.json --timeout "${IDISP_TEST_PATIENCE:-120}"; }
press_until_heard() { await sh -c 'idisp sim touch light --layout ui.json && grep -q light "$0"' "$1"; }

# behind_ser2net SCHEME VARIABLE: serves the port in the variable, and puts its address there.
behind_ser2net() {
    number=$(free_port)
    device=${!2}
    serve "$1" "$number" "$device"
    export "$2=$1://127.0.0.1:$number"
}

test_a_deploy_through_ser2net_gives_the_preview() {
    idisp config preview -q "$boiler" --screen 0 --no-samples -o want.png
    local scheme ports=()
    for scheme in socket rfc2217; do
        simulator $scheme --firmware 2022-05
        behind_ser2net $scheme IDISP_PORT
        ports+=(-p "$IDISP_PORT")
    done
    expect 0 idisp config deploy "$boiler" "${ports[@]}"
    expect 0 idisp sim expect image want.png --dir socket
    expect 0 idisp sim expect image want.png --dir rfc2217
}

test_rfc2217_sets_the_baud_rate_and_carries_byte_ff() {
    simulator s --protocol topway
    behind_ser2net rfc2217 IDISP_PORT
    export IDISP_PROTOCOL=topway
    idisp send value 0x080000 -- -1
    same "$(idisp report value 0x080000)" -1
    idisp monitor --baud 57600 -p "$IDISP_PORT" 2>log &
    await sh -c '[ "$(stty -F "$0" speed)" = 57600 ]' "$device"
}

test_run_shares_its_ports_and_outlives_the_server() {
    write_layout
    simulator s
    behind_ser2net socket IDISP_PORT
    behind_ser2net rfc2217 IDISP_EXT_PORT
    idisp run ui.json <<<"a one" >events 2>log &
    await shows one
    idisp send text a two --layout ui.json --ext-port "rfc2217://localhost:$number"
    shows two
    expect 0 idisp report screens

    kill "$server"
    await grep -q "lost the port $IDISP_EXT_PORT" log
    idisp sim reset
    serve rfc2217 "$number" "$device"
    await grep -q "is back" log
    shows two
    press_until_heard events
}

test_another_user_needs_the_group_dialout() {
    need_second_user
    write_layout
    simulator s --tcp
    idisp run -q ui.json <<<"a one" >events &
    await shows one
    expect 3 as_nobody 4242 ./idisp monitor --layout ui.json --timeout 60
    has err "no permission"
    as_nobody "$(getent group dialout | cut -d: -f3)" ./idisp send text a two --layout ui.json
    shows two
}

test_errors_name_the_server() {
    simulator s
    behind_ser2net rfc2217 IDISP_PORT
    expect 3 idisp report screens -p "socket://127.0.0.1:$number"
    has err "write rfc2217:// in place of socket://"
    expect 3 idisp report screens -p "socket://127.0.0.1:$(free_port)"
    has err "start the serial server on 127.0.0.1"
    expect 3 idisp report screens -p "127.0.0.1:$number"
    has err "socket://HOST:NUMBER"
    expect 2 idisp monitor --reconnect -p socket://127.0.0.1

    number=$(free_port)
    serve socket "$number" "$PWD/unplugged"
    expect 3 idisp send text 1 lost --ext-port "socket://127.0.0.1:$number"
    has err "Device open failure"
    has err "the serial server on 127.0.0.1"
}

test_the_simulator_on_tcp_is_one_to_idisp_and_a_port_to_pyserial() {
    write_layout
    simulator s --tcp --layout ui.json
    is_listening "${IDISP_PORT##*:}"
    expect 0 idisp config deploy ui.json
    idisp send text a 42 --layout ui.json
    shows 42

    /usr/bin/python3 -c 'import os, serial; print(serial.serial_for_url(os.environ["IDISP_EXT_PORT"]).readline())' >heard &
    idisp sim touch light --layout ui.json --wait
    ends 0 $!
    has heard "Type:2 ID:"
}

test_the_simulator_on_tcp_serves_one_program_and_can_be_unplugged() {
    write_layout
    simulator s --tcp --layout ui.json
    idisp monitor --reconnect --layout ui.json >events 2>log &
    idisp sim touch light --layout ui.json --wait
    same "$(timeout 60 cat <"/dev/tcp/127.0.0.1/${IDISP_EXT_PORT##*:}")" $'The port is in use\r'
    idisp sim unplug
    expect 3 idisp report screens
    has err "The display is unplugged"
    idisp sim plug
    await grep -q "is back" log
    idisp sim touch light --layout ui.json --wait
    await sh -c '[ "$(grep -c light events)" = 2 ]'
    expect 2 idisp sim --tcp="${IDISP_PORT##*:}" -- true
    has err "address already in use"
}

test_a_server_that_refuses_the_binary_option_is_accepted() {
    /usr/bin/python3 -uc 'import re, socket
server = socket.create_server(("127.0.0.1", 0))
print(server.getsockname()[1])
client = server.accept()[0]
client.sendall(b"\xff\xfc\x00\xff\xfe\x00\xff\xfd\x2c")  # WONT BINARY, DONT BINARY, DO COM-PORT-OPTION
while data := client.recv(999):
    for setting, value in re.findall(b"\xff\xfa\x2c(.)(.*?)\xff\xf0", data, re.S):
        client.sendall(b"\xff\xfa\x2c" + bytes([setting[0] + 100]) + value + b"\xff\xf0")
        if setting == b"\x05":
            client.sendall(b"Type:2 ID:4\n\r")' >number &
    await test -s number
    expect 0 idisp monitor --count 1 -p "rfc2217://127.0.0.1:$(cat number)"
    same "$(cat out)" "button id=4"
}

run_tests
