#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# From the bottom up, as in docs/architecture.md. A folder may include its own headers and those of lower rows.
# A subfolder that is not listed belongs to the folder that it is in.
protocols=$(cd "$root/src" && find protocols -mindepth 1 -maxdepth 1 -type d ! -name common)
rows=(base os image "text serial" "panel picos" protocols/common "$protocols" layout
    "protocols/intelligent/live protocols/intelligent/sim" protocols "simulator driver" run)

declare -A row_of
for row in "${!rows[@]}"; do
    for folder in ${rows[row]}; do row_of[$folder]=$row; done
done

# find_folder FILE: sets $folder to the listed folder that the file belongs to, or else to its outermost one.
find_folder() {
    folder=${1%/*}
    while [[ $folder = */* && -z ${row_of[$folder]-} ]]; do folder=${folder%/*}; done
}

# wrong_includes TREE: prints each include that goes against the order.
wrong_includes() {
    local file line own
    (cd "$1" && grep -rHoE --include='*.[ch]pp' '^#include "[^"]*/[^"]*\.hpp' src include/idisp) | while IFS=: read -r file line; do
        own=${file#src/}
        find_folder "${own#include/idisp/}"
        own=$folder
        line=${line#*\"}
        find_folder "${line#idisp/}"
        [ "$folder" = "$own" ] || [ "${row_of[$folder]-99}" -lt "${row_of[$own]--1}" ] || echo "$file uses $folder"
    done
}

test_each_folder_includes_only_those_below_it() {
    same "$(wrong_includes "$root")" ""
}

test_a_wrong_include_is_found() {
    mkdir -p src/{layout/read,protocols/topway,new} include/idisp
    printf '#include "%s"\n' idisp/protocols/intelligent/{sim/flash,renderer}.hpp cli/spec.hpp >src/layout/read/a.cpp
    echo '#include "idisp/protocols/winstar/frames.hpp"' >src/protocols/topway/b.cpp
    echo '#include "idisp/base/bytes.hpp"' >src/new/c.cpp
    same "$(wrong_includes . | sort)" "src/layout/read/a.cpp uses cli
src/layout/read/a.cpp uses protocols/intelligent/sim
src/new/c.cpp uses base
src/protocols/topway/b.cpp uses protocols/winstar"
}

# strayed_names TREE: prints each line that names a protocol with a dialect, outside its folder and the table. A help
# text may: that is a string of several words.
strayed_names() {
    local dialect name
    for dialect in "$1"/src/protocols/*/dialect.cpp; do
        name=$(basename "$(dirname "$dialect")")
        (cd "$1" && grep -rni "$name" src include cmd) |
            grep -vE "^(src|include/idisp)/protocols/($name/|table\.cpp)" |
            awk -F '"' -v OFS='"' '{ gsub(/R"\(.*\)"/, ""); for (i = 2; i <= NF; i += 2) if ($i ~ / /) $i = ""; print }' |
            grep -i "$name" || true
    done
}

test_only_its_folder_and_its_row_know_a_protocol() {
    same "$(find "$root"/src/protocols/{topway,winstar} -name dialect.cpp -o -name driver.c | wc -l)" 4
    same "$(strayed_names "$root")" ""
}

test_a_strayed_name_is_found() {
    mkdir -p src/protocols/acme include cmd
    echo 'namespace acme {}' | tee src/protocols/{acme/dialect,table}.cpp >src/a.cpp
    printf '%s\n' 'help = "ACME: the pitch.";' 'if (name == "acme")' >cmd/b.cpp
    same "$(strayed_names . | cut -d: -f1,2 | sort | xargs)" "cmd/b.cpp:2 src/a.cpp:1"
}

run_tests
