"""Time the grading of a class. Usage: python -m booktools.bench.grading [STUDENTS ...]"""

import csv
import os
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import psutil

from booktools.bench.rows import Row
from booktools.pages import Page
from booktools.site.handouts import filled_in
from mechcourse._sandbox import obstacle
from mechcourse._sets import read_set

_PAGE = Page("coursework/set-vibration")
_SECONDS_FOR_30 = 180
_ABOUT = 1.1  # a larger class may take this much longer for each student


def _write_class(folder: Path, students: int) -> None:
    """A Moodle zip and a roster. Each notebook holds the model answers, and no two are the same."""
    source, names = read_set(_PAGE.text, _PAGE.slug), [f"Student {n}" for n in range(students)]
    (folder / "roster.txt").write_text("\n".join(["Name", *names]), encoding="utf-8")
    with zipfile.ZipFile(folder / "class.zip", "w") as archive:
        for n, name in enumerate(names):
            own = {
                "your-name": f"**Name:** {name}",
                "explanation": f"{source.cells[-1].source} {n}",
            }
            path = f"{name}_{n}_assignsubmission_file/{_PAGE.slug}.ipynb"
            archive.writestr(path, nbformat.writes(filled_in(source, own)))


def _run(folder: Path) -> tuple[float, float]:
    """The command's time by the clock, and the processor time of all its processes.

    Kernels are killed inside their sandboxes, where the system does not add up their time. So
    each process is sampled, which misses up to the last fifth of a second of each.
    """
    command = [sys.executable, "-m", "mechcourse", "grade", _PAGE.slug, "class.zip"]
    began, spent = time.perf_counter(), dict[psutil.Process, float]()
    run = psutil.Popen([*command, "--roster", "roster.txt"], cwd=folder, stdout=subprocess.DEVNULL)
    while run.poll() is None:
        with suppress(psutil.Error):
            for process in [run, *run.children(recursive=True)]:
                spent[process] = sum(process.cpu_times()[:2])
        time.sleep(0.2)
    if run.returncode:
        raise SystemExit("mechcourse failed")
    return time.perf_counter() - began, sum(spent.values())


def grading(sizes: Sequence[int] = (30, 300)) -> Iterator[Row]:
    """Classes of each size, from the command's start to grades and feedback."""
    limit = _SECONDS_FOR_30 / 30
    for students in sizes:
        with TemporaryDirectory() as folder:
            _write_class(Path(folder), students)
            before = psutil.getloadavg()[0]
            seconds, processor = _run(Path(folder))
            grades = Path(folder, "course", "grades", f"{_PAGE.slug}.csv").read_text("utf-8-sig")
        full = sum(row["automatic"] == "16" for row in csv.DictReader(grades.splitlines()))
        figures = (
            f"{seconds:.0f} s, {processor:.0f} s of processor time, {full} with every automatic "
            f"mark, {'unconfined' if obstacle() else 'confined'}; load {before:.1f} before and "
            f"{psutil.getloadavg()[0]:.1f} after, on {os.cpu_count()} cores"
        )
        met = seconds < limit * students and full == students
        yield f"{students} submissions of {_PAGE.slug}", figures, met
        if students == sizes[0]:
            limit = _ABOUT * seconds / students


if __name__ == "__main__":
    for row in grading([int(word) for word in sys.argv[1:]] or (30, 300)):
        print(*row, sep="  ", flush=True)
