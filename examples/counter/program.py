#!/usr/bin/env python3
"""Counts the presses of a button: reads events, and prints texts."""
import sys

count = 0
print("count 0", flush=True)
for line in sys.stdin:
    name, _, value = line.rstrip("\n").partition(" ")
    if name == "add":
        count += 1
    elif name == "clear":
        count = 0
    print("count", count, flush=True)
