#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh
. "$(dirname "$0")/lib.sh"

test_c_headers_compile_whatever_the_file_is_called() {
    for name in a-b 1 new int '*' 'é x'; do cp "$drop" "$name.png"; done
    idisp bitmap convert ./*.png --format c -o headers
    idisp config compile "$boiler" -o /dev/null --header headers/ids.h
    for header in headers/*.h; do echo "#include \"$header\""; done >all.c
    echo 'int main(void) { return image_new_pixels[0] != 0xFFFF || IMAGE_A_B_WIDTH != 40 || IDISP_SCREEN_SETUP != 1; }' >>all.c
    gcc -std=c99 -Wall -Wextra -pedantic -Werror all.c -o c && ./c
    g++ -x c++ -Wall -Wextra -pedantic -Werror all.c -o cxx && ./cxx
}

test_many_images_are_written_all_or_not_at_all() {
    cp "$flame" a.png
    cp "$drop" a.bmp
    head -c 100 "$flame" >cut.png
    expect 2 idisp bitmap convert a.png a.bmp -o new/
    has err "a.png and a.bmp would both be written to new/a.stream"
    expect 2 idisp bitmap convert a.png cut.png -o new/
    has err "cut.png: damaged PNG: the file is cut short"
    test ! -e new
    expect 2 idisp bitmap convert a.png --format png -o .
    cmp a.png "$flame"
    idisp bitmap convert a.png --format raw -o big
    idisp bitmap convert - --format raw-le <a.png | dd conv=swab status=none | cmp - big
}

test_a_folder_stands_for_its_images() {
    mkdir -p icons/old.png empty
    cp "$flame" icons/b.PNG && cp "$drop" icons/a.bmp
    for other in Thumbs.db ._a.png b.png~ BMW.txt; do echo BM >"icons/$other"; done
    idisp bitmap convert icons --format raw | cmp - <(idisp bitmap convert "$drop" "$flame" --format raw)
    idisp bitmap convert icons --format raw -o made
    same "$(echo made/*)" "made/a.raw made/b.raw"
    idisp picos pack icons --resize 20x -q -o eeprom.bin
    same "$(idisp picos info eeprom.bin --json | json 'len(d["images"])')" 2
    expect 2 idisp bitmap convert empty
    has err "the folder empty has no images"
}

test_a_git_lfs_pointer_is_named_as_one() {
    printf 'version https://git-lfs.github.com/spec/v1\r\noid sha256:%064d\r\nsize 9\r\n' 0 | tee a.png >a.ttf
    expect 2 idisp bitmap convert .
    has err "a.png: this is a Git LFS pointer"
    echo '{"screens": [{"objects": [{"type": "label", "x": 0, "y": 0, "text": "a", "font": "a.ttf"}]}]}' >l.json
    expect 2 idisp config check l.json
    has err "git lfs pull"
}

test_compile_writes_all_of_its_files_or_none() {
    expect 2 idisp config compile "$boiler" -o ui.stream --header no/ids.h
    test ! -e ui.stream
    idisp config compile "$boiler" -o ui.stream --depfile ui.d
    same "$(head -n 1 ui.d)" "ui.stream: ${boiler// /\\ } ${flame// /\\ } ${drop// /\\ }"
    head -c 17M /dev/zero >huge.json
    expect 2 idisp config check huge.json --json
    same "$(json 'd["error"]["message"]' <out)" "huge.json is larger than the limit of 16 MiB"
}

test_no_output_destroys_an_input_or_another_output() {
    cp -r "$root/examples/boiler/." .
    idisp picos pack drop.bmp --pages 4 -o e.bin
    idisp sim --flash flash -- true
    echo '{"eeprom": "e.bin"}' >scene.json
    head -c 1280 /dev/zero >font
    ln -s flame.png soft && ln layout.json hard && ln -s new dangling
    cksum layout.json flame.png e.bin flash font >before
    expect 2 idisp picos preview scene.json -o e.bin
    has err "writing e.bin would destroy the input e.bin"
    expect 2 idisp picos add e.bin flame.png -o soft
    expect 2 idisp monitor --layout layout.json --record hard
    expect 2 idisp sim --flash flash --screenshot ./flash -- true
    expect 2 idisp sim --font font --screenshot font -- true
    expect 2 idisp config preview layout.json --font font -o font
    expect 2 idisp config preview layout.json --watch -o hard
    expect 2 idisp config compile layout.json -o /dev/null --header soft
    expect 2 idisp bitmap convert - -o soft <flame.png
    expect 2 idisp bitmap convert flame.png -o /dev/fd/3 3>>soft
    expect 2 idisp config compile layout.json -o new --header dangling
    has err "two of the outputs, new and dangling, are the same file"
    test ! -e new
    cksum layout.json flame.png e.bin flash font | cmp - before
    idisp picos add e.bin flame.png -o ./e.bin
}

test_links_and_open_descriptors_are_written_through() {
    ln -s later link
    idisp bitmap convert "$drop" -o link
    test -L link && test -s later
    echo first >log
    idisp bitmap convert "$drop" "$drop" -o /dev/fd/3 3>>log
    { echo first; cat later later; } | cmp - log
    expect 2 idisp bitmap convert "$drop" "$drop" missing.png
    test ! -s out
}

test_make_and_ninja_follow_odd_names() {
    # shellcheck disable=SC2016
    local name names=('a b.png' '$(a).png' '#.png' 'a:b.png' 'a (1) [2].png' 'ž{,}!@+~.png')
    printf 'ui: ui.json\n\tidisp config compile ui.json -o ui --depfile ui.d\n-include ui.d\n' >Makefile
    printf 'rule r\n command = idisp config compile ui.json -o n --depfile n.d\n depfile = n.d\nbuild n: r\n' >build.ninja
    for name in "${names[@]}"; do
        rm -f ./*.png
        cp "$drop" "$name"
        echo "{\"screens\": [{\"objects\": [{\"type\": \"picture\", \"x\": 0, \"y\": 0, \"image\": \"$name\"}]}]}" >ui.json
        make -s && ninja --quiet
        make -q && ninja -n | has - "no work to do"
        touch -d tomorrow "$name"
        expect 1 make -q
        ninja -n | has - "idisp config compile"
    done
}

test_the_suffix_and_the_options_of_a_c_header() {
    idisp bitmap convert "$drop" -o a.png && idisp bitmap convert a.png -o a.RAW
    idisp bitmap convert "$drop" --format raw | cmp - a.RAW
    idisp bitmap convert "$drop" -o one.h --name ж --attribute '__attribute__((aligned(8)))'
    idisp bitmap convert "$drop" -o two.h --name я --byte-order little
    idisp bitmap convert "$flame" -o other.h --name ж
    printf '#include "%s.h"\n' one one two >m.c
    echo 'int main(void) { return image_u0436_pixels[1300] != __builtin_bswap16(image_u044f_pixels[1300]); }' >>m.c
    gcc -Werror m.c && ./a.out
    expect 1 gcc -include other.h m.c
    has err "two different images are called image_u0436"
    expect 2 idisp bitmap convert "$drop" -o bad.h --attribute '; int x'
}

test_a_missing_rsvg_convert_is_named() {
    echo '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>' >a.svg
    expect 2 env PATH=/nonexistent "$(command -v idisp)" bitmap convert a.svg
    has err "a.svg: an SVG is drawn by rsvg-convert, which is not installed"
}

test_usage_errors_are_json_too() {
    for words in "config check" "confg" "config" "monitor --count x" "config check a --nonsense"; do
        # shellcheck disable=SC2086
        expect 2 idisp $words --json
        same "$(json 'd["ok"], d["error"]["status"]' <out)" "(False, 2)"
    done
}

test_watch_follows_the_layout_and_its_images() {
    cp -r "$root/examples/boiler/." .
    idisp config preview layout.json -o p.png --watch 2>err &
    await test -s p.png
    echo broken >flame.png
    await grep -q "not a PNG" err
    cp drop.bmp flame.png
    idisp config preview layout.json -o want.png
    await cmp -s p.png want.png
    kill -INT $!
    ends 0 $!
}

test_picos_files_go_round() {
    idisp cbm "$flame" Flame.lcd
    idisp picos pack Flame.lcd "$drop" --first-page 1 -o e.bin
    expect 2 idisp picos add e.bin "$drop" -l ../up --first-page 1
    has err "the image area has 0 free"
    idisp picos add e.bin "$drop" -l ../up --pages 7
    idisp picos purge e.bin drop
    same "$(idisp picos info e.bin --json | json '[(i["label"], i["pages"]) for i in d["images"]], d["free_pages"]')" \
        "([('flame', [1, 2]), ('../up', [4])], [0, 3, 5, 6])"
    idisp picos extract e.bin flame | cmp - Flame.lcd
    idisp picos decode e.bin -o all/
    same "$(echo all/*)" "all/flame.png all/up.png"
    idisp cbm -l flame all/flame.png - | cmp - Flame.lcd
    head -c 16400 e.bin >cut.bin
    expect 2 idisp picos info cut.bin
    has out "damaged: it lacks"
}

test_the_schema_agrees_with_the_reader() {
    agree() { # STATUS: 0 if both should take the layout on standard input, 2 if both should refuse it
        sed '/^ *\/\//d' >l.json
        expect "$1" idisp config check l.json
        expect $(($1 / 2)) /usr/bin/python3 -m jsonschema -i l.json "$root/docs/layout.schema.json"
    }
    cp "$flame" "$drop" "$root"/examples/home/*.svg . && cp "$root"/examples/thermostat/*.svg .
    for example in boiler charger dashboard home mqtt thermostat; do agree 0 <"$root/examples/$example/layout.json"; done
    idisp config compile "$boiler" --with-bitmaps | idisp config decompile -q - | agree 0
    one() { echo "{\"screens\": [{\"objects\": [{\"x\": 0, \"y\": 0, $1}]}]}"; }
    one '"type": "LABEL", "text": "a"' | agree 0
    one '"type": "slider", "data": "00"' | agree 0
    one '"type": "label", "text": "a", "scale": 256' | agree 2
    one '"type": "label", "text": "a", "radius": 1' | agree 2
    one '"type": "label"' | agree 2
    one '"type": "interactivelabel", "rows": ["a", "b"], "chars": 4, "sample": [21.5, "on"]' | agree 0
    one '"type": "lamp", "sample": 1' | agree 0
    styled() { one '"type": "label", "text": "a", "style": "s"' | sed "s/^{/{\"styles\": {\"s\": {$1}}, /"; }
    styled '"align": "Center", "color": "#12345F", "background": "0xF800"' | agree 0
    styled '"align": "centre"' | agree 2
    styled '"color": "#12345"' | agree 2
    one '"type": "label", "text": "a", "color": "#1234567"' | agree 2
}

run_tests
