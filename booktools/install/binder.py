"""Do what Binder does, short of Docker: clone, install into a new environment, run the notebooks.

Usage: python -m booktools.install.binder. It needs only the standard library, and git.
"""

import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from booktools.install.trial import notebooks_run


def main() -> int:
    with TemporaryDirectory() as folder:
        clone, tools = Path(folder, "clone"), Path(folder, "env", "bin")
        subprocess.run(["git", "clone", "-q", Path(__file__).parents[2], clone], check=True)
        wanted = (clone / "runtime.txt").read_text(encoding="utf-8").strip()
        if wanted != "python-{}.{}".format(*sys.version_info):
            sys.exit(f"Binder would use {wanted}: run this with that version")
        venv.create(tools.parent, with_pip=True)
        install = [str(tools / "pip"), "install", "-q", "-r", "requirements.txt"]
        subprocess.run(install, cwd=clone, check=True)
        return 0 if notebooks_run(tools / "python", clone / "notebooks") else 1


if __name__ == "__main__":
    sys.exit(main())
