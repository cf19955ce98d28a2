#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

# image NAME WIDTH HEIGHT RGBA...: a BMP, whose rows are given from the top.
image() {
    /usr/bin/python3 - "$@" <<'EOF'
import struct, sys
name, width, height, *pixels = sys.argv[1:]
data = b"".join(bytes.fromhex(p[4:6] + p[2:4] + p[:2] + p[6:]) for p in pixels)
header = struct.pack("<IiiHH24x", 40, int(width), -int(height), 1, 32)
open(name, "wb").write(b"BM" + struct.pack("<I4xI", 54 + len(data), 54) + header + data)
EOF
}

# blink.gif is one pixel: red for 0.2 s, then blue for 0.5 s.
animation() {
    /usr/bin/python3 -c 'open("blink.gif", "wb").write(bytes.fromhex("474946383961 0100 0100 800000 ff0000 0000ff"
        "21f904 00 1400 0000 2c 00000000 0100 0100 00 02 02 4401 00"
        "21f904 00 3200 0000 2c 00000000 0100 0100 00 02 02 4c01 00 3b"))'
}

# The parts of LVGL 9's header that an image needs.
stand_in_for_lvgl() {
    cat >lvgl.h <<'EOF'
#ifndef STAND_IN_H
#define STAND_IN_H
#include <stdint.h>
#define LV_IMAGE_HEADER_MAGIC 0x19
enum { LV_COLOR_FORMAT_RGB565 = 0x12, LV_COLOR_FORMAT_RGB565A8 = 0x14 };
typedef struct {
    struct { uint8_t magic, cf; uint16_t flags, w, h, stride, spare; } header;
    uint32_t data_size;
    const uint8_t *data;
} lv_image_dsc_t;
#endif
EOF
}

# prints HEADER STATEMENTS SOURCE...: builds a program from these as C and as C++, and prints its output. Fails if the
# two differ. The header is included twice, to test its guard.
prints() {
    printf '#include <stdio.h>\n#include "%s"\n#include "%s"\nint main(void) { %s }\n' "$1" "$1" "$2" >main.c
    gcc -std=c99 -Wall -Wextra -pedantic -Werror main.c "${@:3}" -o c
    g++ -x c++ -std=c++20 -Wall -pedantic -Werror main.c "${@:3}" -o cxx
    cmp <(./c) <(./cxx) >&2 && ./c
}

test_a_c_file_links_with_its_header_and_mask() {
    image a.bmp 9 1 ff0000ff 00000000 0000ffff{,,,,,,}
    image b.bmp 1 2 00000000 00ff00ff
    expect 0 idisp bitmap convert a.bmp b.bmp --mask --attribute PROGMEM -o both.c --header both.h
    same "$(cat err)" ""
    echo '#include "both.h"' >other.c
    local show='printf("%d %x %x %x %x %x", IMAGE_A_WIDTH, image_a_pixels[0], image_a_mask[0], image_a_mask[1], image_b_mask[0], image_b_mask[1]);'
    same "$(prints both.h "$show" both.c other.c)" "9 f800 bf 80 0 80"
    idisp bitmap convert . --mask -o apart --header apart.h
    same "$(prints apart.h "$show" apart/a.c apart/b.c)" "9 f800 bf 80 0 80"
    expect 2 idisp bitmap convert a.bmp --mask -o a.raw
    expect 2 idisp bitmap convert a.bmp -o a.c --header missing/a.h
    test ! -e a.c
}

test_what_surprises_gets_a_note_that_names_the_option() {
    animation
    expect 0 idisp bitmap convert blink.gif -o a.bin
    has err "--format raw"
    has err "blink.gif: only the first of 2 frames is taken"
    has err "--frames"
    has a.bin bitmap
    expect 0 idisp bitmap convert "$drop" -o a.c
    has err "--header"
    has a.c "static const"
    local case
    for case in "cpp:--format c" "jpg:.png file" "lcd:idisp cbm"; do
        expect 0 idisp bitmap convert "$drop" -o "a.${case%:*}"
        has err "${case#*:}"
    done
    expect 0 idisp bitmap convert "$drop" --mask --background navy -o a.h
    has err "the mask leaves nothing out"
}

test_every_frame_is_written_with_its_time() {
    animation
    same "$(idisp bitmap convert blink.gif --frames --format raw | hex_of)" f800001f
    same "$(idisp bitmap convert blink.gif --frames | tr '\r' '\n' | grep -c bitmap)" 2
    idisp bitmap convert blink.gif --frames --resize 2x -o strip.png
    same "$(idisp bitmap convert strip.png --json -o a.raw | json 'd["images"][0]["height"]')" 4
    idisp bitmap convert blink.gif --frames -o blink.h
    same "$(prints blink.h 'printf("%d %x %d", IMAGE_BLINK_FRAMES, image_blink_pixels[1], (int)image_blink_delays_ms[1]);')" "2 1f 500"
}

test_lvgl_gets_the_same_in_c_and_in_a_file() {
    stand_in_for_lvgl
    image solid.bmp 2 1 ff0000ff 000008ff
    image soft.bmp 1 2 ff0000ff 00ff0080
    idisp bitmap convert . --format lvgl-bin -o .
    same "$(hex_of solid.bin)" 19120000020001000400000000f80100
    same "$(hex_of soft.bin)" 19140000010002000200000000f8e007ff80
    same "$(idisp bitmap convert soft.bmp --format lvgl-bin --background black | hex_of -j 1 -N 1)" 12
    local name
    for name in solid soft; do
        local dump="fwrite(&image_$name.header, 12, 1, stdout); fwrite(image_$name.data, image_$name.data_size, 1, stdout);"
        idisp bitmap convert $name.bmp --format lvgl -o linked.c --header linked.h
        prints linked.h "$dump" linked.c | cmp - $name.bin
        idisp bitmap convert $name.bmp --format lvgl -o whole.h
        prints whole.h "$dump" | cmp - $name.bin
    done
    animation
    idisp bitmap convert blink.gif --frames --format lvgl -o blink.c --header blink.h
    same "$(prints blink.h 'printf("%x", ((const lv_image_dsc_t *)image_blink_frames[1])->data[0]);' blink.c)" 1f
    expect 2 idisp bitmap convert soft.bmp --format lvgl-bin --resize 32768x1 -o wide.bin
    has err "soft.bmp: 32768x1 is larger"
}

test_an_unchanged_header_keeps_its_time_unless_make_needs_a_new_one() {
    image a.bmp 1 1 ff0000ff
    convert() { idisp bitmap convert a.bmp -o a.h && idisp bitmap convert a.bmp -o linked.c --header linked.h; }
    convert
    touch -d 2001-01-01 a.bmp && touch -d 2002-01-01 before a.h linked.c linked.h
    convert
    same "$(find a.h linked.? -newer before)" linked.c
    touch -d 2003-01-01 a.bmp
    convert
    same "$(find ./*.h -newer before)" ./a.h
    image a.bmp 1 1 0000ffff
    convert
    same "$(find linked.h -newer before)" ""
    same "$(find . -name '.idisp*')" ""
}

run_tests
