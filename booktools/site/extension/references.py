"""Fill in the generated pages, and the labels and pictures that they point at."""

import re
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.osutil import relative_uri

from booktools import reference
from booktools.pages import Page
from booktools.reference.anchors import anchored
from booktools.reference.gallery import PICTURE, machines
from booktools.site.extension.execution import build_folder, finish


def _last_text(app: Sphinx, docname: str) -> Path:
    return Path(app.doctreedir) / f"{docname}.generated"


def _expanded(app: Sphinx, text: str) -> str:
    if reference.needs_outputs(text):
        finish(app)
    return reference.expand(text, build_folder(app))


def _expand(app: Sphinx, docname: str, source: list[str]) -> None:
    if reference.MARKER.search(source[0]):
        source[0] = _expanded(app, source[0])
        _last_text(app, docname).parent.mkdir(parents=True, exist_ok=True)
        _last_text(app, docname).write_text(source[0], encoding="utf-8")
    source[0] = anchored(Page.of(docname), source[0])


def _read_last(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Read the generated pages last, and also those whose text an edit elsewhere has changed."""
    texts = {docname: Page.of(docname).text for docname in sorted(env.found_docs)}
    for docname in sorted(texts, key=lambda name: reference.needs_outputs(texts[name])):
        text, last = texts[docname], _last_text(app, docname)
        if not reference.MARKER.search(text):
            continue
        if docname in docnames:
            docnames.remove(docname)
        elif last.exists() and last.read_text(encoding="utf-8") == _expanded(app, text):
            continue
        docnames.append(docname)


def _thumbnail(label: str) -> str:
    return f"_images/{label}.svg"


def _show_pictures(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    def image(found: re.Match[str]) -> str:
        address = relative_uri(docname, _thumbnail(found[1]))
        return f'<img class="mech-thumbnail" alt="" loading="lazy" src="{address}">'

    for raw in doctree.findall(nodes.raw):
        if PICTURE.match(raw.astext()):
            raw[:] = [nodes.Text(PICTURE.sub(image, raw.astext()))]


def _save_pictures(app: Sphinx, error: Exception | None) -> None:
    """Save each machine's still as a file, without its labels, which would be too small."""
    for page in map(Page.of, () if error else app.env.found_docs):
        for label, picture in machines(page, build_folder(app)).items():
            path = Path(app.outdir) / _thumbnail(label)
            path.parent.mkdir(exist_ok=True)
            bare = re.sub(r"(?s)(<image [^>]*>).*", r"\1</svg>", picture.machine or "")
            path.write_text(bare, encoding="utf-8")


def connect(app: Sphinx) -> None:
    app.connect("source-read", _expand)
    app.connect("env-before-read-docs", _read_last, priority=600)
    app.connect("doctree-resolved", _show_pictures)
    app.connect("build-finished", _save_pictures)
