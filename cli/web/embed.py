#!/usr/bin/python3
"""Prints a file's bytes as the items of a C array."""

import sys
from pathlib import Path

for line in Path(sys.argv[1]).read_bytes().splitlines(keepends=True):
    print(*line, "", sep=",")
