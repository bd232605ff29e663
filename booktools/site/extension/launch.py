"""Put a download, and buttons for Binder and Colab, under the title of each page that runs."""

from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging
from sphinx.util.osutil import relative_uri

from booktools.pages import Page
from booktools.reference.api import topics
from booktools.site import notebooks, opening
from booktools.site.address import binder_link, colab_link, public_address

_NO_ADDRESS = (
    "This build has no public address, so its pages offer neither Binder nor Colab. To give it "
    "one, set repository.url in _config.yml, and run `make notebooks`."
)
_NOT_IN_NOTEBOOKS = (
    "The files in notebooks/ do not carry the book's address, so on Colab they cannot install "
    "mechlib by themselves. Set repository.url to {} in _config.yml, run `make notebooks`, and "
    "commit them."
)


def _find_address(app: Sphinx, config: Config) -> None:
    options = config.html_theme_options
    config.public_address = public_address(options.get("repository_url") or "", Path(app.srcdir))
    options["repository_url"] = ""  # the theme's own buttons would aim at the MyST source
    if address := config.public_address:
        link = f'<p><a href="{escape(address)}">The book’s repository</a></p>'
        options["extra_footer"] = (options.get("extra_footer") or "") + link


def _origin(config: Config) -> str:
    branch = config.html_theme_options["repository_branch"]
    return opening.origin(config.public_address, branch, config.html_baseurl)


def _add_buttons(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    page = Page.of(docname)
    if app.builder.name != "html" or page.name == "index" or not (page.runs or page.is_set):
        return
    notebook = f"notebooks/{page.name}.ipynb"
    copy = Path(app.outdir) / notebook
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.write_text(notebooks.convert(page, _origin(app.config)), encoding="utf-8", newline="\n")

    here = f"{docname}.html"
    target = relative_uri(here, notebook)
    links = f'<a class="mech-button" download href="{target}">Download the notebook</a> '
    if address := app.config.public_address:
        branch = app.config.html_theme_options["repository_branch"]
        for service, link in (("Binder", binder_link), ("Colab", colab_link)):
            if target := escape(link(address, branch, notebook)):
                links += f'<a class="mech-button" href="{target}">Run it on {service}</a> '
    api = relative_uri(here, "book/reference/api.html")
    used = [topic for topic in topics() if topic != "units" and f"mechlib.{topic} " in page.text]
    if used:
        names = ", ".join(f'<a href="{api}#mechlib-{topic}">mechlib.{topic}</a>' for topic in used)
        links += f" <span>Uses {names}.</span>"
    title = next(iter(doctree.findall(nodes.title)))
    title.parent.insert(1, nodes.raw("", f'<p class="mech-launch">{links}</p>', format="html"))


def _advise(app: Sphinx, error: Exception | None) -> None:
    """Tell whoever builds the book what readers will lack. A warning would fail `-W`."""
    if error or app.builder.name != "html":
        return
    front, address = Page("index").notebook, app.config.public_address
    committed = front.read_text(encoding="utf-8") if front.exists() else ""
    if not address:
        logging.getLogger(__name__).info(_NO_ADDRESS)
    elif _origin(app.config) not in committed:
        logging.getLogger(__name__).info(_NOT_IN_NOTEBOOKS.format(address))


def connect(app: Sphinx) -> None:
    app.add_config_value("public_address", "", "html")
    app.connect("config-inited", _find_address)
    app.connect("doctree-resolved", _add_buttons)
    app.connect("build-finished", _advise)
