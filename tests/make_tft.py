#!/usr/bin/env python3
"""Usage: make_tft.py SIZE. Prints a .tft file for an NX3224T024, with a right header and noise for its content."""

import random
import struct
import sys


def checksum(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(32):
            crc = (crc << 1) ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc


size = int(sys.argv[1])
content = bytearray(random.Random(size).randbytes(size - 4))
struct.pack_into("<HH", content, 0x0C, 320, 240)
struct.pack_into("<I", content, 0x2E, checksum(b"NX3224T024_011"))
struct.pack_into("<I", content, 0x3C, size)
struct.pack_into("<I", content, 0xC4, checksum(content[:0xC4]))
sys.stdout.buffer.write(content + struct.pack("<I", checksum(content) ^ content[3] ^ content[0x2E] ^ content[0x3C]))
