"""The book's Sphinx extension: execution, explorers, generated pages and notebook links."""

import atexit
import gc
from typing import Any

from sphinx.application import Sphinx

from booktools.site.extension import (
    assets,
    content,
    coursework,
    equations,
    execution,
    exercises,
    launch,
    library,
    listed,
    moved,
    references,
    search,
)

_PARTS = (
    *(assets, content, coursework, equations, execution, exercises),
    *(launch, moved, references, library, listed, search),
)


def setup(app: Sphinx) -> dict[str, Any]:
    # A page is thousands of nodes that live to the end, and sweeping them costs seconds.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    for part in _PARTS:
        part.connect(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
