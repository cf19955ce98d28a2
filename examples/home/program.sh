#!/bin/sh
# Stands in for the house and its broker: it prints the sensors' topics, and confirms each light that is switched.
# With --mqtt, no program is needed.
cat <<'END'
home/living {"temperature": 21.4, "humidity": 48}
home/door/open false
home/kitchen/light on
home/hall/light off
home/bedroom/light off
home/garden/light on
home/solar 3120
home/battery 72
trend 19;18;18;17;17;18;19;20;21;21;22;23;24;23;22;22;21;21.4
day 0;200;600;1100;1800;2400;3000;3500;3900;3800;3500;3120
END

while read -r name value; do
    echo "touched: $name $value" >&2
    case $name in
    kitchen | hall | bedroom | garden) echo "home/$name/light $value" ;;
    esac
done
