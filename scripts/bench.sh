#!/usr/bin/env bash
# Usage: scripts/bench.sh [files] [pictures] [wire] [network] [live] [run] [mqtt] [topway] [nextion] [dwin] [web]. Prints each figure beside its baseline or goal; docs/performance.md explains them.
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/shell/ser2net.sh
. tests/shell/ser2net.sh
# shellcheck source=tests/shell/mosquitto.sh
. tests/shell/mosquitto.sh
# shellcheck source=tests/shell/devices.sh
. tests/shell/devices.sh

need hyperfine imagemagick libvips-tools time ser2net mosquitto mosquitto-clients
scripts/package.sh >/dev/null # leaves the program that users install in build-package
export LC_ALL=C PATH="$PWD/build-package:$PATH"
magick=$(PATH=/usr/bin:$PATH command -v convert)
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp examples/boiler/* "$work"
cp -r examples/thermostat examples/charger examples/home "$work"
cd "$work"

calc() { awk "BEGIN { printf \"%.${2:-2}f\", $1 }"; }
row() { printf '%-46s %10s  %s\n' "$@"; }

# goal VALUE LIMIT TEXT
goal() { echo "goal: $3, $([ "$(calc "$1 <= $2" 0)" = 1 ] && echo met || echo MISSED)"; }

# ms RUNS COMMAND: the median time of the whole process.
ms() {
    hyperfine --shell=none --warmup 2 --runs "$1" --export-csv times.csv "$2" >/dev/null 2>&1
    awk -F, 'NR == 2 { printf "%.1f", $(NF - 4) * 1000 }' times.csv
}

megabytes() {
    /usr/bin/time -f %M -o memory "$@"
    calc "$(cat memory) * 1024 / 1e6" 0
}

# Smooth colour with grain, which compresses about as badly as a photograph.
photo() { "$magick" -seed 1 -size 400x300 plasma: -resize "$1!" -attenuate 0.3 +noise Gaussian -depth 8 "$2"; }

# What loading the libraries for GIF, JPEG and WebP costs every command: an empty program with and without them.
startup() {
    local cost
    echo 'int main(void) { return 0; }' >empty.c
    gcc empty.c -o bare
    gcc empty.c -o linked -Wl,--no-as-needed -lgif -ljpeg -lwebp -lwebpdemux
    cost=$(calc "$(ms 500 ./linked) - $(ms 500 ./bare)" 1)
    row "  of which for loading the image libraries" "$cost ms" "$(goal "$cost" 1.5 'at most 1.5 ms')"
    cost=$(LD_DEBUG=files idisp cbm cbm.bmp out.lcd 2>&1 | grep -cE 'init: .*(raqm|freetype|fontconfig|microhttpd|mosquitto)' || true)
    row "  libraries that it loads for fonts, HTTP or MQTT" "$cost" "$(goal "$cost" 0 'none')"
}

files() {
    local ours theirs small time name
    photo 130x130 BMP3:cbm.bmp
    time=$(ms 300 'idisp cbm cbm.bmp out.lcd')
    row "cbm, 130x130" "$time ms" "$(goal "$time" 5 'under 5 ms')"
    startup

    photo 4000x3000 large.png
    photo 1265x949 small.png
    local convert='idisp bitmap convert --resize 480x320 --format png -o ours.png'
    # Rows that are stored against three neighbours (Paeth), as most programs save them, are the slowest to decode.
    "$magick" -seed 1 -size 400x300 plasma: -resize '4000x3000!' -depth 8 -define png:compression-filter=4 smooth.png
    for name in smooth large; do
        ours=$(ms 10 "$convert $name.png")
        theirs=$(ms 10 "vipsthumbnail $name.png --size 480x320 -o $work/theirs.png")
        row "12-megapixel PNG to 480x320: $name.png" "$ours ms" "$(goal "$ours" "$theirs" "under vipsthumbnail's $theirs ms")"
    done
    # shellcheck disable=SC2086
    time=$(megabytes $convert large.png)
    row "  its peak memory" "$time MB" "$(goal "$time" 150 'under 150 MB'); ImageMagick takes $(megabytes "$magick" large.png -resize 480x320 theirs.png) MB"
    small=$(ms 20 "$convert small.png")
    row "  against a tenth of the pixels ($small ms)" "$(calc "$ours / $small") x" "$(goal "$ours / $small" 12 'at most 12 x')"

    for copy in $(seq 100 399); do cp cbm.bmp "pack$copy.bmp"; done
    small=$(ms 10 "idisp picos pack -o eeprom $(echo pack1[0-2]?.bmp)")
    ours=$(ms 10 "idisp picos pack -o eeprom $(echo pack*.bmp)")
    row "picos pack, 300 images" "$ours ms" "$(calc "$ours / $small" 1) x the time for 30; $(goal "$ours / $small" 12 'at most 12 x')"

    # The example's screens ten times over, each copy with its own names, colours and images.
    for copy in 0 1 2 3 4 5 6 7 8 9; do
        "$magick" flame.png -modulate "100,100,$((copy * 19))" "flame$copy.png"
        "$magick" drop.bmp -modulate "100,100,$((copy * 19))" "BMP3:drop$copy.bmp"
        sed -n '/"screens"/,/^  ]/p' layout.json | sed -E "1d; \$d; s/(\"(name|target)\": \"\w+)/\1$copy/g
            s/(flame|drop)\./\1$copy./; s/\"#(18|C6)(86|28)/\"#\1${copy}0/"
        echo ,
    done | { echo '{"firmware": "spec", "screens": [' && cat && echo ']}'; } >tenfold.json
    for verb in compile preview; do
        time=$(ms 100 "idisp config $verb layout.json -o out")
        row "$verb the example" "$time ms" "$(goal "$time" 20 'under 20 ms')"
        ours=$(ms 30 "idisp config $verb -q tenfold.json -o out")
        row "  ten times its size" "$ours ms" "$(calc "$ours / $time" 1) x the example"
    done
}

pictures() {
    local name turn ours magicks vips copy few
    photo 4000x3000 large.png
    "$magick" large.png -quality 90 large.jpg
    for name in large.png large.jpg; do
        for turn in 0 90; do
            ours=$(ms 10 "idisp bitmap convert $name --rotate $turn --resize 480x320 -o ours.png")
            # The others shrink first and turn the small picture, which is their quickest way.
            local box=480x320 shrink="vipsthumbnail $name -o $work/theirs.png --size 480x320"
            [ $turn = 0 ] || box=320x480 shrink="sh -c 'vips thumbnail $name t.v 320 --height 480 && vips rot t.v theirs.png d90'"
            magicks=$(ms 5 "$magick -define jpeg:size=960x640 $name -resize $box -rotate $turn theirs.png")
            vips=$(ms 10 "$shrink")
            row "12 megapixels to 480x320: $name, by $turn" "$ours ms" \
                "$(goal "$ours" "($vips < $magicks ? $vips : $magicks)" "under libvips's $vips and ImageMagick's $magicks ms")"
        done
    done

    photo 48x48 icon.png
    mkdir hundred thousand
    for copy in $(seq 1000 1999); do cp icon.png "thousand/$copy.png"; done
    cp thousand/10??.png hundred
    few=$(ms 20 "idisp bitmap convert hundred --format c -o few/")
    ours=$(ms 10 "idisp bitmap convert thousand --format c -o many/")
    row "1000 icons from a folder" "$ours ms" "$(calc "$ours / $few" 1) x the $few ms for 100; $(goal "$ours / $few" 12 'at most 12 x')"

    photo 3000x2000 shown.jpg
    rm -f flash
    ours=$(timed idisp bitmap show -v shown.jpg)
    row "show a full-screen photograph, verified" "$ours s" "$(polls); $(goal "$ours" 90 'within 90 s')"
    rm flash
}

thermostat() {
    local copy icon one ten
    # Ten copies of its screens and its part, each with its own names, titles, colours and icons.
    for copy in 0 1 2 3 4 5 6 7 8 9; do
        for icon in home flame lock help track; do cp "thermostat/$icon.svg" "thermostat/$icon$copy.svg"; done
        sed -E "s/(\"(name|target|part)\": \"\w+)/\1$copy/g; s/\"nav\":/\"nav$copy\":/; s/\.svg/$copy.svg/g
            s/(\"title\", \"text\": \")/\1$copy /; s/\"(humidity|outside)\"/\"\1$copy\"/g; s/\"id\": 100/&$copy/
            s/\"background\": \"night\", \"objects\"/\"background\": \"#1018${copy}0\", \"objects\"/" thermostat/layout.json >"copy$copy"
    done
    {
        sed -n '/^{/,/"parts"/p' copy0
        for copy in copy?; do sed -n '/"parts"/,/^  }/p' "$copy" | sed '1d; $d' && echo ,; done
        echo '}, "screens": ['
        for copy in copy?; do sed -n '/"screens"/,/^  ]/p' "$copy" | sed '1d; $d' && echo ,; done
        echo ']}'
    } >thermostat/tenfold.json
    one=$(ms 30 "idisp config compile thermostat/layout.json -o out")
    row "compile the thermostat" "$one ms" "$(goal "$one" 100 'under 100 ms')"
    ten=$(ms 10 "idisp config compile -q --firmware spec thermostat/tenfold.json -o out")
    row "  ten times its size" "$ten ms" "$(calc "$ten / $one" 1) x; $(goal "$ten / $one" 12 'at most 12 x')"
}

# timed COMMAND...: seconds against a simulator with real timing, whose trace is left in the file trace.
timed() {
    /usr/bin/time -f %e -o seconds idisp sim --timing real --firmware 2022-05 --flash flash ${fault:+--fault "$fault"} -- "$@" >/dev/null 2>trace
    cat seconds
}

# polls: how many of the display's polls the last traced command waited for, empty or not.
polls() { echo "polls: $(grep -oE 'No data on uart|Okay, (proceeding|marking|reporting|printing)' trace | wc -l)"; }

# Sends a stream as the display's own loader does, with 0.1 s after every 100 pixels, and awaits each confirmation.
loader() {
    exec 3<>"$IDISP_PORT"
    confirmed() { while IFS= read -r -u 3 reply && [[ $reply != *"$1"* ]]; do :; done; }
    local line reply at
    while IFS= read -r -d $'\r' line; do
        [ "$line" != config ] || { exec 3>&- && idisp send stream --no-verify config.stream && return; }
        for ((at = 0; at < ${#line}; at += 400)); do
            printf %s "${line:at:400}" >&3
            [ $((at + 400)) -ge ${#line} ] || sleep 0.1
        done
        printf '\r' >&3
        [ "$line" != bitmap ] || confirmed "Okay, proceeding"
        [[ ! $line =~ ^[0-9A-F]{4,}$ ]] || confirmed "has been written"
    done <"$1"
}
export -f loader

# Prints the seconds from a save until the display has confirmed the screens, and leaves that part of the trace.
saved_change() {
    local start seen
    idisp config deploy -v --watch layout.json >/dev/null 2>whole-trace &
    until grep -qs watching whole-trace; do sleep 0.1; done
    sleep 1 # for the redraw
    start=$(date +%s.%N) seen=$(wc -l <whole-trace)
    sed -i 's/"Tank"/"Pool"/' layout.json
    until tail -n "+$((seen + 1))" whole-trace >trace && grep -q "Config from UART finished" trace; do sleep 0.02; done
    awk "BEGIN { printf \"%.2f\", $(date +%s.%N) - $start }"
    kill $! && wait
}
export -f saved_change

wire() {
    local ours theirs wire inside rest
    photo 128x128 square.png
    idisp bitmap convert square.png -o square.stream
    wire=$(calc "65536 / 11520")
    theirs=$(timed bash -c 'loader square.stream')
    ours=$(timed idisp bitmap upload -v square.png)
    inside=$(awk '/Okay, proceeding/ { start = $1 } /has been written/ { printf "%.2f", $1 - start }' trace)
    rest=$(calc "(65536 - 7960) / 11520") # the others go ahead of the Okay
    row "upload 128x128, from the display's Okay" "$inside s" "$(calc "$inside / $rest") x the wire's $rest s; $(goal "$inside / $rest" 1.10 'at most 1.10 x')"
    row "  the whole command, verified" "$ours s" "$(polls); $(calc "$ours / $wire") x the wire, $(calc "$ours / $theirs") x the loader's $theirs s"

    idisp config compile layout.json -o config.stream
    idisp config compile layout.json --with-bitmaps | tail -c +16 >all.stream # without `delete bitmaps`
    wire=$(calc "$(wc -c <all.stream) / 11520")
    rm flash
    theirs=$(timed bash -c 'loader all.stream')
    rm flash
    ours=$(timed idisp config deploy -v layout.json)
    row "deploy the example, verified" "$ours s" "$(polls); $(calc "$ours / $wire") x the wire's $wire s, $(calc "$ours / $theirs") x the loader's $theirs s"
    ours=$(timed idisp config deploy -v layout.json)
    row "  again, with nothing changed" "$ours s" "$(polls); $(calc "$ours / $theirs") x the loader"
    sed -i 's/"Water"/"Tank"/' layout.json
    ours=$(timed idisp config deploy -v layout.json)
    row "  again, with one label changed" "$ours s" "$(polls); $(calc "$ours / $theirs") x the loader"
    ours=$(idisp sim --timing real --flash flash -- bash -c saved_change)
    row "  with --watch, from a save to the display" "$ours s" "$(polls)"
    rm flash
    ours=$(timed idisp config deploy -v thermostat/layout.json)
    row "deploy the thermostat, verified" "$ours s" "$(polls); $(goal "$ours" 150 'at most 150 s')"
    rm flash
    ours=$(fault=blank timed idisp config deploy -v thermostat/layout.json)
    row "  on a blank board" "$ours s" "$(polls); $(goal "$ours" 130 'at most 130 s')"
    rm flash
    ours=$(fault=blank timed idisp config deploy -v home/layout.json)
    row "deploy the home panel on a blank board" "$ours s" "$(polls); $(goal "$ours" 120 'at most 120 s')"
    rm flash
    ours=$(timed idisp config deploy -v charger/layout.json)
    row "deploy the charger, verified" "$ours s" "$(polls); $(goal "$ours" 120 'under 120 s')"
}

# through SCHEME COMMAND...: runs the command with the PC port behind ser2net.
through() {
    local number
    number=$(free_port)
    serve "$1" "$number" "$IDISP_PORT"
    IDISP_PORT=$1://127.0.0.1:$number "${@:2}" && kill "$server"
}
export -f through serve free_port is_listening

network() {
    local direct ours scheme deploy='idisp config deploy thermostat/layout.json'
    rm -f flash
    direct=$(timed bash -c "$deploy")
    for scheme in socket rfc2217; do
        rm flash
        ours=$(timed bash -c "through $scheme $deploy")
        row "deploy the thermostat through ser2net, $scheme" "$ours s" "$(calc "$ours / $direct" 3) x the direct $direct s; $(goal "$ours / $direct" 1.15 'at most 1.15 x')"
    done
}

# Prints the seconds from the start of `send texts` until the simulator shows all ten values.
ten_values() {
    local start
    idisp config deploy -q "$1"
    sleep 1 # for the redraw
    start=$(date +%s.%N)
    seq 0 9 | sed 's/.*/v& fresh/' | idisp send texts --layout "$1" &
    until [ "$(idisp sim state | grep -o fresh | wc -l)" = 10 ]; do sleep 0.05; done
    awk "BEGIN { printf \"%.1f\", $(date +%s.%N) - $start }"
    wait
}
export -f ten_values

