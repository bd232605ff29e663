"""Build mechlib's wheel, offline, for the site to serve."""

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


def build(folder: Path) -> Path:
    """Write the wheel into a folder.

    It is made from a copy of the packages alone, so no stale file and no problem set gets in.
    """
    imported = Path(mechlib.__file__).parents[1]
    project = imported if (imported / "pyproject.toml").exists() else ROOT
    with TemporaryDirectory() as copy:
        for package in ("mechlib", "mechcourse"):
            litter = shutil.ignore_patterns("__pycache__", ".*")
            shutil.copytree(project / package, Path(copy, package), ignore=litter)
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(project / name, copy)
        command = "from setuptools import build_meta; build_meta.build_wheel('dist')"
        done = subprocess.run(
            [sys.executable, "-c", command], cwd=copy, capture_output=True, text=True
        )
        if done.returncode:
            raise RuntimeError(f"mechlib's wheel did not build:\n{done.stderr}")
        return Path(shutil.copy(Path(copy, "dist", NAME), folder))
