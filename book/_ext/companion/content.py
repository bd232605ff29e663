"""Give the site one copy of the explorers' script and style."""

import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

from mechlib.teaching.picture.bundle import page_script, stylesheet

_OWN_STYLE = re.compile(r"<style data-mechlib>.*?</style>", re.S)


def _install_assets(app: Sphinx) -> None:
    static = Path(app.outdir) / "_static"
    static.mkdir(parents=True, exist_ok=True)
    site = (Path(__file__).parent / "static" / "site.css").read_text(encoding="utf-8")
    (static / "companion.css").write_text(stylesheet() + site, encoding="utf-8")
    (static / "explorer.js").write_text(page_script(), encoding="utf-8")
    app.add_css_file("companion.css", priority=900)
    app.add_js_file("explorer.js")


def _drop_own_styles(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """A picture carries its CSS for notebooks; the site has it already."""
    for raw in doctree.findall(nodes.raw):
        raw[:] = [nodes.Text(_OWN_STYLE.sub("", raw.astext()))]


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", _install_assets)
    app.connect("doctree-resolved", _drop_own_styles)
