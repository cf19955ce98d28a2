#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# status METHOD PATH BODY [HEADER...]: of a request to the simulator's own page.
status() {
    /usr/bin/python3 -c '
import http.client, os, sys, urllib.parse
connection = http.client.HTTPConnection(urllib.parse.urlsplit(os.environ["IDISP_WEB"]).netloc, timeout=60)
connection.request(sys.argv[1], sys.argv[2], sys.argv[3] or None, dict(h.split(": ") for h in sys.argv[4:]))
print(connection.getresponse().status)' "$@"
}

test_the_page_answers_only_itself_and_serves_no_files() {
    simulator s --web --layout "$boiler"
    local port=${IDISP_WEB//[^0-9:]/} touch='{"x": 400, "y": 275}'
    port=${port##*:}
    grep -q "0100007F:$(printf %04X "$port") 00000000:0000 0A" /proc/net/tcp
    same "$(status GET / '') $(status GET /frame.png '' "Host: localhost:$port")" "200 200"
    same "$(status GET /state '' "Host: elsewhere.example:$port") $(status GET /frame.png '' 'Sec-Fetch-Site: cross-site')" "403 403"
    same "$(status GET / '' 'Host: localhost:9') $(status GET / '' 'Host: [::1]:9') $(status GET / '' 'Host: localhost')" "200 200 200"
    same "$(status GET / '' 'Host: localhost.example:9') $(status GET / '' 'Host: localhost:9.example')" "403 403"
    same "$(status POST /touch "$touch" 'Host: localhost:9' 'Origin: http://localhost:10')" 403
    same "$(status POST /touch "$touch" 'Origin: http://elsewhere.example') $(status POST /touch "$touch" 'Origin: null')" "403 403"
    same "$(status GET /touch '') $(status GET /../s.env '') $(status GET /s.env '') $(status PUT / '')" "404 404 404 405"
    same "$(status POST /text '' 'Content-Length: 5000') $(status POST /touch '{"x": "a"}') $(status POST /touch '[')" "413 400 400"
    same "$(state 'd["screen"]')" 0
    same "$(status POST /touch "$touch" "Origin: ${IDISP_WEB%/}") $(state 'd["screen"]')" "204 1"
    expect 2 idisp sim --web="$port" -- true
    has err "address already in use"
}

test_only_a_request_with_the_secret_can_write_and_only_with_edit() {
    cp -r "$root/examples/boiler" panel
    local change='{"revision": 1, "object": [0], "key": "background", "value": "red"}' secret
    simulator plain --web --layout panel/layout.json
    same "$(status POST /edit/set "$change") $(status POST /edit/set "$change" 'Idisp-Secret: ')" "400 400"
    simulator s --web --edit --layout panel/layout.json
    secret="Idisp-Secret: ${IDISP_WEB#*#}"
    same "$(status POST /edit/set "$change") $(status POST /edit/view '{}') $(status POST /edit/set "$change" "${secret%?}x")" "403 403 403"
    same "$(status POST /edit/set "$change" "$secret" 'Origin: http://elsewhere.example')" 403
    same "$(status POST /edit/set "$change" "$secret" 'Host: elsewhere.example') $(status GET /edit/set '' "$secret")" "403 404"
    same "$(status POST /edit/set "${change/1/7}" "$secret") $(status POST /edit/set "${change/0/9}" "$secret")" "400 400"
    diff -r panel "$root/examples/boiler"
    same "$(status POST /edit/set "$change" "$secret")" 200
    same "$(diff -r panel "$root/examples/boiler" | grep -c '^<' || true)" 1
    has panel/layout.json '"background": "red"'

    expect 2 idisp sim --edit --layout panel/layout.json -- true
    expect 2 idisp sim --web --edit --layout "$root/examples/topway/names.json" -- true
    expect 2 idisp sim --web --edit --layout panel/layout.json --screenshot panel/layout.json -- true
}

test_closed_tabs_give_their_connections_back() {
    simulator s --web --layout "$boiler"
    /usr/bin/python3 - <<'END'
import json, os, socket, sys, urllib.parse, urllib.request
page = urllib.parse.urlsplit(os.environ["IDISP_WEB"])
revision = json.load(urllib.request.urlopen(page.geturl() + "state"))["revision"]
tabs = [socket.create_connection((page.hostname, page.port)) for _ in range(200)]
for tab in tabs:
    tab.sendall(f"GET /state?after={revision} HTTP/1.1\r\nHost: {page.netloc}\r\n\r\n".encode())
for tab in tabs[1:]:
    tab.close()
assert urllib.request.urlopen(page.geturl()).status == 200
# Had the server waited for the held requests to run out, the tab that is still open would have its answer too.
tabs[0].setblocking(False)
try:
    sys.exit(f"the open tab got {tabs[0].recv(99)!r}")
except BlockingIOError:
    pass
END
}

test_a_deploy_finds_a_layout_that_the_simulator_started_with() {
    expect 0 idisp sim --layout "$boiler" -- idisp config deploy "$boiler"
    has out "up to date"
    echo '{' >bad.json
    expect 2 idisp sim --layout bad.json -- touch ran
    test ! -e ran
}

run_tests
