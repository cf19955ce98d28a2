#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

stand_in() { printf '#!/bin/sh\n%s\n' "$2" >"bin/$1" && chmod +x "bin/$1"; }

pretend_to_be_a_mac() {
    mkdir bin && cp -r "$root/scripts" .
    stand_in uname 'echo Darwin'
    stand_in brew '[ "$1" = list ] && echo cmake || echo "$2" >>installed'
    stand_in curl 'mkdir -p build-libraries/stb && touch build-libraries/stb/download'
}

test_on_a_mac_each_library_that_is_missing_comes_from_homebrew() {
    pretend_to_be_a_mac
    stand_in shasum "echo $(grep -oE '[0-9a-f]{64}' scripts/homebrew.sh)"
    PATH=$PWD/bin:$PATH bash -c '. scripts/common.sh && need "${build_packages[@]}" && echo ${#build_packages[@]}' >count
    test -e build-libraries/stb/stb_image.h
    same "$(grep -cxE 'cmake|ninja|fmt|libraqm|jpeg-turbo' installed)" 4
    # All but the compiler and zlib, which macOS has, cmake, which is there already, and stb.
    same "$(sort -u installed | wc -l)" $(($(cat count) - 4))
}

test_a_download_with_another_checksum_is_not_used() {
    pretend_to_be_a_mac
    stand_in shasum 'sha256sum "$3"'
    expect 1 env PATH="$PWD/bin:$PATH" bash -c '. scripts/common.sh && need libstb-dev'
    has err "not the expected one"
    same "$(ls build-libraries/stb)" ""
}

test_the_harness_counts_a_skipped_test_apart_and_misses_a_missing_file() {
    printf '%s\n' ". '$root/tests/shell/lib.sh'" 'test_a() { skip why; }' 'test_b() { lacks nothing x; }' \
        'test_c() { true; }' run_tests >inner.sh
    expect 1 bash inner.sh "$programs"
    has out "1 passed, 1 failed, 1 skipped"
    has err "there is no file nothing"
}

run_tests
