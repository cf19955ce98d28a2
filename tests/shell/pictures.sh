# shellcheck shell=bash
# shellcheck source=tests/shell/pages.sh
. "$(dirname "${BASH_SOURCE[0]}")/pages.sh"

# draw_pictures TREE: draws the manual's pictures of panels into the current folder, from the examples in that source tree.
draw_pictures() {
    local examples=$1/examples example
    for example in charger dashboard thermostat; do
        idisp config preview "$examples/$example/layout.json" -o "$example.png"
    done
    idisp config preview "$examples/home/layout.json" --screen home -o home.png
    idisp config preview "$examples/home/layout.json" --screen lights -o home-lights.png
    code_blocks jsonc "$1/docs/mqtt.md" | idisp config preview - -o hall.png
    idisp picos preview "$examples/picos/scene.json" -o picos.png
}
