#!/usr/bin/env bash
# Builds the package from a clone of HEAD, installs it, removes the clone, and uses idisp from an empty folder.
# It installs into the system, and removes the package again. Arguments are a command to run while it is installed.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/../scripts/common.sh"

need git make gcc
if dpkg-query -W -f '${db:Status-Status}' idisp 2>/dev/null | grep -qx installed; then
    echo "idisp is installed already, and this check would remove it" >&2
    exit 1
fi
work=$(mktemp -d)
trap 'as_root dpkg --purge idisp >/dev/null 2>&1; rm -rf "$work"' EXIT

git clone --quiet . "$work/clone"
cp "$("$work/clone/scripts/package.sh" 2>"$work/log" || tail -n 30 "$work/log" >&2)" "$work/idisp.deb"
rm -rf "$work/clone"
dpkg-deb --field "$work/idisp.deb" Recommends | grep -q librsvg2-bin
for library in libjpeg libwebp libserialport0 libstb0 libutf8proc libxxhash0 zlib1g; do
    dpkg-deb --field "$work/idisp.deb" Depends | grep -q "$library"
done
for file in man/man1/idisp-config-deploy.1 man/man5/idisp-layout.5 bash-completion/completions/idisp \
    zsh/vendor-completions/_idisp fish/vendor_completions.d/idisp.fish idisp/layout.schema.json doc/idisp/docs/wire.md; do
    grep -q "^.* ./usr/share/$file" <<<"$(dpkg-deb --contents "$work/idisp.deb")"
done
as_root dpkg --install "$work/idisp.deb" >/dev/null

mkdir "$work/empty"
cd "$work/empty"
PATH=/usr/bin:/bin:/usr/sbin:/sbin
idisp --version
grep -q "^ExecStart=/usr/bin/idisp run" /usr/lib/systemd/system/idisp@.service
/usr/share/idisp/examples/boiler/demo.sh | tee events
grep -q '"name":"start"' events
test -s boiler.png
/usr/share/idisp/examples/home/demo.sh
test -s home.png

for generator in Ninja "Unix Makefiles"; do
    cp -r /usr/share/idisp/examples "my examples"
    cmake -S "my examples/firmware" -B "my build" -G "$generator" --log-level=WARNING >/dev/null
    cmake --build "my build" >/dev/null
    idisp sim -q --layout "my examples/boiler/layout.json" -- sh -ec '"my build/firmware" &
        idisp sim expect text temp 21.5 --layout "my examples/boiler/layout.json" --timeout 60; kill $!'
    test "$(cmake --build "my build" | grep -c 'Compiling the layout')" = 0
    cp "my build/panel.stream" before
    until [ "my examples/boiler/flame.png" -nt before ]; do
        cp "my examples/boiler/drop.bmp" "my examples/boiler/flame.png"
    done
    cmake --build "my build" >/dev/null
    if cmp -s before "my build/panel.stream"; then
        echo "$generator did not compile the layout again after an image changed" >&2
        exit 1
    fi
    rm -rf "my examples" "my build"
done

"$@"
echo "package: installed, used and removed"
