"""Serve mechlib's wheel from the top of the site, and link it from the front page."""

from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from booktools.site import wheel

_MARKER = "<!-- get mechlib -->"


def _link_wheel(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for raw in doctree.findall(nodes.raw):
        if raw.astext().strip() != _MARKER or app.builder.name != "html":
            continue
        target = relative_uri(f"{docname}.html", wheel.NAME)
        markup = (
            f'<p>To install JupyterLab and mechlib now, download <a download href="{target}">{wheel.NAME}</a>, '
            'and in its folder type:</p><div class="highlight-none"><div class="highlight">'
            f'<pre style="white-space: pre-wrap">pip install jupyterlab "{wheel.FROM_FILE}"</pre>'
            "</div></div>"
        )
        if address := escape(app.config.public_address):
            markup += f'<p>The book’s repository is at <a href="{address}">{address}</a>.</p>'
        raw[:] = [nodes.Text(markup)]


def _serve_wheel(app: Sphinx, error: Exception | None) -> None:
    if not error and app.builder.name == "html" and "book/index" in app.env.found_docs:
        wheel.refresh(Path(app.outdir), Path(app.doctreedir))


def connect(app: Sphinx) -> None:
    app.connect("doctree-resolved", _link_wheel)
    app.connect("build-finished", _serve_wheel)
