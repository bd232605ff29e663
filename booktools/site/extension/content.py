"""Fit notebook outputs to the site: no repeated assets, downloads and images as files, and tidy line breaks."""

import base64
import hashlib
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from mechlib.teaching.picture.style import COLOURS

#: What an output carries for a notebook's sake.
_NOTEBOOK_ONLY = re.compile(
    r"<(style|script) data-mechlib>.*?</\1>|<div class='mech-spare'.*?<!-- spare -->", re.S
)
#: `[barrel](#part-brass)` is a word in the colour of its part.
_PART = re.compile(r"\[([^][]+)\]\(#part-(\w+)\)")
_UNIT = re.compile(
    r"(?<=\d)\s(?=%|(?:[kmcMG]?(?:m|g|s|N|J|W|Pa|Hz)|kgf|rpm|rad|t|L|bar)(?![a-zA-Z]))"
)
_TAIL = re.compile(r"[,.;:)]|\s=\s")
#: Names and punctuation are in the colour of plain code, and are half of its elements.
_PLAIN_TOKEN = re.compile(r'<span class="[np]">([^<]*)</span>')
_INLINE_STILL = re.compile(r'href="data:image/webp;base64,([^"]*)"')
_INLINE_FILE = re.compile(r'download="([^"]+)" href="data:[^";]+;base64,([^"]*)"')


def _drop_own_styles(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Outputs carry their CSS and scripts for notebooks; the site has them already."""
    for raw in doctree.findall(nodes.raw):
        raw[:] = [nodes.Text(_NOTEBOOK_ONLY.sub("", raw.astext()))]


def _colour_words(app: Sphinx, docname: str, source: list[str]) -> None:
    def span(word: re.Match[str]) -> str:
        if word[2] not in COLOURS:
            raise ValueError(f"{docname}: {word[0]} must name one of {', '.join(COLOURS)}")
        return f'<span class="mech-part" style="color:var(--mech-{word[2]})">{word[1]}</span>'

    source[0] = _PART.sub(span, source[0])


def _unpack_downloads(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """A notebook holds its downloads inline. On the site they are files, so the page stays light."""
    folder = f"_downloads/{docname}"

    def save(link: re.Match[str]) -> str:
        path = Path(app.outdir, folder, Path(link[1]).name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(base64.b64decode(link[2]))
        return f'download="{link[1]}" href="{relative_uri(docname, folder)}/{path.name}"'

    for raw in doctree.findall(nodes.raw):
        raw[:] = [nodes.Text(_INLINE_FILE.sub(save, raw.astext()))]


def _unpack_stills(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Likewise the shaded image in a solid's still."""

    def save(image: re.Match[str]) -> str:
        data = base64.b64decode(image[1])
        name = f"_images/{hashlib.sha256(data).hexdigest()[:16]}.webp"
        Path(app.outdir, name).parent.mkdir(parents=True, exist_ok=True)
        Path(app.outdir, name).write_bytes(data)
        return f'href="{relative_uri(docname, name)}"'

    for raw in doctree.findall(nodes.raw):
        raw[:] = [nodes.Text(_INLINE_STILL.sub(save, raw.astext()))]


def _bind_punctuation(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Keep a line from breaking between a formula and its comma, or its "= 3 m"."""
    for formula in list(doctree.findall(nodes.math)):
        parent, place = formula.parent, formula.parent.index(formula)
        after = parent[place + 1] if place + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and (tail := _TAIL.match(after)):
            tied = nodes.Text(re.sub(r"\s$", "\N{NO-BREAK SPACE}", tail[0]))
            bound = nodes.inline("", "", formula.deepcopy(), tied, classes=["mech-bound"])
            parent[place : place + 2] = [bound, nodes.Text(after[tail.end() :])]


def _bind_units(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Keep a line from breaking between a number and its unit."""
    for text in list(doctree.findall(nodes.Text)):
        if isinstance(text.parent, nodes.paragraph | nodes.strong) and _UNIT.search(text):
            text.parent.replace(text, nodes.Text(_UNIT.sub("\N{NO-BREAK SPACE}", text)))


def _lighten_code(app: Sphinx, name: str, template: str, context: dict[str, Any], _: Any) -> None:
    if "body" in context:
        context["body"] = _PLAIN_TOKEN.sub(r"\1", context["body"])


def connect(app: Sphinx) -> None:
    app.connect("html-page-context", _lighten_code)
    app.connect("source-read", _colour_words)
    for tidy in (
        _drop_own_styles,
        _unpack_downloads,
        _unpack_stills,
        _bind_punctuation,
        _bind_units,
    ):
        app.connect("doctree-resolved", tidy)
