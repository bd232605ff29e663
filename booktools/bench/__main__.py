"""Run the benchmarks, and fail if one misses its target.

Usage: python -m booktools.bench [site] [loading] [lab] [chapters] [build] [tables] [grading]
"""

import os
import sys
from collections.abc import Callable, Iterator

from booktools.bench.frames import lab, site
from booktools.bench.grading import grading
from booktools.bench.loading import loading
from booktools.bench.rows import Row
from booktools.bench.running import build, chapters
from booktools.bench.tables import tables

PARTS: dict[str, Callable[[], Iterator[Row]]] = {
    part.__name__: part for part in (site, loading, lab, chapters, build, tables, grading)
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(PARTS):
        sys.exit(f"no benchmark called {', '.join(unknown)}: choose from {', '.join(PARTS)}")
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    missed = 0
    for name in names or PARTS:
        print(f"\n{PARTS[name].__doc__}")
        for what, value, met in PARTS[name]():
            print(f"  {what:58} {value}{'' if met else '  MISSES ITS TARGET'}", flush=True)
            missed += not met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
