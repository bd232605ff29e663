"""Join the renderer's files: browsers will not load ES modules from `file://`.

A script that has a twin in Python stands beside it, under the same name. The rest are in `assets/`.
"""

from mechlib.teaching._output import asset
from mechlib.teaching.picture.style import colour_rules

_RENDERER = [
    *("assets/dom", "picture/routines", "picture/model", "assets/axes", "assets/handles"),
    *(f"picture/solids/{name}" for name in ("assembly", "mesh", "camera", "raster", "shading")),
    *("assets/panel", "assets/solid", "assets/view"),
]


def _joined(*hosts: str) -> str:
    return "\n".join(asset(f"{name}.js") for name in [*_RENDERER, *hosts])


def page_script() -> str:
    """A plain script that brings every explorer on a static page to life."""
    files = _joined("assets/controls", "assets/link", "assets/page")
    return f'(() => {{\n"use strict";\n{files}}})();\n'


def widget_module() -> str:
    """The ES module that anywidget loads."""
    return _joined("assets/widget")


def stylesheet() -> str:
    """The CSS of figures and explorers."""
    return colour_rules() + asset("assets/picture.css")
