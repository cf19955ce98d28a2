# shellcheck shell=bash
# What the scripts share. Source it; it leaves the shell at the top of the source tree.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

library_packages=(libcli11-dev libserialport-dev libstb-dev nlohmann-json3-dev libfmt-dev zlib1g-dev libxxhash-dev
    libutf8proc-dev libgif-dev libjpeg-dev libwebp-dev libraqm-dev libfreetype-dev libfontconfig-dev libunibreak-dev
    libthai-dev libmicrohttpd-dev libmosquitto-dev doctest-dev)
build_packages=(g++ cmake ninja-build pkgconf librsvg2-bin fonts-dejavu-core "${library_packages[@]}")
# shellcheck disable=SC2034
test_packages=(gcc make python3-jsonschema python3-serial zsh fish man-db bsdutils util-linux procps systemd
    mosquitto mosquitto-clients openssl ser2net
    fonts-dejavu-extra fonts-noto-color-emoji fonts-terminus-otb python3-fonttools)

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need PACKAGE...: installs those of Debian's packages that are missing, or on a Mac what Homebrew has for them.
need() {
    if [ "$(uname)" = Darwin ]; then
        . scripts/homebrew.sh
        need_from_homebrew "$@"
        return
    fi
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian; going on in the hope that these are installed: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    (
        flock 9 # apt fails if another of our scripts is using it. A server that apt starts must not inherit the lock.
        as_root apt-get update -qq 9<&-
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null 9<&-
    ) 9</usr/bin/apt-get
}

# build FOLDER TARGET [CMAKE OPTION...]
build() {
    local folder=$1 target=$2
    shift 2
    need "${build_packages[@]}"
    [ -e "$folder/CMakeCache.txt" ] || set -- -G Ninja "$@"
    cmake -S . -B "$folder" --log-level=WARNING "$@" >&2
    cmake --build "$folder" --target "$target" --parallel "$(processors)" >&2
}
