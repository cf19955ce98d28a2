#!/usr/bin/env bash
# Usage: scripts/package.sh [arm64] [armhf]
# Builds the Debian package for this machine, or those for the named processors, and prints the path of each.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=scripts/cross.sh
. scripts/cross.sh

need dpkg-dev file
native=$(dpkg --print-architecture)
for arch in "${@:-$native}"; do
    folder=build-package
    options=(-DCMAKE_UNITY_BUILD=ON -DBUILD_TESTING=OFF)
    if [ "$arch" != "$native" ]; then
        prepare_cross "$arch"
        folder=build-package-$arch
        options+=("${cross_options[@]}")
    fi
    build "$folder" idisp "${options[@]}"
    # CPack finds the libraries that the program needs only among those that are installed.
    [ "$arch" = "$native" ] || build "$folder" idisp -DIDISP_LINKED_PACKAGES="$(linked_packages "$folder/idisp")"
    rm -f "$folder"/idisp_*.deb
    cpack --config "$folder/CPackConfig.cmake" -B "$folder" >&2
    echo "$PWD/$folder"/idisp_*.deb
done
