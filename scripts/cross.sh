# shellcheck shell=bash
# Building for a Raspberry Pi on another Debian machine. Source it after common.sh.
#
# The other processor's libraries are unpacked into a folder and not installed: some of them, such as libunibreak, would
# take the place of this machine's own.

# prepare_cross ARCH: gets the compiler, qemu and the libraries, and sets `triplet`, `sysroot` and `cross_options`.
prepare_cross() {
    local arch=$1 processor
    case $arch in
    arm64) triplet=aarch64-linux-gnu processor=aarch64 ;;
    armhf) triplet=arm-linux-gnueabihf processor=arm ;;
    *) echo "cannot build for $arch: choose arm64 or armhf" >&2 && exit 2 ;;
    esac
    sysroot=$PWD/build-libraries/$arch
    need "g++-$triplet" qemu-user
    # shellcheck disable=SC2154
    local wanted="libstdc++6 ${library_packages[*]}"
    [ "$(cat "$sysroot/packages" 2>/dev/null)" = "$wanted" ] || unpack_libraries "$arch" "$wanted"
    # shellcheck disable=SC2034
    cross_options=(--toolchain "$PWD/cmake/Cross.cmake" -DCMAKE_SYSTEM_PROCESSOR="$processor" -DIDISP_TRIPLET="$triplet"
        -DCMAKE_SYSROOT="$sysroot" -DCPACK_DEBIAN_PACKAGE_ARCHITECTURE="$arch")
}

# unpack_libraries ARCH "PACKAGE...": fills `sysroot`, through an apt that has a state of its own and needs no root.
unpack_libraries() {
    local arch=$1 state=$sysroot/apt package link
    echo "Downloading the libraries for $arch" >&2
    rm -rf "$sysroot"
    mkdir -p "$state/lists/partial" "$state/archives/partial"
    touch "$state/status"
    local apt=(apt-get -qq -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
        -o APT::Architecture="$arch" -o APT::Architectures="$arch" -o APT::Sandbox::User="$(id -un)" -o Debug::NoLocking=1)
    "${apt[@]}" update >&2
    # shellcheck disable=SC2086
    "${apt[@]}" install --download-only --no-install-recommends $2 >&2
    # The programs and settings that they depend on are left out, so that qemu finds this machine's.
    for package in "$state"/archives/{*lib*,*-dev_*}.deb; do
        dpkg-deb --extract "$package" "$sysroot"
        dpkg-deb --info "$package" shlibs >>"$sysroot/shlibs" 2>/dev/null || true
    done
    rm -rf "$state" "${sysroot:?}"/{etc,bin,sbin,usr/bin,usr/sbin,usr/share/{doc,man}}
    find "$sysroot" -lname '/*' | while read -r link; do
        ln -sfnr "$sysroot$(readlink "$link")" "$link"
    done
    echo "$2" >"$sysroot/packages"
}

# linked_packages PROGRAM: the packages of the libraries that it is linked to, as Debian's Depends field has them.
linked_packages() {
    "$triplet-objdump" -p "$1" | sed -n 's/^ *NEEDED *\(.*\)\.so\.\(.*\)/\1 \2/p' | while read -r name version; do
        grep -m 1 "^$name $version " "$sysroot/shlibs" | cut -d ' ' -f 3-
    done | sort -u | paste -s -d , | sed 's/,/, /g'
}
