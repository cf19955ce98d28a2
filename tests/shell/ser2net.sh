# shellcheck shell=bash
# A real serial server on loopback, for the tests and the benchmark.

free_port() { /usr/bin/python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'; }
is_listening() { grep -q "0100007F:$(printf %04X "$1") 00000000:0000 0A" /proc/net/tcp; }

# serve SCHEME NUMBER DEVICE: starts ser2net for one port, and leaves its process in $server.
serve() {
    local telnet=
    [ "$1" = socket ] || telnet='telnet(rfc2217),'
    printf 'connection: &port\n  accepter: %stcp,127.0.0.1,%s\n  connector: serialdev,%s,115200n81,local\n' \
        "$telnet" "$2" "$3" >"ser2net-$2.yaml"
    PATH=$PATH:/usr/sbin ser2net -n -u -c "ser2net-$2.yaml" 2>"ser2net-$2.log" &
    server=$!
    until is_listening "$2"; do
        kill -0 "$server" || return
        sleep 0.02
    done
}
