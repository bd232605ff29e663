"""Number the equations, link the prose to them, and set each tick on its equation."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from booktools.pages import Page
from booktools.reference.anchors import result_label
from booktools.site import equations

_TAG = re.compile(r"\s*\\tag\{(\d+)\}\s*$")
_TICK = re.compile(
    r'<p class="mech-check mech-(?P<kind>\w+)[^>]* data-result="(?P<result>[^"]*)" '
    r'data-equation="(?P<label>[^"]*)" data-credit="(?P<credit>[^"]*)".*<span>(?P<finding>.*)</span>'
)
_MEANINGS = {"library": "agrees with mechlib", "independent": "confirmed independently"}


def _numbering(app: Sphinx, page: Page) -> Path:
    """A file of a cited page's labels. It changes only when they do, for others to depend on."""
    path = Path(app.doctreedir, "cited", f"{page.name}.txt")
    labels = "\n".join(equations.labels(page) if page.source.exists() else [])
    if not path.exists() or path.read_text(encoding="utf-8") != labels:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(labels, encoding="utf-8")
    return path


def _refresh_numberings(app: Sphinx) -> None:
    folder = Path(app.doctreedir, "cited")
    for path in folder.rglob("*.txt"):
        page = Page(path.relative_to(folder).with_suffix("").as_posix())
        if not page.source.exists() or page.source.stat().st_mtime >= path.stat().st_mtime:
            _numbering(app, page)


def _link(app: Sphinx, docname: str, source: list[str]) -> None:
    page = Page.of(docname)

    def address(home: Page, path: str, label: str) -> str:
        if path:  # its numbers may change
            app.env.note_dependency(str(_numbering(app, home)))
        return f"#{equations.anchor(home, label)}"

    def targets(cell: re.Match[str]) -> str:
        ids = (equations.anchor(page, label) for label in equations.shown_in(cell[1]))
        return "".join(f"\n({name})=\n" for name in ids) + cell[0]

    source[0] = equations.CELL.sub(targets, equations.numbered(page, source[0], address))


def _ancestors(node: nodes.Node, kind: str) -> Iterator[nodes.Element]:
    """The containers of myst-nb's of this kind that hold a node."""
    while (node := node.parent) is not None:
        if node.get("nb_element") == kind:
            yield node


def _take_ticks(doctree: nodes.document) -> dict[str, list[re.Match[str]]]:
    """Remove the ticks from the cells that made them, and return them by equation."""
    ticks = defaultdict(list)
    for raw in list(doctree.findall(nodes.raw)):
        if tick := _TICK.match(raw.astext()):
            ticks[tick["label"]].append(tick)
            output = next(_ancestors(raw, "mime_bundle"))
            next(_ancestors(raw, "cell_code"))["prompt_show"] = "Show the checks"
            outputs = output.parent
            outputs.remove(output)
            if not outputs.children:
                outputs.parent.remove(outputs)
    return ticks


def _mark(number: int, ticks: list[re.Match[str]]) -> str:
    """One quiet mark, which opens to say what was compared."""
    kinds = [kind for kind in _MEANINGS if any(tick["kind"] == kind for tick in ticks)]
    meaning = f"Equation {number}: {' and '.join(_MEANINGS[kind] for kind in kinds)}"
    signs = "".join(f'<i class="mech-{kind}">✓</i>' for kind in kinds)
    findings = "".join(
        f'<p><i class="mech-{tick["kind"]}" aria-hidden="true">✓</i> {tick["finding"]}</p>'
        for kind in kinds
        for tick in ticks
        if tick["kind"] == kind
    )
    credits = " ".join(dict.fromkeys(tick["credit"] for tick in ticks))
    return (
        f'<details class="mech-check"><summary title="{meaning}" aria-label="{meaning}">{signs}'
        f'</summary><div class="tex2jax_ignore">{findings}<p>{credits}</p></div></details>'
    )


def _place(app: Sphinx, doctree: nodes.document) -> None:
    page = Page.of(app.env.docname)
    if not page.runs:
        return
    labels, ticks = equations.labels(page), _take_ticks(doctree)
    blocks = [b for b in doctree.findall(nodes.math_block) if _TAG.search(b.astext())]
    if [int(_TAG.findall(b.astext())[0]) for b in blocks] != list(range(1, len(labels) + 1)):
        raise ExtensionError(f"{page.name}: each of {labels} must be shown once, and in that order")
    holders = {name: node for node in doctree.findall(nodes.Element) for name in node["ids"]}
    for number, (label, block) in enumerate(zip(labels, blocks, strict=True), 1):
        own = equations.anchor(page, label)
        wanted = [own, *(result_label(page, tick["result"]) for tick in ticks[label])]
        ids = [name for name in dict.fromkeys(wanted) if name in holders]
        for name in ids:
            holders.pop(name)["ids"].remove(name)
        block[:] = [nodes.Text(_TAG.sub("", block.astext()))]
        aside = f'<a class="mech-number" href="#{own}">({number})</a>'
        aside += _mark(number, ticks[label]) if ticks[label] else ""
        equation = nodes.container(classes=["mech-equation"], ids=ids, is_div=True)
        block.parent.replace(block, equation)
        equation += [block, nodes.raw("", f'<div class="mech-aside">{aside}</div>', format="html")]

    # A summary is written by the kernel, which does not know the page's name.
    for link in doctree.findall(addnodes.pending_xref):
        if link["reftarget"].startswith("eq-") and any(_ancestors(link, "mime_bundle")):
            link["reftarget"] = equations.anchor(page, link["reftarget"].removeprefix("eq-"))
            table = link.parent
            while not isinstance(table, nodes.table):
                table = table.parent
            table["classes"] = [*dict.fromkeys([*table["classes"], "mech-summary"])]


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", _refresh_numberings)
    app.connect("source-read", _link, priority=600)
    app.connect("doctree-read", _place)
