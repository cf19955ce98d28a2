#!/usr/bin/env bash
# Usage: scripts/lint.sh [--fix] [--changed [COMMIT]]
# Installs what is missing, and checks the format of all code and runs its linters and type checkers.
#   --fix      formats the C and C++ first
#   --changed  checks only the files that differ from COMMIT (HEAD), which is much quicker
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

fix=false
since=
while [ $# -gt 0 ]; do
    case $1 in
    --fix) fix=true ;;
    --changed) since=HEAD && if [[ ${2--} != -* ]]; then since=$2 && shift; fi ;;
    *) echo "usage: scripts/lint.sh [--fix] [--changed [COMMIT]]" >&2 && exit 2 ;;
    esac
    shift
done

need "${build_packages[@]}" clang-format clang-tidy shellcheck eslint node-typescript flake8 mypy

files=$(find .ci cmd examples include scripts src tests -type f | sort)
if [ -n "$since" ]; then
    changed=$(git diff --name-only "$since" -- && git ls-files --others --exclude-standard)
    files=$(grep -Fxf <(echo "$changed") <<<"$files" || true)
fi
matching() { grep -E "$1" <<<"$files" || true; }

# check PATTERN COMMAND...: runs the command on the files that match, if there are any.
check() { matching "$1" | xargs --no-run-if-empty "${@:2}"; }

! $fix || check '\.([ch]pp|[ch]|ino)$' clang-format -i
check '\.([ch]pp|[ch]|ino)$' clang-format --dry-run --Werror
check '\.sh$|^\.ci/run$' shellcheck -x
check '\.py$' flake8
check '^examples/.*\.py$' mypy --strict --ignore-missing-imports --cache-dir=/dev/null
export NODE_PATH=/usr/share/nodejs # Debian's modules, also for a Node.js that came from elsewhere
check '\.js$' eslint --format unix
check '\.js$' tsc --noEmit --allowJs --checkJs --strict --target es2020 --moduleResolution node --lib es2020,dom,dom.iterable

# clang-tidy cannot read GCC's precompiled headers.
configure() {
    cmake -S . -B "$1" -G Ninja --log-level=WARNING -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DIDISP_STATIC_RUNTIME=OFF \
        "${@:2}" >/dev/null
}

# tidy FOLDER [OPTION...]: checks the sources that are named on standard input. scripts/macos.sh checks those for macOS.
tidy() {
    sed '\#^src/os/macos/#d' | xargs --no-run-if-empty -P "$(nproc)" -n 1 clang-tidy --quiet --config-file=.clang-tidy -p "$@" 2> >(grep -v ' generated\.$' >&2)
}

# clang-tidy checks a header through a source that includes it: the header's own, or else the first one.
source_for() {
    local name=${1#include/} own=${1/#include\/idisp/src}
    name=${name#cmd/}
    ls "${own%.hpp}.cpp" 2>/dev/null || grep -rlF --include='*.cpp' "#include \"${name#tests/}\"" src cmd tests | sort | sed 1q
}

# An enumerator is an int in C, so the check for narrow loop variables would object to every count of the tables.
tidy_c() {
    clang-tidy --quiet --config-file=.clang-tidy --checks=-bugprone-too-small-loop-variable "$1" -- \
        -std=c99 -Wall -Wextra -Wconversion -pedantic -Werror "${@:2}" 2> >(grep -v ' generated\.$' >&2)
}

# The driver's engine is checked with its stand-in tables. The C that uses a driver needs one, and so a built idisp.
if [ -n "$(matching '\.[ch]$')" ]; then
    need libsimavr-dev libelf-dev avr-libc
    build build idisp
    mkdir -p build-lint/driver
    build/idisp config compile -q examples/boiler/layout.json --driver build-lint/driver/panel.c
    engine=$PWD/src/driver/c
    tables=$PWD/tests/driver/stand_ins
    tidy_c "$engine/intelligent/intelligent.c" -I{"$engine"/{common,intelligent},"$tables"{,/intelligent}}
    for source in "$PWD"/src/protocols/*/driver.c; do tidy_c "$source" -I{"$engine"/{common,framed},"$tables"{/framed,}}; done
    for source in examples/firmware/*.c tests/driver/{avr,fuzz,player}.c; do tidy_c "$source" -Ibuild-lint/driver; done
    tidy_c tests/driver/avr_stdio.c --target=avr -mmcu=atmega1284p -isystem /usr/lib/avr/include -Wno-avr-rtlib-linking-quirks
fi

configure build-lint
if [ -n "$since" ]; then
    { matching '\.cpp$' && for header in $(matching '\.hpp$'); do source_for "$header" || true; done; } | sort -u | tidy build-lint
else
    # Most of clang-tidy's time goes on the standard headers, so it gets the sources of each folder as one.
    configure build-lint-unity -DCMAKE_UNITY_BUILD=ON
    { sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' build-lint-unity/compile_commands.json && echo tests/fuzz/entry.cpp; } |
        grep -v _assets | tidy build-lint-unity --checks=-bugprone-suspicious-include
    # Two checks need the source by itself, and only those with an #if, or with an unusual #include, can fail them.
    { matching '\.cpp$' | xargs grep -lP '^\s*#\s*(if|include\s*"(?!.*\.hpp"))' || true; } | tidy build-lint
fi
echo "lint: $(matching '\.([ch]pp|[ch]|ino|sh|py|js)$' | wc -l) files are clean"
