"""Do what Binder does, short of Docker: clone, install into a new environment, run the notebooks.

Usage: python booktools/binder.py. It needs only the standard library, and git.
"""

import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory


def main() -> int:
    with TemporaryDirectory() as folder:
        clone, tools = Path(folder, "clone"), Path(folder, "env", "bin")
        subprocess.run(["git", "clone", "-q", Path(__file__).parent.parent, clone], check=True)
        wanted = (clone / "runtime.txt").read_text(encoding="utf-8").strip()
        if wanted != "python-{}.{}".format(*sys.version_info):
            sys.exit(f"Binder would use {wanted}: run this with that version")
        venv.create(tools.parent, with_pip=True)
        install = [str(tools / "pip"), "install", "-q", "-r", "requirements.txt"]
        subprocess.run(install, cwd=clone, check=True)

        def runs(notebook: Path) -> bool:
            done = subprocess.run(
                [tools / "jupyter-execute", notebook], capture_output=True, text=True
            )
            print(
                notebook.relative_to(clone), f"FAILED\n{done.stderr}" if done.returncode else "ran"
            )
            return done.returncode == 0

        # Handouts are blank until a student fills them in, so they are not expected to run.
        notebooks = [
            p for p in sorted(clone.glob("notebooks/**/*.ipynb")) if p.parent.name != "coursework"
        ]
        with ThreadPoolExecutor(2) as pool:
            outcomes = list(pool.map(runs, notebooks))
    print(f"{sum(outcomes)} of {len(outcomes)} notebooks ran.")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
