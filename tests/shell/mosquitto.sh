# shellcheck shell=bash
# A Mosquitto of the script's own, on loopback.

# choose_broker: sets $broker_port to a free port, and $broker to the options that lead Mosquitto's clients there.
choose_broker() {
    broker_port=$(/usr/bin/python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])')
    broker=(-h 127.0.0.1 -p "$broker_port")
}

# start_broker LINE...: adds the lines to its configuration, sets $broker_process, and returns when it listens.
start_broker() {
    printf '%s\n' "user $(id -un)" "listener $broker_port 127.0.0.1" "set_tcp_nodelay true" "$@" >broker.conf
    : >broker.log
    PATH=$PATH:/usr/sbin mosquitto -c broker.conf 2>>broker.log &
    broker_process=$!
    until grep -q 'mosquitto version .* running' broker.log; do kill -0 "$broker_process" && sleep 0.02 || return; done
}

publish() { mosquitto_pub "${broker[@]}" -t "$1" "${@:2}"; }
