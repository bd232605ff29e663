"""Run a page's cells without Sphinx, printing their outputs as text and naming the slow ones.

Usage: python -m booktools.authoring.run NAME
"""

import os
import sys
import time
from collections.abc import Iterator
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import jupytext  # noqa: E402
from IPython.core.interactiveshell import InteractiveShell  # noqa: E402
from IPython.display import Math  # noqa: E402
from IPython.utils.capture import capture_output  # noqa: E402

from booktools.authoring import form  # noqa: E402
from booktools.pages import Page, find  # noqa: E402
from mechlib.teaching.picture.saved import STATIC  # noqa: E402

_SLOW = 0.4  # seconds of processor time


def values(page: Page, quiet: bool = False) -> Iterator[Any]:
    """Run the cells one by one, and yield the value of each. A cell that fails ends the program."""
    os.chdir(page.source.parent)
    shell: Any = InteractiveShell.instance(colors="nocolor", xmode="Plain")
    shell.display_formatter.formatters["text/plain"].for_type(
        Math, lambda math, printer, _: printer.text(f"$ {math.data} $")
    )
    os.environ[STATIC] = "1"
    formatter = shell.display_formatter  # stills are slow to draw, and a quiet run shows none
    formatter.ipython_display_formatter.enabled = formatter.mimebundle_formatter.enabled = not quiet
    for cell in jupytext.reads(page.text, "md:myst").cells:
        if cell.cell_type != "code":
            continue
        began = time.process_time()
        with capture_output(stdout=quiet, stderr=False, display=False) as captured:
            outcome = shell.run_cell(cell.source)
        if (spent := time.process_time() - began) > _SLOW:
            print(f"[{spent:.1f} s in the cell that starts: {cell.source.splitlines()[0][:60]}]")
        if not outcome.success and "raises-exception" not in cell.metadata.get("tags", []):
            sys.exit("".join(captured.stdout.partition("Traceback")[1:]) or 1)
        yield outcome.result


def run(page: Page) -> int:
    """Run the page, say how it falls short of a chapter's form, and return the exit status."""
    faults = [*form.long_lines(page), *(form.faults(page) if form.is_lesson(page) else ())]
    for fault in faults:
        print(f"[{fault}]")
    for _ in values(page):
        pass
    print(f"[{time.process_time():.1f} s of processor time in all; {len(faults)} faults of form]")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(run(find(" ".join(sys.argv[1:]))))
