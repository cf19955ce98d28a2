#!/usr/bin/env bash
# Writes man/, completions/ and the layout schema again from the definitions in the code.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

build build idisp-generate
rm -rf man completions
build/idisp-generate .
