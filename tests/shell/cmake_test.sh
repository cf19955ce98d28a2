#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"

install_idisp() {
    cmake --install "$build" --prefix "$PWD/usr" >/dev/null
    cp "$programs/idisp" usr/bin # which differs only under an emulator
    PATH=$PWD/usr/bin:$PATH
}

# show_images NAME...: writes a layout of these images.
show_images() {
    echo "{\"screens\": [{\"objects\": [$(printf '{"type": "picture", "x": 0, "y": 0, "image": "%s"},' "$@")]}]}" >"$layout"
}

# after_the_build FILE: makes sure that it counts as newer.
after_the_build() { await sh -c 'touch "$0" && [ "$0" -nt "my build/panel.stream" ]' "$1"; }
compiles() { same "$(cmake --build "my build" | grep -c 'Compiling the' || true)" "$1"; }
compiles_once() { compiles 1 && compiles 0 && compiles 0; }

test_a_layout_is_compiled_when_it_must_be_whatever_its_images_are_called() {
    install_idisp
    local odd='a:b #1 $x[.png' folder="my firmware" generator
    layout=$folder/panel.json
    for generator in Ninja "Unix Makefiles"; do
        rm -rf "$folder" "my build" && mkdir "$folder"
        printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(firmware NONE)' 'find_package(idisp REQUIRED)' \
            'idisp_add_layout(panel panel.json)' >"$folder/CMakeLists.txt"
        cp "$flame" "$folder/$odd" && cp "$drop" "$folder/drop.bmp"
        show_images "$odd" drop.bmp
        cmake -S "$folder" -B "my build" -G "$generator" >/dev/null
        compiles_once
        after_the_build "$folder/$odd"
        compiles_once

        mv "$folder/$odd" "$folder/renamed.png" && rm "$folder/drop.bmp"
        expect "$([ "$generator" = Ninja ] && echo 1 || echo 2)" cmake --build "my build"
        show_images renamed.png
        after_the_build "$layout"
        compiles_once
        after_the_build "$folder/renamed.png"
        compiles_once
    done
}

test_a_rule_can_depend_on_the_header_alone() {
    install_idisp
    local generator
    mkdir source && cp "$root/tests/driver/uno.json" source
    printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(firmware NONE)' 'find_package(idisp REQUIRED)' \
        'idisp_add_layout(panel uno.json)' 'add_custom_target(copy cp ${panel_HEADER} copy.h DEPENDS ${panel_HEADER})' >source/CMakeLists.txt
    for generator in Ninja "Unix Makefiles"; do
        cmake -S source -B "$generator" -G "$generator" >/dev/null
        cmake --build "$generator" --target copy >/dev/null
        has "$generator/copy.h" IDISP_ID_
    done
}

test_the_example_finds_idisp_in_a_cross_build() {
    install_idisp
    printf 'set(%s)\n' 'CMAKE_SYSTEM_NAME Generic' "CMAKE_C_COMPILER $(command -v gcc)" "CMAKE_FIND_ROOT_PATH $PWD/sdk" \
        CMAKE_FIND_ROOT_PATH_MODE_{PROGRAM,PACKAGE,LIBRARY,INCLUDE}' ONLY' "CMAKE_MAKE_PROGRAM $(command -v make) CACHE PATH make" >board.cmake
    cmake -S "$root/examples/firmware" -B cross --toolchain "$PWD/board.cmake" >/dev/null
    cmake --build cross >/dev/null
    has cross/panel_ids.h IDISP_ID_START

    simulator s --firmware 2022-05
    idisp config deploy -q "$boiler"
    cross/firmware &
    idisp sim expect text status Off --layout "$boiler" --timeout 60
    idisp sim touch start --layout "$boiler"
    idisp sim expect text status Heating --layout "$boiler" --timeout 60
}

test_a_driver_and_a_header_are_compiled_again_only_if_they_have_changed() {
    install_idisp
    local generator file
    for generator in Ninja "Unix Makefiles"; do
        rm -rf source "my build" && mkdir source
        cp "$root"/tests/driver/{uno,topway}.json source
        sed -i 's/"name": "tank",/& "stale": 30,/' source/uno.json # the first such time makes the header's type larger
        printf '%s\n' '#include "panel.h"' '#include "panel_ids.h"' '#include "meter.h"' 'meter_t meter;' 'int main() { meter_init(&meter); }' >source/main.cpp
        printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(firmware CXX)' 'find_package(idisp REQUIRED)' \
            'idisp_add_layout(panel uno.json DRIVER)' 'idisp_add_layout(names topway.json DRIVER made/meter.c)' \
            'add_executable(firmware main.cpp)' 'target_link_libraries(firmware panel names)' >source/CMakeLists.txt
        cmake -S source -B "my build" -G "$generator" >/dev/null
        compiles 2
        compiles 0
        for file in uno topway; do after_the_build source/$file.json; done
        cmake --build "my build" >out
        has out "Compiling the layout"
        lacks out Building
        compiles 0
        sed -i 's/"stale": 30/"stale": 60/' source/uno.json
        after_the_build source/uno.json
        same "$(cmake --build "my build" | grep -o 'Building.*' | grep -o '[a-z.]*$')" panel.c.o
    done
}

test_images_are_converted_when_they_must_be_and_their_users_are_not_built_again() {
    install_idisp
    local generator
    converts() { cmake --build "my build" >out && same "$(grep -c 'Converting the' out || true)" "$1"; }
    converts_once() { converts 1 && converts 0; }
    newer_than_the_build() { await sh -c 'touch "$0" && [ "$0" -nt "my build/icons.c" ]' "$1"; }
    for generator in Ninja "Unix Makefiles"; do
        rm -rf source "my build" && mkdir -p "source/my icons"
        cp "$drop" "source/my icons/drop.bmp"
        printf '%s\n' '#include "icons.h"' 'int main(void) { return IMAGE_DROP_WIDTH != 8 || image_drop_mask[0] == 1; }' >source/main.c
        printf '%s\n' 'cmake_minimum_required(VERSION 3.20)' 'project(firmware C)' 'find_package(idisp REQUIRED)' \
            'idisp_add_images(icons "my icons" MASK OPTIONS --resize 8x8)' \
            'add_executable(firmware main.c)' 'target_link_libraries(firmware icons)' >source/CMakeLists.txt
        cmake -S source -B "my build" -G "$generator" >/dev/null
        converts_once
        "my build/firmware"
        cp "$flame" "source/my icons/drop.bmp" && newer_than_the_build "source/my icons/drop.bmp"
        converts 1
        lacks out main.c
        converts 0
        cp "$flame" "source/my icons" && newer_than_the_build "source/my icons"
        converts_once
        has "my build/icons.h" image_flame_pixels
        rm "source/my icons/flame.png" && newer_than_the_build "source/my icons"
        converts_once
        lacks "my build/icons.h" image_flame_pixels
    done
}

run_tests
