#!/usr/bin/env bash
# Installs what is missing, builds, and runs the tests. Arguments go to ctest, as in: scripts/test.sh -R deploy
# With --sanitize first, it does so in build-sanitize, under AddressSanitizer and UBSan.
# With --arm64 or --armhf first, it builds for that processor, and runs the tests under qemu.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=scripts/cross.sh
. scripts/cross.sh

folder=build
options=(-DBUILD_TESTING=ON)
[ -z "${CI-}" ] || options+=(-DIDISP_WERROR=ON)
case ${1-} in
--sanitize)
    folder=build-sanitize
    options+=(-DIDISP_SANITIZE=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-Og -DCMAKE_UNITY_BUILD=ON)
    shift
    ;;
--arm64 | --armhf)
    prepare_cross "${1#--}"
    folder=build-${1#--}
    options+=(-DCMAKE_UNITY_BUILD=ON "${cross_options[@]}")
    shift
    ;;
*)
    # fmt's shared library saves a sixth of this build. CI tries the built-in fmt in its other three builds.
    [ -z "${CI-}" ] || options+=(-DIDISP_STATIC_RUNTIME=OFF)
    ;;
esac

need "${build_packages[@]}" "${test_packages[@]}"
build "$folder" all "${options[@]}"
ctest --test-dir "$folder" --parallel "$(($(processors) + 1))" --output-on-failure --no-tests=error "$@"
