"""Start Jupyter Book on a project, in a process of its own, for tests and benchmarks."""

import os
import subprocess
import sys
from pathlib import Path

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


def build(project: Path, check: bool = True, **variables: str) -> subprocess.CompletedProcess[str]:
    """Build with warnings as errors, and these environment variables. The log is its `stdout`."""
    done = subprocess.run(
        [sys.executable, "-c", _JUPYTER_BOOK, "build", "--warningiserror", "--keep-going", "."],
        cwd=project,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if check and done.returncode:
        raise RuntimeError(f"{project} did not build:\n{done.stdout}")
    return done
