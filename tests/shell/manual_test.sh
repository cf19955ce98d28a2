#!/usr/bin/env bash
# shellcheck source=tests/shell/lib.sh disable=SC2016
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/shell/pictures.sh
. "$root/tests/shell/pictures.sh"

test_generated_files_are_not_stale() {
    idisp-generate .
    for folder in man completions; do
        diff -r "$folder" "$root/$folder" || fail "run scripts/generate.sh"
    done
}

test_man_pages_format_without_warnings() {
    same "$(cat "$root"/man/* | groff -man -ww -z 2>&1)" ""
}

# shellcheck disable=SC2317 # the functions are called by name
test_completions() {
    local line='idisp --port x config deploy --fi' value='idisp sim --timing ' port='idisp monitor -p /nonex'
    in_bash() {
        bash -c '. "$1/completions/idisp.bash"; read -ra COMP_WORDS <<<"$2."; COMP_WORDS[-1]=${COMP_WORDS[-1]%.}
            COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _idisp; echo "${COMPREPLY[@]}"' _ "$root" "$1"
    }
    in_zsh() {
        zsh -fc 'words=("${(@s/ /)2}"); CURRENT=$#words; compset() { false }; compadd() { shift; echo ${(M)@:#${words[-1]}*} }
            f() { . "$1/completions/_idisp" }; f "$1"' _ "$root" "$1"
    }
    in_fish() {
        HOME=$PWD fish -N -c 'source $argv[1]/completions/idisp.fish; complete -C $argv[2]' "$root" "$1" | cut -f 1 | xargs
    }
    for shell in in_bash in_zsh in_fish; do
        same "$($shell 'idisp -q bitmap up')" upload
        same "$($shell "$line")" --firmware
        same "$($shell "$value")" "instant real"
        same "$($shell "$port")" /nonexistent/port
    done
}

# This takes zsh's own completion system, and so a terminal.
test_zsh_completes_behind_an_equals_sign() {
    HOME=$PWD timeout 100 zsh -fc 'zmodload zsh/zpty; zpty shell zsh -fi
        zpty -w shell "fpath=(${(q)1}/completions \$fpath); autoload -U compinit; compinit -uD; idisp() { echo \"<\$*>\" }"
        zpty -w shell "idisp sim --timing=re"$2
        zpty -r -m shell answer "*<sim*>*"; echo $answer' _ "$root" $'\t' >out
    has out "<sim --timing=real>"
}

# What the examples in the help and the docs take for granted.
workplace() {
    cp -r "$root/examples" .
    # A monitor that only Ctrl-C would end gets a time limit.
    echo 'idisp() { case $* in monitor*--count*) ;; monitor*) set -- "$@" --timeout 0.1 ;; esac; command idisp "$@"; }' >prelude
    cp "$flame" logo.png
    idisp bitmap convert "$drop" --resize 120x90 --format png -o photo.png
}

test_the_examples_in_the_help() {
    workplace
    idisp config init -q >/dev/null
    cp examples/picos/scene.json . && sed -i 's|\.\./|examples/|' scene.json
    local page example protocol count=0
    # In the order in which they make each other's files.
    for page in config-compile config-{init,check,preview,deploy,decompile,pull} bitmap-{convert,upload,delete} cbm \
        picos-{pack,add,info,decode,extract,purge,preview} "$root"/man/idisp-{send-,report-,sim,run,monitor,doctor,ports,stream}*.1; do
        page=${page##*/idisp-}
        # shellcheck disable=SC2046
        while read -r example; do
            protocol=$(grep -oE -- '--protocol \w+' <<<"$example" || true)
            # shellcheck disable=SC2086
            expect 0 idisp sim $protocol -- sh -ec "[ -n '$protocol' ] || idisp config deploy -q layout.json; . ./prelude; $example" </dev/null
            count=$((count + 1))
        done < <(idisp $(tr - ' ' <<<"${page%.1}") --help | sed -n '/^Example/,$p' | grep '^  ' | grep -vE '/dev/tty|ffmpeg')
    done
    test "$count" -gt 45
}

# Blocks marked sh are run in order; one marked jsonc is saved under the name in its first line.
test_the_examples_in_the_docs() {
    local page
    for page in "$root"/docs/*.md; do
        [[ $page != */tutorial.md ]] || continue
        mkdir page && cd page && workplace
        awk '/^```$/ { if (kind == "jsonc") print "END_OF_FILE"; kind = "" }
            kind == "jsonc" && !named++ { print "cat >" $2 " <<\\END_OF_FILE" }
            kind { print }
            /^```(sh|jsonc)$/ { kind = substr($0, 4); named = 0 }' "$page" | cat prelude - >../script
        expect 0 idisp sim -- bash -exo pipefail ../script || fail "in $page"
        cd .. && rm -r page
    done
}

test_the_links_in_the_docs_lead_somewhere() {
    local page link file count=0
    for page in "$root"/*.md "$root"/docs/*.md; do
        while read -r link; do
            file=$(dirname "$page")/${link%#*}
            [[ $link != '#'* ]] || file=$page
            test -f "$file" || fail "$page: no $link"
            [[ $link != *'#'* ]] || grep -qx -- "${link#*#}" <(sed -nE 's/^#+ //p' "$file" | tr -d ',`.' | tr 'A-Z ' 'a-z-') ||
                fail "$page: no heading for $link"
            count=$((count + 1))
        done < <(grep -oP '(\]\(|src=")\K(?!https?:)[^)"]+' "$page" || true)
    done
    test "$count" -gt 50
}

# shellcheck disable=SC1091 # the blocks are made here
test_the_tutorial() {
    workplace && . ./prelude
    awk '/^```$/ { inside = 0 } inside { print >"block" count } /^```sh$/ { inside = 1; count++ }' "$root/docs/tutorial.md"
    same "$(echo block*)" "block1 block2 block3 block4 block5 block6 block7"
    . ./block1 >/dev/null 2>&1
    test -s preview.png
    unset -f idisp # so that $! is the simulator itself
    . ./block2 >variables 2>/dev/null
    local first=$!
    await grep -q IDISP_WEB variables
    . ./block3
    idisp config preview layout.json --screen home --no-samples -o renamed.png
    grep -q "Egg timer" layout.json && idisp sim expect image renamed.png --dir panel --timeout 60
    . ./block4
    idisp sim expect text status Ready --layout layout.json
    . ./block5
    . ./block6
    kill "$first" && wait

    simulator board --firmware 2022-05 --fault blank
    . ./prelude
    echo "echo 'status Done'" >timer.sh # nobody is there to press Start
    . ./block7 >out 2>err
    has out "the PC port of an Intelligent Display"
    idisp config preview layout.json --screen home --text status=Done -o done.png
    idisp sim expect image done.png
}

test_the_pictures_in_the_docs_are_current() {
    local picture
    draw_pictures "$root"
    for picture in *.png; do
        cmp <(idisp bitmap convert --format raw "$picture") <(idisp bitmap convert --format raw "$root/docs/$picture") ||
            fail "run scripts/pictures.sh"
    done
}

run_tests
