"""Time the grading of a class. Usage: python -m booktools.bench_grading"""

import csv
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat

from booktools.handouts import filled_in
from booktools.pages import Page
from mechcourse._sets import read_set

_STUDENTS = 30


def grading() -> Iterator[tuple[str, str, bool]]:
    """A Moodle zip of model solutions to one set, from the command's start to grades and feedback."""
    page = Page("coursework/set-vibration")
    model = nbformat.writes(filled_in(read_set(page.text, page.slug)))
    with TemporaryDirectory() as folder:
        with zipfile.ZipFile(Path(folder, "class.zip"), "w") as archive:
            for n in range(_STUDENTS):
                archive.writestr(f"Student {n}_{n}_assignsubmission_file/{page.slug}.ipynb", model)
        command = [sys.executable, "-m", "mechcourse", "grade", page.slug, "class.zip"]
        began = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        seconds = time.perf_counter() - began
        grades = Path(folder, "course", "grades", f"{page.slug}.csv").read_text("utf-8-sig")
    full = sum(row["automatic"] == "16" for row in csv.DictReader(grades.splitlines()))
    figures = f"{seconds:.0f} s, {full} with every automatic mark"
    yield f"{_STUDENTS} submissions of {page.slug}", figures, seconds < 180 and full == _STUDENTS


if __name__ == "__main__":
    for row in grading():
        print(*row, sep="  ")
