"""Install the lowest versions that pyproject.toml allows, and run the project on them.

Usage: python -m booktools.install.floors [--install-only] [student] [book]

There are two environments, under `_build/floors/`, because nbgrader needs a later IPython than a
student does. `student` has Colab's ipywidgets, IPython, ipykernel and anywidget.
"""

import argparse
import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

from booktools.install.pins import BOOK, TEST, pins
from booktools.install.trial import notebooks_run
from booktools.pages import ROOT

#: The extras held at their floors, and what else it takes to run there.
_ENVIRONMENTS = {
    "student": (("teaching", "measurements"), ("ipykernel==6.17.1", "nbclient", "pyyaml")),
    "book": (("measurements", "coursework", "book"), ()),
}
_UNUSED_TOOLS = ("axe-", "mypy", "oxlint", "ruff", "types-", "uv")
_TESTS = {
    "student": [
        *("mechlib", "tests", "--ignore=tests/book", "--ignore=tests/coursework"),
        *("--ignore=tests/test_install.py", "--ignore=tests/test_pins.py"),
    ],
    "book": ["tests/book/test_published.py", "tests/coursework/test_round_trip.py"],
}


def requirements(*extras: str) -> list[Requirement]:
    """What mechlib and these extras name in pyproject.toml, other than further extras."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = sum((project["optional-dependencies"][e] for e in extras), project["dependencies"])
    return [need for need in map(Requirement, lines) if need.name != project["name"]]


def _floor(need: Requirement) -> str:
    (lowest,) = (clause.version for clause in need.specifier if clause.operator == ">=")
    return f"{need.name}=={lowest}"


def install(name: str) -> Path:
    """Make one of the environments afresh, and return its Python."""
    extras, others = _ENVIRONMENTS[name]
    folder, uv = ROOT / "_build" / "floors" / name, [sys.executable, "-m", "uv", "--quiet"]
    python, floors = folder / "bin" / "python", [*map(_floor, requirements(*extras)), *others]
    wanted = {need.name for need in requirements("dev") if not need.name.startswith(_UNUSED_TOOLS)}
    wanted -= {need.name for need in requirements(*extras)}
    pinned = pins("".join(path.read_text(encoding="utf-8") for path in (BOOK, TEST)))
    tools = [pin for pin in pinned if pin.partition("==")[0] in wanted]
    make = ["venv", "--clear", "--seed", "--python", sys.executable, str(folder)]
    fill = ["pip", "install", "--python", str(python), "--editable", f".[{','.join(extras)}]"]
    for command in (make, [*fill, *floors, *tools]):
        subprocess.run([*uv, *command], cwd=ROOT, check=True)
    print(f"{python} has {', '.join(floors)}.", flush=True)
    return python


def works(name: str, python: Path) -> bool:
    passed = subprocess.run([python, "-m", "pytest", "-q", *_TESTS[name]], cwd=ROOT).returncode == 0
    return (name != "student" or notebooks_run(python, ROOT / "notebooks")) and passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="student | book")
    parser.add_argument("--install-only", action="store_true")
    options = parser.parse_args()
    if unknown := set(options.names) - set(_ENVIRONMENTS):
        parser.error(f"no environment is called {min(unknown)}")
    pythons = {name: install(name) for name in options.names or _ENVIRONMENTS}
    if options.install_only:
        return 0
    failed = [name for name, python in pythons.items() if not works(name, python)]
    print(f"Failed at the floors: {', '.join(failed)}." if failed else "All ran at the floors.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
