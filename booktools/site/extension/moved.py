"""Keep a page's former anchors working, as its front matter's `formerly` directs."""

from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from booktools.pages import Page
from booktools.site.equations import linked


def _add_anchors(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.name != "html":
        return
    page = Page.of(docname)
    holders = {name: node for node in doctree.findall(nodes.Element) for name in node["ids"]}
    for old, new in (page.front_matter.get("formerly") or {}).items():
        path, _, anchor = new.partition("#")
        if path.endswith(".md") and linked(page, path).source.exists():
            address = escape(f"{path.removesuffix('.md')}.html#{anchor}")
            markup = f'<a id="{escape(old)}" class="mech-moved" href="{address}" hidden></a>'
            doctree.append(nodes.raw("", markup, format="html"))
        elif new in holders and old not in holders:
            holders[new]["ids"].append(old)
        else:
            raise ExtensionError(
                f"{page.name}: `formerly` sends {old} to {new}. The first must be gone from the "
                "page, and the second must be an id on it, or another page as NAME.md#ID"
            )


def connect(app: Sphinx) -> None:
    app.connect("doctree-resolved", _add_anchors)
