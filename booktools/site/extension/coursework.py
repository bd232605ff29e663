"""Show each problem set as its handout, and keep its source, with the solutions, off the site."""

from typing import Any

from sphinx.application import Sphinx

from booktools.pages import Page
from booktools.site import handouts


def _show_handout(app: Sphinx, docname: str, source: list[str]) -> None:
    if Page.of(docname).is_set:
        source[0] = handouts.markdown(Page.of(docname))


def _withhold_source(app: Sphinx, name: str, template: str, context: Any, doctree: Any) -> None:
    """Sphinx copies a page's file into `_sources/` unless it has no source name."""
    if Page.of(name).is_set:
        context["sourcename"] = ""


def connect(app: Sphinx) -> None:
    app.connect("source-read", _show_handout, priority=100)
    app.connect("html-page-context", _withhold_source, priority=900)
