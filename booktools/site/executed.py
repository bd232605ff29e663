"""Read what a page's cells put out, from the notebook that the build ran."""

import json
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from booktools.pages import Page


@lru_cache(maxsize=128)
def _marked_outputs(path: Path, _changed: int) -> list[dict[str, Any]]:
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [
        output for cell in cells for output in cell.get("outputs", []) if output.get("metadata")
    ]


def _outputs(page: Page, build: Path, key: str) -> list[dict[str, Any]]:
    path = page.executed(build)
    found = _marked_outputs(path, path.stat().st_mtime_ns) if path.exists() else []
    return [output for output in found if key in output["metadata"]]


def recorded(page: Page, build: Path, key: str) -> list[Any]:
    """What the kit noted under a key, such as "tick", for each output that has one."""
    return [output["metadata"][key] for output in _outputs(page, build, key)]


@dataclass(frozen=True)
class Picture:
    """An explorer, or a figure that can be turned. `python` is the NumPy of its formulas."""

    is_explorer: bool
    markup: str
    python: str

    @property
    def spec(self) -> dict[str, Any]:
        text = re.findall(r'<script type="application/json">(.*?)</script>', self.markup, re.S)[0]
        return dict(json.loads(text))

    @property
    def name(self) -> str:
        """An explorer's title, or a figure's name if it has one."""
        return str(self.spec["title" if self.is_explorer else "name"])

    @property
    def machine(self) -> str | None:
        """The still of its first solid panel, as SVG."""
        stills = re.findall(r"<svg.*?</svg>", self.markup, re.S)
        return next((still for still in stills if "<image " in still), None)


def pictures(page: Page, build: Path) -> list[Picture]:
    """A page's live pictures, in order."""
    return [
        Picture(twin["kind"] == "explorer", output["data"]["text/html"], twin["python"])
        for output in _outputs(page, build, "mechlib")
        for twin in [output["metadata"]["mechlib"]]
    ]
