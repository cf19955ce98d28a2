#!/usr/bin/env bash
# Builds the Debian package, and prints its path.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need dpkg-dev file
build build idisp
rm -f build/idisp_*.deb
cpack --config build/CPackConfig.cmake -B build >&2
echo "$PWD"/build/idisp_*.deb
