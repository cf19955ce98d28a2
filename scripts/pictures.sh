#!/usr/bin/env bash
# Takes the pictures in docs/ again: those of panels with idisp, and those of the simulator's page in Chromium.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/shell/pictures.sh
. tests/shell/pictures.sh

root=$PWD
shots=$(mktemp -d)
trap 'rm -rf "$shots"' EXIT
SCREENSHOTS=$shots scripts/browser.sh
cp "$shots/page.png" docs/web.png
cp "$shots/edit.png" docs/edit.png

cd docs
PATH=$root/build:$PATH draw_pictures "$root"
