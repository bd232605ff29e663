"""Run a page's cells without Sphinx, printing their outputs as text and naming the slow ones.

Usage: python -m booktools.run NAME
"""

import os
import sys
import time
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import jupytext  # noqa: E402
from IPython.core.interactiveshell import InteractiveShell  # noqa: E402
from IPython.display import Math  # noqa: E402

from booktools.pages import Page, find  # noqa: E402

_SLOW = 0.4  # seconds of processor time


def run(page: Page) -> int:
    """Run the cells until one fails, and return the exit status."""
    os.chdir(page.source.parent)
    shell: Any = InteractiveShell.instance(colors="nocolor", xmode="Plain")
    shell.display_formatter.formatters["text/plain"].for_type(
        Math, lambda math, printer, _: printer.text(f"$ {math.data} $")
    )
    for cell in jupytext.reads(page.text, "md:myst").cells:
        if cell.cell_type == "code":
            width = 120 if cell.metadata.get("tags") else 88
            for line in (line for line in cell.source.splitlines() if len(line) > width):
                print(f"[over {width} characters: {line.strip()[:60]}]")
            began = time.process_time()
            outcome = shell.run_cell(cell.source)
            if (spent := time.process_time() - began) > _SLOW:
                print(
                    f"[{spent:.1f} s in the cell that starts: {cell.source.splitlines()[0][:60]}]"
                )
            if not outcome.success and "raises-exception" not in cell.metadata.get("tags", []):
                return 1
    print(f"[{time.process_time():.1f} s of processor time in all]")
    return 0


if __name__ == "__main__":
    sys.exit(run(find(" ".join(sys.argv[1:]))))
