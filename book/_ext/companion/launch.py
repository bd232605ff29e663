"""Put a notebook download and a Binder button under the title of each page that runs."""

from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.osutil import relative_uri

from booktools import notebooks
from booktools.address import binder_link, public_address
from booktools.pages import Page
from booktools.reference.api import topics


def _find_address(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    config.public_address = public_address(options.get("repository_url") or "", Path(app.srcdir))
    options["repository_url"] = ""  # the theme's own buttons would aim at the MyST source


def _add_buttons(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    page = Page.of(docname)
    if app.builder.name != "html" or page.name == "index" or not (page.runs or page.is_set):
        return
    notebook = f"notebooks/{page.name}.ipynb"
    copy = Path(app.outdir) / notebook
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(notebooks.convert(page), encoding="utf-8", newline="\n")

    here = f"{docname}.html"
    target = relative_uri(here, notebook)
    links = f'<a class="mech-button" download href="{target}">Download the notebook</a> '
    if address := app.config.public_address:
        branch = app.config.html_theme_options["repository_branch"]
        target = escape(binder_link(address, branch, notebook))
        links += f'<a class="mech-button" href="{target}">Run it on Binder</a>'
    else:
        advice = relative_uri(here, "book/index.html") + "#run-it"
        links += f'<span>For Binder, <a href="{advice}">set the book’s public address</a>.</span>'
    api = relative_uri(here, "book/reference/api.html")
    used = [topic for topic in topics() if topic != "units" and f"mechlib.{topic} " in page.text]
    if used:
        names = ", ".join(f'<a href="{api}#mechlib-{topic}">mechlib.{topic}</a>' for topic in used)
        links += f" <span>Uses {names}.</span>"
    title = next(iter(doctree.findall(nodes.title)))
    title.parent.insert(1, nodes.raw("", f'<p class="mech-launch">{links}</p>', format="html"))


def connect(app: Sphinx) -> None:
    app.add_config_value("public_address", "", "html")
    app.connect("config-inited", _find_address)
    app.connect("doctree-resolved", _add_buttons)
