"""Rewrite requirements.txt: every package that `mechlib[dev]` needs, at its installed version.

Usage: python -m booktools.pins
"""

import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from booktools.pages import ROOT

_HEADER = """\
# Every version that the book is built and tested with. `make pins` rewrites this file;
# pyproject.toml holds the ranges.
--editable .
"""
_WINDOWS = {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}


def _needed(platform: dict[str, str]) -> set[str]:
    """The installed packages that the project needs on a platform."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = sum(project["optional-dependencies"].values(), project["dependencies"])
    pending = [(Requirement(line), "") for line in lines]
    seen: set[tuple[str, str]] = set()
    while pending:
        need, asked_by = pending.pop()
        name = canonicalize_name(need.name)
        if name == "mechlib" or (
            need.marker and not need.marker.evaluate({**platform, "extra": asked_by})
        ):
            continue
        for extra in {"", *need.extras} - {extra for known, extra in seen if known == name}:
            try:
                pending += [(Requirement(line), extra) for line in metadata.requires(name) or []]
            except metadata.PackageNotFoundError:
                if not platform:
                    raise
            else:
                seen.add((name, extra))
    return {name for name, _ in seen}


if __name__ == "__main__":
    everywhere = _needed(_WINDOWS)
    pins = [
        f"{name}=={metadata.version(name)}" + ("" if name in everywhere else '; os_name != "nt"')
        for name in sorted(_needed({}))
    ]
    (ROOT / "requirements.txt").write_text(_HEADER + "\n".join(pins) + "\n", encoding="utf-8")
