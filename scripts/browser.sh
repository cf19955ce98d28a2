#!/usr/bin/env bash
# Installs what is missing, builds idisp, and tests the simulator's page in headless Chromium.
# Arguments go to Python's unittest, such as edit_test.Edit. With SCREENSHOTS=FOLDER, it leaves pictures of the page there.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need chromium chromium-driver python3-selenium
build build idisp
[ $# -gt 0 ] || set -- page_test.Page edit_test.Edit
PATH="$PWD/build:$PATH" PYTHONPATH=tests/browser /usr/bin/python3 -B -m unittest "$@"
