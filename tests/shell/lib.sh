# shellcheck shell=bash
# For the tests that drive the built program over ptys. The first argument is the folder that it is in.
# A test is a function called test_*; each runs in an empty folder of its own, and ends at its first failure.
set -uo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
programs=$(cd "$1" && pwd)
# shellcheck disable=SC2034
build=${programs%/tests/emulated}
PATH=$programs:$PATH
only=${2-}
export IDISP_PORT=/nonexistent/port # so that no test can fall back on a real one
unset IDISP_PROTOCOL IDISP_EXT_PORT IDISP_SIM IDISP_WEB IDISP_TEXT_INTERVAL IDISP_MQTT{,_PASSWORD,_CA} COLUMNS
# shellcheck disable=SC2034
boiler=$root/examples/boiler/layout.json flame=$root/examples/boiler/flame.png drop=$root/examples/boiler/drop.bmp

fail() {
    echo "$*" >&2
    return 1
}

# expect STATUS COMMAND...: leaves the command's output in the files out and err.
expect() {
    local wanted=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || fail "status $status, not $wanted: $*"$'\n'"$(cat err)"
}

same() { [ "$1" = "$2" ] || fail "got:  $1"$'\n'"want: $2"; }
has() { grep -qF -- "$2" "$1" || fail "no '$2' in $1: $(cat "$1")"; }
lacks() {
    [ -e "$1" ] || { fail "there is no file $1"; return; }
    ! grep -qF -- "$2" "$1" || fail "'$2' in $1: $(cat "$1")"
}
hex_of() { od -An -v -tx1 "$@" | tr -d ' \n'; }

# json EXPRESSION: of the document d on standard input.
json() { /usr/bin/python3 -c 'import json, sys; d = json.load(sys.stdin); print(eval(sys.argv[1]))' "$1"; }
state() { idisp sim state | json "$1"; }
state_is() { [ "$(state "$1")" = "$2" ]; }

await() {
    local deadline=$((SECONDS + ${IDISP_TEST_PATIENCE:-120}))
    until "$@" 2>/dev/null; do
        [ "$SECONDS" -lt "$deadline" ] || { fail "never came true: $*"; return; }
        sleep 0.02
    done
}

# ends STATUS PID
ends() {
    local status=0
    wait "$2" || status=$?
    same "$status" "$1"
}

# simulator FOLDER [OPTION...]: starts one, and points the variables at it.
simulator() {
    idisp sim -q --dir "$1" "${@:2}" >"$1.env" &
    await grep -q IDISP_SIM "$1.env"
    set -a
    # shellcheck disable=SC1090
    . "./$1.env"
    set +a
}

# skip REASON: ends the test, which then counts neither as passed nor as failed.
skipped_status=77
skip() {
    echo "$1"
    exit $skipped_status
}

# Copies the program to where other users can run it.
need_second_user() {
    [ "$(id -u)" = 0 ] || skip "a second user takes root"
    [ "$programs" = "$build" ] || skip "an emulated program cannot be copied"
    chmod 755 .
    cp "$(command -v idisp)" .
}

# as_nobody GROUP COMMAND...
as_nobody() { setpriv --reuid 65534 --regid 65534 --groups "$1" env -u IDISP_SIM "${@:2}"; }

run_tests() {
    local name folder status passed=0 failed=0 skipped=0
    for name in $(compgen -A function "test_$only"); do
        folder=$(mktemp -d)
        (
            set -eE
            trap 'echo "at line $LINENO" >&2' ERR
            trap 'pkill -P $BASHPID || true; wait' EXIT
            cd "$folder"
            "$name"
        ) </dev/null
        status=$?
        rm -rf "$folder"
        case $status in
        0) passed=$((passed + 1)) ;;
        "$skipped_status") skipped=$((skipped + 1)) && echo "SKIPPED $name" ;;
        *) failed=$((failed + 1)) && echo "FAILED $name" ;;
        esac
    done
    echo "$passed passed, $failed failed, $skipped skipped"
    [ "$failed" = 0 ] && [ "$passed" -gt 0 ]
}
