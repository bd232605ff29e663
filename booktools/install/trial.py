"""Run the notebooks in some other environment. It needs only the standard library."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_EXECUTE = """
import sys, nbclient, nbformat
nbclient.execute(nbformat.read(sys.argv[1], 4), cwd=sys.argv[2], timeout=300)
"""


def notebooks_run(python: Path, folder: Path) -> bool:
    """Run the notebooks of a folder with that Python, and say how each fared."""

    def runs(notebook: Path) -> bool:
        command: list[str | Path] = [python, "-c", _EXECUTE, notebook, notebook.parent]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        outcome = f"FAILED\n{done.stderr}" if done.returncode else "ran"
        print(notebook.relative_to(folder), outcome, flush=True)
        return done.returncode == 0

    # Handouts are blank until a student fills them in, so they are not expected to run.
    skipped = ("coursework", ".ipynb_checkpoints")
    notebooks = [p for p in sorted(folder.rglob("*.ipynb")) if p.parent.name not in skipped]
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(runs, notebooks))
    print(f"{sum(outcomes)} of {len(outcomes)} notebooks ran.")
    return bool(outcomes) and all(outcomes)
