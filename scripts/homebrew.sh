# shellcheck shell=bash
# Installing on macOS, for common.sh. The bash there is version 3.2.

# homebrew_name PACKAGE: Homebrew's name for one of Debian's packages. Nothing if macOS has it, or does without it.
homebrew_name() {
    case $1 in
    cmake | pkgconf) echo "$1" ;;
    ninja-build) echo ninja ;;
    libcli11-dev) echo cli11 ;;
    nlohmann-json3-dev) echo nlohmann-json ;;
    libmosquitto-dev) echo mosquitto ;;
    libgif-dev) echo giflib ;;
    libjpeg-dev) echo jpeg-turbo ;;
    librsvg2-bin) echo librsvg ;;
    fonts-dejavu-core) echo font-dejavu ;;
    fonts-noto-color-emoji) echo font-noto-color-emoji ;;
    python3-fonttools) echo fonttools ;;
    libserialport-dev | libraqm-dev | libunibreak-dev | libthai-dev | libmicrohttpd-dev | doctest-dev) echo "${1%-dev}" ;;
    libfmt-dev | libxxhash-dev | libutf8proc-dev | libwebp-dev | libfreetype-dev | libfontconfig-dev)
        local name=${1#lib}
        echo "${name%-dev}"
        ;;
    esac
}

# Homebrew has no stb. Its one header goes where CMake looks for it.
download_stb() {
    local folder=build-libraries/stb commit=5736b15f7ea0ffb08dd38af21067c314d6a3aae9
    local checksum=38e08c1c5ab8869ae8d605ddaefa85ad3fea24a2964fd63a099c0c0f79c70bcc
    [ ! -e $folder/stb_image.h ] || return 0
    curl --fail --silent --show-error --create-dirs -o $folder/download \
        "https://raw.githubusercontent.com/nothings/stb/$commit/stb_image.h"
    if [ "$(shasum -a 256 $folder/download | cut -d ' ' -f 1)" != $checksum ]; then
        rm $folder/download
        echo "The stb_image.h that was downloaded is not the expected one. Check your proxy, and try again." >&2 && exit 1
    fi
    mv $folder/download $folder/stb_image.h
}

# need_from_homebrew PACKAGE...
need_from_homebrew() {
    command -v brew >/dev/null || { echo "Install Homebrew first, from https://brew.sh" >&2 && exit 1; }
    local package name installed
    installed=$(brew list -1)
    for package in "$@"; do
        [ "$package" != libstb-dev ] || download_stb
        name=$(homebrew_name "$package")
        [ -z "$name" ] || grep -qx "$name" <<<"$installed" || brew install "$name" >&2
    done
}
