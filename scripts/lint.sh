#!/usr/bin/env bash
# Checks the format of all code and runs clang-tidy and shellcheck on it. With --fix, it formats first.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need "${build_packages[@]}" clang-format clang-tidy shellcheck
mapfile -t sources < <(find cmd src tests -name '*.cpp' | sort)
mapfile -t headers < <(find cmd include tests -name '*.hpp' | sort)
mapfile -t scripts < <(find scripts examples tests -name '*.sh' | sort)

[ "${1-}" != --fix ] || clang-format -i "${sources[@]}" "${headers[@]}"
clang-format --dry-run --Werror "${sources[@]}" "${headers[@]}"
shellcheck -x .ci/run "${scripts[@]}"

# clang-tidy cannot read GCC's precompiled headers, and without them it also finds a missing #include.
cmake -S . -B build-lint -G Ninja --log-level=WARNING -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DIDISP_STATIC_RUNTIME=OFF \
    >/dev/null
printf '%s\n' "${sources[@]}" | xargs -P "$(nproc)" -n 1 clang-tidy -p build-lint --quiet 2> >(grep -v ' generated\.$' >&2)
echo "lint: ${#sources[@]} sources, ${#headers[@]} headers and ${#scripts[@]} scripts are clean"
