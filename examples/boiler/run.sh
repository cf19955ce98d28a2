#!/bin/sh
# Deploys the boiler's panel, and runs it with program.sh. Usage: run.sh [OPTIONS OF IDISP RUN]
here=$(dirname "$0")
exec idisp run "$here/layout.json" "$@" -- sh "$here/program.sh"
