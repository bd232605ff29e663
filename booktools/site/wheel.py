"""Build mechlib's wheel, offline, for the site to serve."""

import hashlib
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import mechlib
from booktools.pages import ROOT

NAME = f"mechlib-{mechlib.__version__}-py3-none-any.whl"
EXTRAS = "[teaching,measurements]"
#: What to give pip, in the folder that holds the wheel, so that every notebook runs.
FROM_FILE = f"./{NAME}{EXTRAS}"


def _sources() -> dict[Path, bytes]:
    """The packages' own files alone, so that no stale file and no problem set gets in."""
    imported = Path(mechlib.__file__).parents[1]
    project = imported if (imported / "pyproject.toml").exists() else ROOT
    packaged = sorted(p for name in ("mechlib", "mechcourse") for p in (project / name).rglob("*"))
    names = [path.relative_to(project) for path in packaged if path.is_file()]
    names = [n for n in names if not any(p[0] == "." or p == "__pycache__" for p in n.parts)]
    names += [Path("pyproject.toml"), Path("README.md")]
    return {name: (project / name).read_bytes() for name in names}


def build(folder: Path) -> Path:
    """Write the wheel into a folder."""
    with TemporaryDirectory() as copy:
        for name, content in _sources().items():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_bytes(content)
        command = "from setuptools import build_meta; build_meta.build_wheel('dist')"
        done = subprocess.run(
            [sys.executable, "-c", command], cwd=copy, capture_output=True, text=True
        )
        if done.returncode:
            raise RuntimeError(f"mechlib's wheel did not build:\n{done.stderr}")
        return Path(shutil.copy(Path(copy, "dist", NAME), folder))


def refresh(folder: Path, notes: Path) -> None:
    """Leave today's wheel, and no other, in a folder. What it was made from is noted in `notes`."""
    stamp = notes / f"wheel-{hashlib.sha256(repr(_sources()).encode()).hexdigest()}"
    if not (stamp.exists() and (folder / NAME).exists()):
        for old in [*folder.glob("*.whl"), *notes.glob("wheel-*")]:
            old.unlink()
        build(folder)
        stamp.touch()
