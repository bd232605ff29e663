"""What it costs to run each notebook, and to build the book."""

import shutil
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

from booktools.bench.rows import Row, chosen_pages
from booktools.pages import ROOT, contents
from booktools.site import building

_PEAK_MEMORY = """\
import resource, sys
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(peak * (1 if sys.platform == "darwin" else 1024) / 1e6)"""


def chapters() -> Iterator[Row]:
    """Each notebook in a new kernel, one at a time: seconds with start-up, and peak memory."""
    for page in (page for page in chosen_pages() if page.runs):
        notebook = nbformat.read(page.notebook, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(_PEAK_MEMORY))
        began = time.perf_counter()
        client = NotebookClient(notebook, resources={"metadata": {"path": page.notebook.parent}})
        client.execute(stderr=subprocess.DEVNULL)
        seconds = time.perf_counter() - began
        peak = float(notebook.cells[-1].outputs[0].text)
        yield page.name, f"{seconds:.1f} s, {peak:.0f} MB", seconds < 12 and peak < 500


def _timed_build(folder: Path) -> float:
    began = time.perf_counter()
    building.build(folder)
    return time.perf_counter() - began


def build() -> Iterator[Row]:
    """A copy of the book, built from nothing and again after an edit; and its largest page."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("book", "booktools"):
            shutil.copytree(ROOT / part, folder / part)
        for part in ("_config.yml", "_toc.yml"):
            shutil.copy(ROOT / part, folder)
        cold = _timed_build(folder)
        yield "cold build", f"{cold:.0f} s", cold < 240
        edited = folder / "book" / "boulanger" / "damping.md"
        with edited.open("a", encoding="utf-8") as text:
            text.write("\n```{code-cell} ipython3\n1 + 1\n```\n")
        warm = _timed_build(folder)
        yield "after editing a chapter's code", f"{warm:.1f} s", warm < 20
        size, largest = max((p.html(folder / "_build").stat().st_size, p.name) for p in contents())
        yield f"largest page: {largest}", f"{size / 1e3:.0f} kB", size < 1e6
