"""Let the single-page builder, from which the PDF is printed, write all that the site can."""

from sphinx.application import Sphinx


def _share_writers(app: Sphinx) -> None:
    """Once one extension registers a node for `singlehtml`, Sphinx ignores those for `html`."""
    writers = app.registry.translation_handlers
    writers["singlehtml"] = {**writers["html"], **writers.get("singlehtml", {})}


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", _share_writers)
