"""Refuse a Python for which the pins were not made.

The Makefile runs this file. So does pip, on such a Python only, because requirements.txt then
names this folder. It keeps to syntax that old Pythons can read.
"""

import sys

OLDEST, NEWEST = (3, 11), (3, 14)

if __name__ == "__main__" and not OLDEST <= sys.version_info[:2] <= NEWEST:
    wanted = " to ".join(".".join(map(str, end)) for end in (OLDEST, NEWEST))
    sys.exit(
        "The book needs Python " + wanted + ", and this is " + sys.version.split()[0] + ". "
        "With make, name another: make PYTHON=python3.12"
    )
