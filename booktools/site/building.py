"""Start Jupyter Book on a project, in a process of its own, for tests and benchmarks."""

import os
import subprocess
import sys
from pathlib import Path

_JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"


def build(project: Path, whole: bool = True, **variables: str) -> subprocess.CompletedProcess[str]:
    """Build with these environment variables. The log is its `stdout`.

    A whole book must build with no warning. Part of one has dangling links, and the caller judges it.
    """
    strict = ["--warningiserror", "--keep-going"] if whole else []
    done = subprocess.run(
        [sys.executable, "-c", _JUPYTER_BOOK, "build", *strict, "."],
        cwd=project,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if whole and done.returncode:
        raise RuntimeError(f"{project} did not build:\n{done.stdout}")
    return done
