#!/usr/bin/env bash
# Installs what is missing, builds idisp, and tests the simulator's page in headless Chromium.
# Arguments go to Python's unittest. With SCREENSHOTS=FOLDER, it leaves pictures of the page there.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

need chromium chromium-driver python3-selenium
build build idisp
PATH="$PWD/build:$PATH" /usr/bin/python3 -B tests/browser/page_test.py "$@"
