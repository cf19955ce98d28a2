# shellcheck shell=bash

# code_blocks KIND PAGE: prints the code that a page of the manual marks as that kind, such as jsonc.
code_blocks() {
    local fence='```'
    sed -n "/^$fence$1\$/,/^$fence\$/{/^$fence/!p}" "$2"
}
