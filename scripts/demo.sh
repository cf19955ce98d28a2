#!/usr/bin/env bash
# Installs what is missing, builds idisp, and runs the home panel on the simulator.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

# The first build takes under half the time with -O1, and with each folder's sources compiled as one. The program is
# then up to a tenth slower than the package's. A build folder that exists already keeps its settings.
if [ -e build/CMakeCache.txt ]; then
    build build idisp
else
    build build idisp -DCMAKE_UNITY_BUILD=ON -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG"
fi

PATH="$PWD/build:$PATH" examples/home/demo.sh build/demo.png
echo "To click on the panel in a browser:"
echo "    PATH=\$PWD/build:\$PATH idisp sim --web --layout examples/home/layout.json -- examples/home/run.sh"
