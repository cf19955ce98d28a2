#!/bin/sh
# The program behind the charger. Its meter and its fault line send their own values, with `idisp send text`:
# "kw 7.4" and "status alarm".
amps=16 wanted=
printf '%s\n' "status ready" "amps $amps"
while read -r name value; do
    case "$name $value" in
    "charge on") echo "status charging" ;;
    "charge off") echo "status ready" ;;
    "entry "*) wanted=$value && echo "question $wanted" ;;
    "confirm "*) amps=${wanted:-$amps} && echo "amps $amps" ;;
    "change "*) wanted='' && printf '%s\n' question entry ;;
    esac
done
