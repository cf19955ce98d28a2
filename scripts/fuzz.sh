#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]. Runs each libFuzzer target for that long (180), one on each core.
# A finding is left in build-fuzz/findings. Once it is mended, put it in tests/fuzz/corpus/TARGET, which the tests replay.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

seconds=${1:-180}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(ls tests/fuzz/corpus)

need clang libclang-rt-dev
build build-fuzz idisp-fuzz -DCMAKE_CXX_COMPILER=clang++ -DIDISP_FUZZ=ON -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only"
mkdir -p build-fuzz/findings

fuzz() {
    local log=build-fuzz/$2.log
    mkdir -p "build-fuzz/corpus/$2"
    if IDISP_FUZZ_TARGET=$2 build-fuzz/idisp-fuzz -max_total_time="$1" -timeout=20 \
        -artifact_prefix="build-fuzz/findings/$2-" "build-fuzz/corpus/$2" "tests/fuzz/corpus/$2" >"$log" 2>&1; then
        echo "$2: $(tail -n 1 "$log")"
    else
        echo "$2: FOUND something; see $log"
        return 1
    fi
}
export -f fuzz
printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -n 1 bash -c 'fuzz "$@"' _ "$seconds"
