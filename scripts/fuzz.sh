#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [SECONDS [TARGET...]]. Runs each libFuzzer target for that long (180), one on each core.
# A finding is left in build-fuzz/findings. Once it is mended, put it in tests/fuzz/corpus/TARGET, which the tests replay.
# The targets driver-intelligent, driver-topway and so on are generated drivers, and have no corpus there.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

seconds=${1:-180}
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || mapfile -t targets < <(ls tests/fuzz/corpus && printf 'driver-%s\n' intelligent topway winstar nextion dwin)

need clang libclang-rt-dev
build build-fuzz idisp-fuzz -DCMAKE_CXX_COMPILER=clang++ -DIDISP_FUZZ=ON -DBUILD_TESTING=OFF -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only"
mkdir -p build-fuzz/findings

for target in "${targets[@]}"; do
    [[ $target = driver-* ]] || continue
    build build idisp
    mkdir -p "build-fuzz/$target"
    build/idisp config compile -q "tests/driver/${target#driver-}.json" --driver "build-fuzz/$target/panel.c"
    clang -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -I"build-fuzz/$target" \
        tests/driver/fuzz.c "build-fuzz/$target/panel.c" -o "build-fuzz/$target/fuzz"
done

fuzz() {
    local log=build-fuzz/$2.log program=build-fuzz/idisp-fuzz seeds=tests/fuzz/corpus/$2
    [[ $2 != driver-* ]] || program=build-fuzz/$2/fuzz seeds=-dict=tests/driver/fuzz.dict
    mkdir -p "build-fuzz/corpus/$2"
    if IDISP_FUZZ_TARGET=$2 "$program" -max_total_time="$1" -timeout=20 \
        -artifact_prefix="build-fuzz/findings/$2-" "build-fuzz/corpus/$2" "$seeds" >"$log" 2>&1; then
        echo "$2: $(tail -n 1 "$log")"
    else
        echo "$2: FOUND something; see $log"
        return 1
    fi
}
export -f fuzz
printf '%s\n' "${targets[@]}" | xargs -P "$(nproc)" -n 1 bash -c 'fuzz "$@"' _ "$seconds"
