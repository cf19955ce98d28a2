#!/usr/bin/env bash
# Builds the Debian package, and prints its path.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need dpkg-dev file
build build-package idisp -DCMAKE_UNITY_BUILD=ON -DBUILD_TESTING=OFF
rm -f build-package/idisp_*.deb
cpack --config build-package/CPackConfig.cmake -B build-package >&2
echo "$PWD"/build-package/idisp_*.deb
