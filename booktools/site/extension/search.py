"""Let the search find a chapter by the id of a result, and quote only what a reader sees."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config

from booktools.pages import Page
from booktools.reference.anchors import results
from booktools.reference.concordance import articles

_SCRIPT = Path(__file__).parent / "static" / "search.js"


def _index_results(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Sphinx ranks main index entries in lower case above all else, and the shortest first."""
    if app.builder.name != "html":
        return
    page, entries = Page.of(docname), []
    own = {f"{work}{number}" for work, number in articles(page)}
    for result, label in results(page).items():
        entry = result.lower() + ("" if result[:-1] in own else "*")  # a borrowed result is second
        entries.append(("single", entry, nodes.make_id(label), "main", None))
    doctree.append(addnodes.index(entries=entries))


def _copy_script(app: Sphinx, config: Config) -> None:
    config.html_static_path = [*config.html_static_path, str(_SCRIPT)]


def _add_script(app: Sphinx, name: str, *_: Any) -> None:
    if name == "search":
        app.add_js_file(_SCRIPT.name, loading_method="defer")


def connect(app: Sphinx) -> None:
    app.connect("config-inited", _copy_script)
    app.connect("doctree-resolved", _index_results)
    app.connect("html-page-context", _add_script)