live() {
    local kind label='"type": "interactivelabel", "x": 0, "chars": 6, "background": "white"'
    echo "{$label, \"y\": 0, \"rows\": [$(seq -s, -f '"v%g"' 0 9)]}" >rows
    for kind in $(seq 0 9); do echo "{$label, \"y\": ${kind}0, \"name\": \"v$kind\"},"; done | sed 's/ 00,/ 0,/' >labels
    for kind in rows labels; do
        echo "{\"screens\": [{\"objects\": [$(cat $kind)]}]}" >$kind.json
        row "ten changed values on the screen, as $kind" "$(idisp sim --timing real -- bash -c "ten_values $kind.json") s" ""
    done
}

# seconds_of COMMAND...
seconds_of() {
    local start=$EPOCHREALTIME
    "$@"
    awk "BEGIN { printf \"%.2f\n\", $EPOCHREALTIME - $start }"
}

six_are_shown() { until [ "$(idisp sim state --layout six.json | grep -cE '"(v[0-4]|reply)": "[0-9]')" = 6 ]; do sleep 0.02; done; }

# Three more commands on the panel: one that listens, one that could send too, and one that only sends.
attach_clients() {
    idisp monitor --layout six.json >/dev/null &
    idisp monitor --layout six.json --texts </dev/null >/dev/null &
    [ -p idle ] || mkfifo idle
    idisp send texts --layout six.json <>idle 2>/dev/null &
}

# shellcheck disable=SC2046
stop_jobs() { kill $(jobs -p) && wait; } 2>/dev/null

# time_answers FILE
time_answers() {
    local round
    for round in $(seq 12); do
        idisp sim --layout six.json touch go
        seconds_of idisp sim --layout six.json expect text reply "$round" --timeout 20 >>"$1"
        sleep "2.$((round * 37 % 100))"
    done
}

start_busy_panel() {
    idisp run -q six.json -- sh six.sh &
    idisp sim --layout six.json expect text reply 0 --timeout 60
    attach_clients
}

slow_panel() {
    start_busy_panel
    sleep 10
    time_answers slow_answers
    stop_jobs
}

# Leaves the seconds of each answer and each screen change in files, and prints the seconds between messages.
busy_panel() {
    local sim='idisp sim --layout six.json' round before
    start_busy_panel
    sleep 15
    before=$($sim state | grep -oP '"received": \K\d+')
    sleep 60
    awk "BEGIN { printf \"%.2f\", 60 * 14 / ($($sim state | grep -oP '"received": \K\d+') - $before) }" # 14 bytes each
    time_answers answers
    for round in 1 2 3 4 5 6; do
        $sim touch next
        seconds_of six_are_shown >>returns
        sleep "2.$((round * 37 % 100))"
    done
    stop_jobs
}

# Prints the percent of a core and the megabytes that `run` takes with nothing to do.
idle_panel() {
    local before holder
    nanoseconds() { cat "/proc/$1/task"/*/schedstat | awk '{ sum += $1 } END { printf "%.0f", sum }'; }
    echo "reply 0" | idisp run -q six.json &
    holder=$!
    idisp sim expect text reply 0 --layout six.json --timeout 60
    attach_clients
    sleep 1
    before=$(nanoseconds $holder)
    sleep 20
    awk "/VmRSS/ { printf \"%.2f %.1f\n\", ($(nanoseconds $holder) - $before) / 2e8, \$2 * 1024 / 1e6 }" "/proc/$holder/status"
    stop_jobs
}
export -f seconds_of six_are_shown attach_clients stop_jobs time_answers start_busy_panel slow_panel busy_panel idle_panel

# Two screens with six labels, of which five keep changing and one answers a button.
running() {
    local name y=0 objects='{"type": "button", "name": "go", "x": 300, "y": 20}' time share memory
    for name in v0 v1 v2 v3 v4 reply; do
        objects+=", {\"type\": \"interactivelabel\", \"name\": \"$name\", \"x\": 0, \"y\": $((y += 30)), \"chars\": 6, \"background\": \"white\"}"
    done
    objects+=', {"type": "screenbutton", "name": "next", "x": 300, "y": 200, "target":'
    echo "{\"screens\": [{\"objects\": [$objects 1}]}, {\"objects\": [$objects 0}]}]}" >six.json
    cat >six.sh <<'END'
echo reply 0
while :; do for n in 0 1 2 3 4; do echo "v$n $(date +%S.%1N)"; done; sleep 0.3; done &
while read -r name value; do [ "$name" != go ] || echo "reply $((count += 1))"; done
END
    time=$(idisp sim --timing real -- bash -c busy_panel)
    row "run with three clients: a message every" "$time s" "$(goal "$time" 1.2 'at most 1.2 s')"
    time=$(sort -n answers | tail -n 1)
    row "  from a touch to its answer, worst of 12" "$time s" "median $(sort -n answers | sed -n 6p) s; $(goal "$time" 1.6 'within 1.6 s')"
    time=$(sort -n returns | tail -n 1)
    row "  from a screen change to all six, worst of 6" "$time s" "median $(sort -n returns | sed -n 3p) s; $(goal "$time" 7.7 'within 7.7 s')"
    idisp sim --timing real --speed 0.7 -- bash -c slow_panel
    time=$(sort -n slow_answers | tail -n 1)
    row "  an answer at speed 0.7, worst of 12" "$time s" "median $(sort -n slow_answers | sed -n 6p) s; $(goal "$time" 2.3 'within 2.3 s')"
    read -r share memory < <(idisp sim --timing real -- bash -c idle_panel)
    row "  processor time when idle" "$share %" "$(goal "$share" 1 'under 1 %')"
    row "  memory when idle" "$memory MB" "$(goal "$memory" 20 'under 20 MB')"
}

# Prints 2000 lines of JSON a second, and counts them in a file.
sensor_flood() {
    local start=${EPOCHREALTIME/./} sent=0
    while sleep 0.02; do
        for (( ; sent < (${EPOCHREALTIME/./} - start) / 500; sent++)); do
            printf '{"idx": %d, "battery": 97, "linkquality": 120, "air": {"temperature": %d.5}}\n' $((sent % 5)) $((sent % 89))
        done
        echo $((sent * 1000000 / (${EPOCHREALTIME/./} - start))) >>flood_rates
    done
}

# Leaves the events, their publications and the seconds of each answer in files, and prints the peak megabytes.
flooded_panel() {
    local holder
    choose_broker
    start_broker "allow_anonymous true"
    publish reply -r -m 0
    mosquitto_sub "${broker[@]}" -t go -F %U >published &
    mosquitto_sub "${broker[@]}" -t go | while read -r _; do publish reply -m $((count += 1)); done &
    idisp run -q --json six.json --mqtt "mqtt://127.0.0.1:$broker_port" --state state.json >touched &
    holder=$!
    idisp sim --layout six.json expect text reply 0 --timeout 60
    sensor_flood | publish home/sensors -l &
    sleep 15
    time_answers mqtt_answers
    awk '/VmHWM/ { printf "%.1f", $2 * 1024 / 1e6 }' "/proc/$holder/status"
    pkill -P $$
}

# Prints the seconds from the home panel's connection to its complete first screen.
filling_home() {
    local start value
    choose_broker
    start_broker "allow_anonymous true" "log_type all"
    start_devices
    idisp run -q home/layout.json --mqtt "mqtt://127.0.0.1:$broker_port" >/dev/null &
    until grep -q 'New client connected .* as idisp' broker.log; do sleep 0.02; done
    start=$EPOCHREALTIME
    for value in temp=19.8 goal=21.0 lock=on bolt=Locked away=; do
        idisp sim --layout home/layout.json expect text "${value%=*}" "${value#*=}" --timeout 60
    done
    until idisp sim --layout home/layout.json expect text time "$(date +%H:%M)" --timeout 1 2>/dev/null; do :; done
    awk "BEGIN { printf \"%.1f\", $EPOCHREALTIME - $start }"
    pkill -P $$
}
export -f sensor_flood flooded_panel filling_home choose_broker start_broker publish
export -f start_devices say_availability act_as_devices

mqtt() {
    local index memory time label='"type": "interactivelabel", "x": 0, "chars": 6, "background": "white"'
    local objects='{"type": "button", "name": "go", "x": 300, "y": 20, "publish": "go"}'
    objects+=", {$label, \"y\": 0, \"name\": \"reply\", \"source\": \"reply\"}"
    for index in 0 1 2 3 4; do
        objects+=", {$label, \"y\": $((30 * index + 30)), \"source\": \"home/+\", \"where\": {\"idx\": $index}, \"field\": \"air.temperature\"}"
    done
    echo "{\"screens\": [{\"objects\": [$objects]}]}" >six.json
    memory=$(idisp sim --timing real -- bash -c flooded_panel)
    row "run with $(tail -n 1 flood_rates) MQTT messages a second: memory" "$memory MB" "$(goal "$memory" 30 'under 30 MB')"
    time=$(grep -oP '"time":"\K[^"]*' touched | date -f - +%s.%N | paste - published |
        awk '{ printf "%.0f\n", NF == 2 ? ($2 - $1) * 1000 : 1e9 }' | sort -n | tail -n 1)
    row "  from an event to a subscriber, worst of 12" "$time ms" "$(goal "$time" 50 'within 50 ms')"
    time=$(sort -n mqtt_answers | tail -n 1)
    row "  from a touch to its answer, worst of 12" "$time s" "median $(sort -n mqtt_answers | sed -n 6p) s; $(goal "$time" 1.6 'within 1.6 s')"
    time=$(idisp sim --timing real --firmware 2022-05 -- bash -c filling_home)
    row "the home panel, from connecting to complete" "$time s" "$(goal "$time" 12 'within 12 s')"
}

# write_twenty PROTOCOL KEYS PLACE_FORMAT FIRST STEP: writes twenty.json, and the lines for it to twenty.
write_twenty() {
    local index targets=''
    for index in $(seq 0 19); do
        # shellcheck disable=SC2059
        targets+="\"v$index\": {\"value\": \"$(printf "$3" $(($4 + $5 * index)))\", \"decimals\": 1},"
        echo "v$index $((10 + index)).5"
    done >twenty
    echo "{\"protocol\": \"$1\", $2 \"targets\": {$targets}}" >twenty.json
}

# time_twenty DISPLAY BYTES: the bytes are those of one write, its read-back and the reply. Acknowledgements travel
# meanwhile, and are not counted.
time_twenty() {
    local time wire
    time=$(for _ in $(seq 9); do
        idisp sim --timing real --layout twenty.json -- idisp run -v twenty.json -- cat twenty 2>&1 |
            awk '/ > / && first == "" { first = $1 } / < / { last = $1 } END { print (last - first) * 1000 }'
    done | sort -n | sed -n 5p)
    wire=$(calc "20 * $2 * 10 / 115.2" 0)
    row "twenty changed values on a $1, read back" "$time ms" "$(goal "$time" "1.5 * $wire" "1.5 x the wire's $wire ms")"
}

topway() {
    write_twenty topway '' 0x%06X $((0x080000)) 2
    time_twenty TOPWAY $((12 + 10 + 8))
}

dwin() {
    write_twenty dwin '' 0x%04X $((0x5000)) 1
    time_twenty DWIN $((8 + 7 + 11))
}

# Prints the milliseconds from each of twelve turns to the first page until its last value is back.
turning_pages() {
    local turn start
    { cat twenty && sleep 60; } | idisp run twenty.json >/dev/null &
    for turn in $(seq 12); do
        idisp sim emit page $((turn % 2)) # every other time, the same page is loaded again
        sleep "1.$((RANDOM % 90 + 10))"
        start=$(date +%s%N)
        idisp sim emit page 0
        idisp sim expect text v0 10.5 --layout twenty.json
        until [ "$(idisp sim state | grep -c '"home\.n')" = 20 ]; do :; done
        echo $((($(date +%s%N) - start) / 1000000))
    done
    kill $!
}
export -f turning_pages

nextion() {
    local time wire size=500000
    write_twenty nextion '"pages": ["home", "other"],' home.n%d 10 1
    time_twenty Nextion $((19 + 19 + 8))
    time=$(idisp sim --timing real --layout twenty.json -- bash -c turning_pages | sort -n | tail -n 1)
    row "  back after a page is loaded, worst of 12" "$time ms" "$(goal "$time" 1000 'within 1 s')"
    "$root/tests/make_tft.py" $size >project.tft
    for baud in 115200 921600; do
        time=$(idisp sim --timing real --protocol nextion -- \
            bash -c "TIMEFORMAT=%R; time idisp config deploy -q --protocol nextion --upload-baud $baud project.tft" 2>&1)
        wire=$(calc "$size * 10 / $baud" 1)
        row "  an upload at $baud baud, with the restart" "$time s" \
            "$([ $baud = 115200 ] && goal "$time" "1.1 * $wire" "1.1 x the wire's $wire s" || echo "the wire takes $wire s")"
    done
}

web() {
    local click save idle name drop
    read -r click save idle < <("$root/scripts/browser.sh" page_test.Timing 2>/dev/null)
    row "web page: from a click to the picture" "$click ms" "$(goal "$click" 200 'within 200 ms')"
    row "  from a save of the thermostat" "$save ms" "$(goal "$save" 200 'within 200 ms')"
    row "  the simulator's processor time when idle" "$idle %" ""
    for name in thermostat home; do
        drop=$("$root/scripts/browser.sh" "edit_test.Timing.test_$name" 2>/dev/null)
        row "  from a drop to the picture: $name" "$drop ms" "$(goal "$drop" 300 'within 300 ms')"
    done
}

echo "$(idisp --version) on $(nproc) x $(sed -n 's/^model name\s*: //p' /proc/cpuinfo | head -n 1)"
[ $# -gt 0 ] || set -- files pictures wire network live run mqtt topway nextion dwin web
for part in "$@"; do
    case $part in
    files) files && thermostat ;;
    pictures) pictures ;;
    wire) wire ;;
    network) network ;;
    live) live ;;
    run) running ;;
    mqtt) mqtt ;;
    topway) topway ;;
    nextion) nextion ;;
    dwin) dwin ;;
    web) web ;;
    *) echo "usage: scripts/bench.sh [files] [pictures] [wire] [network] [live] [run] [mqtt] [topway] [nextion] [dwin] [web]" >&2 && exit 2 ;;
    esac
done
