"""Rewrite the two files of pins from pyproject.toml, and check them for every platform.

Usage: python -m booktools.install.pins [OPTION ...]. A pin stays while it still fits. The options go to
`uv pip compile`: `--upgrade-package numpy` moves one pin, and `--upgrade` moves all.
"""

import re
import subprocess
import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from booktools.install.python_range.setup import NEWEST, OLDEST
from booktools.pages import ROOT

BOOK, TEST = ROOT / "requirements.txt", ROOT / "requirements-test.txt"
PYTHONS = [f"3.{minor}.0" for minor in range(OLDEST[1], NEWEST[1] + 1)]
PLATFORMS = [
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
]
_BOOK_HEADER = f"""\
# Every version that builds the book and runs its notebooks. `make pins` rewrites this file;
# pyproject.toml holds the ranges. The first line stops pip on a Python that they do not suit.
./booktools/install/python_range ; python_version < "3.{OLDEST[1]}" or python_version > "3.{NEWEST[1]}"
--editable .
"""
_TEST_HEADER = """\
# What the tests, the PDF and the benchmarks add. `make pins` rewrites this file.
--requirement requirements.txt
"""


def pins(text: str) -> list[str]:
    """The lines that pin a version."""
    return re.findall(r"^[\w.-]+==.*", text, re.M)


def _resolve(*arguments: str | Path, given: str = "") -> list[str]:
    """uv's resolution, as bare pins: no header, and so no address of an index."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "--no-header", "--no-annotate"]
    command += ["--python", sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, input=given, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr.strip())
    return pins(done.stdout)


def _choose(options: list[str]) -> tuple[list[str], list[str]]:
    """The book's pins, and those that the tests add."""
    anywhere = ["--universal", "--python-version", PYTHONS[0], "--fork-strategy", "fewest"]
    with TemporaryDirectory() as folder:
        held = Path(folder, "held.txt")  # uv prefers what its output file already holds
        before = "".join(path.read_text(encoding="utf-8") for path in (BOOK, TEST))
        held.write_text("\n".join(pins(before)), encoding="utf-8")
        project = ["pyproject.toml", *anywhere]
        everything = _resolve(*project, "--extra", "dev", "--output-file", held, *options)
        book = _resolve(*project, "--extra", "book", "--constraints", held)
    return book, [pin for pin in everything if pin not in book]


def _fault(chosen: list[str], python: str, platform: str) -> str:
    """Why the pins would not install there from wheels alone, if they would not."""
    target = ["--python-version", python, "--python-platform", platform]
    try:
        needed = _resolve("-", *target, "--only-binary", ":all:", given="\n".join(chosen))
    except RuntimeError as error:
        return str(error)
    loose = set(needed) - {pin.partition(" ")[0] for pin in chosen}
    return f"not pinned: {', '.join(sorted(loose))}" if loose else ""


def main(options: list[str]) -> int:
    try:
        book, test = _choose(options)
    except RuntimeError as error:
        sys.exit(str(error))
    for path, header, lines in ((BOOK, _BOOK_HEADER, book), (TEST, _TEST_HEADER, test)):
        path.write_text(header + "\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    faults = []
    for platform, python in product(PLATFORMS, PYTHONS):
        faults.append(_fault(book + test, python, platform))
        print(f"{platform}, Python {python}: {faults[-1] or 'resolves'}", flush=True)
    return 1 if any(faults) else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
