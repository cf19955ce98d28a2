#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# From the bottom up, as in docs/architecture.md. A folder may include its own headers and those of lower rows.
rows=(base os image "text serial" "live display panels picos share" render layout families "sim running" "web host")

# wrong_includes TREE: prints each include that goes against the order.
wrong_includes() {
    local -A row_of
    local row folder file used
    for row in "${!rows[@]}"; do
        for folder in ${rows[row]}; do row_of[$folder]=$row; done
    done
    (cd "$1" && grep -rHoE '^#include "[^"/]*/?[^"/]*' src include/idisp) | while IFS=: read -r file used; do
        folder=${file#src/} && folder=${folder#include/idisp/} && folder=${folder%%/*}
        used=${used#*\"} && used=${used#idisp/}
        [ "$used" = "$folder" ] || [ "${row_of[$used]-99}" -lt "${row_of[$folder]--1}" ] || echo "$file uses $used"
    done
}

test_each_folder_includes_only_those_below_it() {
    same "$(wrong_includes "$root")" ""
}

test_a_wrong_include_is_found() {
    mkdir -p src/{layout,panels,new} include/idisp
    printf '#include "%s"\n' idisp/sim/flash.hpp idisp/render/renderer.hpp cli/spec.hpp >src/layout/a.cpp
    echo '#include "idisp/live/event.hpp"' >src/panels/b.cpp
    echo '#include "idisp/base/bytes.hpp"' >src/new/c.cpp
    same "$(wrong_includes . | sort | xargs)" \
        "src/layout/a.cpp uses cli/spec.hpp src/layout/a.cpp uses sim src/new/c.cpp uses base src/panels/b.cpp uses live"
}

run_tests
