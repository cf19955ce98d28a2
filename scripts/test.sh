#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, as in: scripts/test.sh -R deploy
# With --sanitize first, it does so in build-sanitize, under AddressSanitizer and UBSan.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

folder=build
options=(-DBUILD_TESTING=ON)
# Without the precompiled header, a missing #include shows.
[ -z "${CI-}" ] || options+=(-DIDISP_WERROR=ON -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON)
if [ "${1-}" = --sanitize ]; then
    shift
    folder=build-sanitize
    options+=(-DIDISP_SANITIZE=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON)
fi

need "${build_packages[@]}" "${test_packages[@]}"
build "$folder" all "${options[@]}"
ctest --test-dir "$folder" --parallel "$(($(nproc) + 1))" --output-on-failure --no-tests=error "$@"
