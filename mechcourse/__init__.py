"""The `mechcourse` command: make handouts from MyST problem sets, and grade them with nbgrader.

It needs the `coursework` extra. The command and the files that it writes are the public interface.
"""

from typing import Any

__all__ = ["configure"]


def configure(config: Any) -> None:
    """Apply our settings to nbgrader's. A course folder's `nbgrader_config.py` calls this."""
    from mechcourse._settings import settings  # nbgrader takes seconds to import

    config.merge(settings())
