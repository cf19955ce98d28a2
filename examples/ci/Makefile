# `make` compiles the layout, and `make test` tries counter.py against the simulator. It needs idisp and pyserial.

layout.stream: layout.json
	idisp config compile $< --strict --with-bitmaps -o $@ --header ids.h --depfile layout.d

test: layout.stream
	idisp sim --firmware 2022-05 -- ./smoke.sh

clean:
	rm -f layout.stream layout.d ids.h expected.png diff.png

.PHONY: test clean
-include layout.d
