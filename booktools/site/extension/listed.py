"""Read only the pages that the table of contents lists.

`only_build_toc_files` would go through every folder to find the others, and finds none if the
checkout's path holds brackets.
"""

from sphinx.application import Sphinx
from sphinx.config import Config


def _include_listed(app: Sphinx, config: Config) -> None:
    names = [*config.external_site_map, *config.external_site_map.globs()]
    config.include_patterns = [name + end for name in names for end in ("", ".*")]


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _include_listed, priority=950)  # after the contents are read
