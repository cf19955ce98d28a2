# Made by scripts/generate.sh: change the definitions in cmd/, not this file.
_idisp_offers() {
    local current=$1 command='' option='' verbs options word
    shift
    for word in "$@"; do
        case $option:$word in
        ?*:=) ;;
        ?*:*) option='' ;;
        :--) offers=':files'; return ;;
        :-*) case $word in --alpha-threshold|--attribute|--background|--baud|--byte-order|--codepage|--count|--debounce|--depfile|--diff|--dir|--dither|--driver|--erase-time|--exec|--ext-port|--fault|--firmware|--first-bitmap|--first-page|--fit|--flash|--font|--format|--fps|--grid|--header|--key|--label|--layout|--mqtt|--mqtt-ca|--mqtt-password-file|--name|--off|--on|--origin|--output|--pages|--poll-time|--port|--protocol|--raw|--record|--refresh|--replay|--resize|--rotate|--scaled|--screen|--screenshot|--settle|--speed|--state|--text|--text-color|--text-interval|--text-room|--threshold|--timeout|--timing|--tint|--tone|--upload-baud|--value|-l|-ln|-o|-p) option=$word ;; esac ;;
        *) case "${command:+$command }$word" in 'config init'|'config check'|'config compile'|'config preview'|'config deploy'|'config decompile'|'config pull'|'config'|'run'|'bitmap convert'|'bitmap show'|'bitmap upload'|'bitmap delete'|'bitmap'|'send text'|'send texts'|'send stream'|'send value'|'send page'|'send brightness'|'send buzzer'|'send clock'|'send state'|'send'|'monitor'|'report screens'|'report bitmaps'|'report version'|'report page'|'report clock'|'report value'|'report text'|'report'|'doctor'|'ports'|'sim touch'|'sim expect'|'sim screenshot'|'sim state'|'sim emit'|'sim reset'|'sim unplug'|'sim plug'|'sim'|'stream'|'cbm'|'picos pack'|'picos add'|'picos purge'|'picos info'|'picos decode'|'picos extract'|'picos preview'|'picos') command="${command:+$command }$word" ;; esac ;;
        esac
    done
    if [ -n "$option" ]; then
        case $option in
        --alpha-threshold) offers='' ;;
        --attribute) offers='' ;;
        --background) offers='' ;;
        --baud) offers='9600 19200 38400 57600 115200 230400 460800 921600' ;;
        --byte-order) offers='little big' ;;
        --codepage) offers='' ;;
        --count) offers='' ;;
        --debounce) offers='' ;;
        --depfile) offers=':files' ;;
        --diff) offers=':files' ;;
        --dir) offers=':files' ;;
        --dither) offers='none ordered floyd' ;;
        --driver) offers=':files' ;;
        --erase-time) offers='' ;;
        --exec) offers='' ;;
        --ext-port) offers=':ports' ;;
        --fault) offers='drop change noise reset unplug blank slow-erase' ;;
        --firmware) offers='spec 2022-05' ;;
        --first-bitmap) offers='' ;;
        --first-page) offers='' ;;
        --fit) offers='contain cover stretch' ;;
        --flash) offers=':files' ;;
        --font) offers=':files' ;;
        --format) offers='stream raw raw-le c png lvgl lvgl-bin' ;;
        --fps) offers='' ;;
        --grid) offers='' ;;
        --header) offers=':files' ;;
        --key) offers='' ;;
        --label|-l) offers='' ;;
        --layout) offers=':files' ;;
        --mqtt) offers='' ;;
        --mqtt-ca) offers=':files' ;;
        --mqtt-password-file) offers=':files' ;;
        --name) offers='' ;;
        --off) offers='' ;;
        --on) offers='' ;;
        --origin) offers='' ;;
        --output|-o) offers=':files' ;;
        --pages) offers='' ;;
        --poll-time) offers='' ;;
        --port|-p) offers=':ports' ;;
        --protocol) offers='idisplay winstar topway nextion dwin cells' ;;
        --raw) offers='' ;;
        --record) offers=':files' ;;
        --refresh) offers='' ;;
        --replay) offers=':files' ;;
        --resize) offers='' ;;
        --rotate) offers='0 90 180 270' ;;
        --scaled) offers='' ;;
        --screen) offers='' ;;
        --screenshot) offers=':files' ;;
        --settle) offers='' ;;
        --speed) offers='' ;;
        --state) offers=':files' ;;
        --text) offers='' ;;
        --text-color) offers='' ;;
        --text-interval) offers='' ;;
        --text-room) offers='' ;;
        --threshold) offers='' ;;
        --timeout) offers='' ;;
        --timing) offers='instant real' ;;
        --tint) offers='' ;;
        --tone) offers='' ;;
        --upload-baud) offers='' ;;
        --value) offers='' ;;
        -ln) offers='' ;;
        esac
        return
    fi
    case $command in
    '') verbs='config run bitmap send monitor report doctor ports sim stream cbm picos' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    'config init') verbs=':files' options='--firmware --protocol --json --quiet -q --verbose -v --help -h' ;;
    'config check') verbs=':files' options='--strict --firmware --protocol --codepage --json --quiet -q --verbose -v --help -h' ;;
    'config compile') verbs=':files' options='--output -o --with-bitmaps --first-bitmap --header --driver --text-room --depfile --strict --firmware --protocol --codepage --byte-order --json --quiet -q --verbose -v --help -h' ;;
    'config preview') verbs=':files' options='--output -o --screen --no-samples --text --font --watch --firmware --json --quiet -q --verbose -v --help -h' ;;
    'config deploy') verbs=':files' options='--watch --check --strict --clean --clean-if-needed --dry-run --no-verify --firmware --port -p --baud --timeout --poll-time --erase-time --protocol --upload-baud --force --json --quiet -q --verbose -v --help -h' ;;
    'config decompile') verbs=':files' options='--output -o --firmware --json --quiet -q --verbose -v --help -h' ;;
    'config pull') verbs=':files' options='--output -o --firmware --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'config') verbs='init check compile preview deploy decompile pull' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    'run') verbs=':files' options='--watch --clean-if-needed --state --mqtt --mqtt-password-file --mqtt-ca --text-interval --refresh --ext-port --port -p --baud --timeout --poll-time --erase-time --firmware --protocol --byte-order --codepage --json --quiet -q --verbose -v --help -h' ;;
    'bitmap convert') verbs=':files' options='--output -o --format --frames --header --mask --name --byte-order --attribute --rotate --resize --fit --dither --tint --background --alpha-threshold --key --json --quiet -q --verbose -v --help -h' ;;
    'bitmap show') verbs=':files' options='--rotate --resize --fit --dither --tint --background --alpha-threshold --key --clean --clean-if-needed --dry-run --no-verify --firmware --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'bitmap upload') verbs=':files' options='--tile --no-verify --rotate --resize --fit --dither --tint --background --alpha-threshold --key --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'bitmap delete') verbs=':files' options='--yes -y --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'bitmap') verbs='convert show upload delete' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    'send text') verbs=':files' options='--dry-run --layout --reconnect --text-interval --refresh --ext-port --port -p --baud --protocol --byte-order --codepage --crc --timeout --json --quiet -q --verbose -v --help -h' ;;
    'send texts') verbs=':files' options='--dry-run --layout --reconnect --text-interval --refresh --ext-port --port -p --baud --protocol --byte-order --codepage --crc --timeout --json --quiet -q --verbose -v --help -h' ;;
    'send stream') verbs=':files' options='--dry-run --no-verify --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'send value') verbs=':files' options='--dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send page') verbs=':files' options='--dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send brightness') verbs=':files' options='--dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send buzzer') verbs=':files' options='--count --on --off --tone --dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send clock') verbs=':files' options='--dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send state') verbs=':files' options='--dry-run --layout --protocol --port -p --baud --timeout --byte-order --crc --json --quiet -q --verbose -v --help -h' ;;
    'send') verbs='text texts stream value page brightness buzzer clock state' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    'monitor') verbs=':files' options='--count --timeout --exec --texts --debounce --latest --record --replay --layout --reconnect --text-interval --refresh --ext-port --port -p --baud --protocol --byte-order --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report screens') verbs=':files' options='--firmware --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'report bitmaps') verbs=':files' options='--hex --port -p --baud --timeout --poll-time --erase-time --json --quiet -q --verbose -v --help -h' ;;
    'report version') verbs=':files' options='--layout --protocol --port -p --baud --timeout --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report page') verbs=':files' options='--layout --protocol --port -p --baud --timeout --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report clock') verbs=':files' options='--layout --protocol --port -p --baud --timeout --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report value') verbs=':files' options='--layout --protocol --port -p --baud --timeout --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report text') verbs=':files' options='--layout --protocol --port -p --baud --timeout --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'report') verbs='screens bitmaps version page clock value text' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    'doctor') verbs=':files' options='--port -p --baud --timeout --protocol --json --quiet -q --verbose -v --help -h' ;;
    'ports') verbs=':files' options='--json --quiet -q --verbose -v --help -h' ;;
    'sim touch') verbs=':files' options='--layout --value --scaled --wait --dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim expect') verbs=':files' options='--layout --diff --dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim screenshot') verbs=':files' options='--dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim state') verbs=':files' options='--layout --dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim emit') verbs=':files' options='--wait --dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim reset') verbs=':files' options='--dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim unplug') verbs=':files' options='--wait --dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim plug') verbs=':files' options='--dir --timeout --json --quiet -q --verbose -v --help -h' ;;
    'sim') verbs='touch expect screenshot state emit reset unplug plug' options='--web --edit --tcp --layout --timing --speed --screenshot --flash --font --dir --fault --no-acks --firmware --protocol --baud --byte-order --codepage --crc --json --quiet -q --verbose -v --help -h' ;;
    'stream') verbs=':files' options='--grid --origin --fps --raw --no-drop --loop --settle --threshold --text --text-color --output -o --rotate --fit --dither --tint --background --key --port -p --baud --timeout --json --quiet -q --verbose -v --help -h' ;;
    'cbm') verbs=':files' options='--label -l -ln --rotate --resize --fit --dither --tint --background --alpha-threshold --key --json --quiet -q --verbose -v --help -h' ;;
    'picos pack') verbs=':files' options='--output -o --label -l --first-page --pages --rotate --resize --fit --dither --tint --background --alpha-threshold --key --json --quiet -q --verbose -v --help -h' ;;
    'picos add') verbs=':files' options='--output -o --label -l --replace --first-page --pages --rotate --resize --fit --dither --tint --background --alpha-threshold --key --json --quiet -q --verbose -v --help -h' ;;
    'picos purge') verbs=':files' options='--output -o --first-page --pages --json --quiet -q --verbose -v --help -h' ;;
    'picos info') verbs=':files' options='--first-page --pages --json --quiet -q --verbose -v --help -h' ;;
    'picos decode') verbs=':files' options='--output -o --first-page --pages --json --quiet -q --verbose -v --help -h' ;;
    'picos extract') verbs=':files' options='--output -o --first-page --pages --json --quiet -q --verbose -v --help -h' ;;
    'picos preview') verbs=':files' options='--output -o --json --quiet -q --verbose -v --help -h' ;;
    'picos') verbs='pack add purge info decode extract preview' options='--port -p --ext-port --baud --timeout --protocol --firmware --byte-order --codepage --crc --poll-time --erase-time --json --quiet -q --verbose -v --help -h --version' ;;
    esac
    case $current in
    -*) offers=$options ;;
    *) offers=$verbs ;;
    esac
}

_idisp_ports() {
    idisp ports 2>/dev/null | awk 'NR > 1 { print $1 }'
    find /dev/serial -type l 2>/dev/null
    printf '%s\n' "${IDISP_PORT-}" "${IDISP_EXT_PORT-}"
}

_idisp() {
    local current=${COMP_WORDS[COMP_CWORD]} offers=''
    _idisp_offers "$current" "${COMP_WORDS[@]:1:COMP_CWORD-1}"
    [ "$current" != = ] || current=''
    case $offers in
    :files) compopt -o default 2>/dev/null; offers='' ;;
    :ports) compopt -o default 2>/dev/null; offers=$(_idisp_ports) ;;
    esac
    local word
    COMPREPLY=()
    for word in $offers; do
        [[ $word != "$current"* ]] || COMPREPLY+=("$word")
    done
}

complete -F _idisp idisp
