"""Measure the reading and fitting of a million rows.

Usage: python -m booktools.bench.tables
"""

import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from booktools.bench.rows import Row
from mechlib.measurements import read_table
from mechlib.vibration import Oscillator

_ROWS = 1_000_000
_HEADINGS = ["Time (s)", *(f"{axis} (m)" for axis in ("x", "y", "z", "r"))]
# On Linux a child's ru_maxrss starts from its parent's, so the parent is kept small.
_READ_AND_FIT = """\
import resource, sys, time
from mechlib.measurements import read_table
from mechlib.vibration import fit_decay
table = read_table(sys.argv[1])
fit = fit_decay(table.column(0, to="s"), table.column("x", to="m"))
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
right = fit.loss == "both" and abs(fit.decay_rate / 0.002 - 1) < 0.01 and len(table) == 10**6
print(time.process_time(), peak * (1 if sys.platform == "darwin" else 1024) / 1e6, int(right))"""


def _write(path: Path, delimiter: str, mark: str, minus: str, encoding: str) -> None:
    """Five columns to ten figures, as a phone saves them, of swings that last the whole record."""
    body, random = Oscillator(mass=1, stiffness=81, damping=0.004), np.random.default_rng(0)
    row = delimiter.join(["%.9E"] * 5) + "\n"
    with path.open("w", encoding=encoding) as file:
        file.write(delimiter.join(_HEADINGS) + "\n")
        for start in range(0, _ROWS, 50_000):
            t = (start + np.arange(50_000) + random.uniform(0, 0.5, 50_000)) / 2000
            block = random.normal(0, 0.001, (t.size, 5))
            block[:, 0] = t
            block[:, 1] += body.sliding_response(np.maximum(t - 5, 0), friction=4e-4, x0=0.05)
            text = (row * t.size) % tuple(block.ravel().tolist())
            file.write(text.replace(".", mark).replace("-", minus))


def tables() -> Iterator[Row]:
    """A million rows of five columns, read and fitted in a new process; and a file refused."""
    ways = {
        "commas, UTF-8": (",", ".", "-", "utf-8"),
        "tabs, decimal commas, typographic minus, UTF-16": ("\t", ",", "−", "utf-16"),
    }
    with TemporaryDirectory() as folder:
        path = Path(folder, "record.csv")
        for name, way in ways.items():
            _write(path, *way)
            began = time.perf_counter()
            printed = subprocess.check_output([sys.executable, "-c", _READ_AND_FIT, path])
            seconds = time.perf_counter() - began
            busy, peak, right = map(float, printed.split())
            figures = f"{seconds:.1f} s ({busy:.1f} s of processor time), {peak:.0f} MB"
            yield name, figures, bool(right) and seconds < 20 and peak < 1000
        with path.open("wb") as file:
            file.truncate(300_000_000)
        began, refused = time.perf_counter(), False
        try:
            read_table(path)
        except ValueError as error:
            refused = "limit" in str(error)
        seconds = time.perf_counter() - began
        yield "300 MB, refused", f"{1000 * seconds:.1f} ms", refused and seconds < 0.1


if __name__ == "__main__":
    for what, value, met in tables():
        print(f"{what:58} {value}{'' if met else '  MISSES ITS TARGET'}")
