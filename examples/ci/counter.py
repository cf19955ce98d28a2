"""A stand-in for your own program: it counts presses of a button, over a plain serial port.

Usage: counter.py PORT HEADER, where HEADER is what `idisp config compile --header` wrote.
"""
import re
import sys
from pathlib import Path

import serial


def read_constants(header: Path) -> dict[str, int]:
    return {name: int(number) for name, number in re.findall(r"#define IDISP_(\w+) (\d+)", header.read_text())}


def run(port: serial.Serial, ids: dict[str, int]) -> None:
    count = 0
    step = 1

    def show() -> None:
        port.write(f"s{ids['ID_COUNT']} {count:>{ids['CHARS_COUNT']}}\r".encode())

    show()
    for line in port:
        event = re.search(rb"Type:\d ID:(\d+)(?: Value: ?(\d+))?", line)
        if not event:
            continue
        touched = int(event[1])
        if touched == ids["ID_STEP"]:
            step = 1 + int(event[2]) // 10
        elif touched == ids["ID_ADD"]:
            count += step
            show()
        elif touched == ids["ID_TO_HOME"]:  # a new screen starts without its texts
            show()


if __name__ == "__main__":
    run(serial.Serial(sys.argv[1], 115200), read_constants(Path(sys.argv[2])))
