#!/bin/sh
# Tests counter.py by touching the simulated display and looking at it. `make test` runs this under `idisp sim`.
set -eu
sim() { idisp sim "$@" --layout layout.json; }

idisp send stream -q layout.stream >/dev/null
"${PYTHON:-python3}" counter.py "$IDISP_EXT_PORT" ids.h &
trap 'kill $!' EXIT

sim touch add --wait
sim expect text count 1

sim touch to_setup
sim expect screen setup
sim touch step --value 45
sim touch to_home
sim touch add
sim expect text count 6

idisp config preview layout.json --screen home --text count=6 -o expected.png
sim expect image expected.png --diff diff.png
echo "the counter works"
