"""Turn pages into notebooks that read cleanly in JupyterLab, which knows no MyST.

Usage: python -m booktools.site.notebooks [NAME ...]
"""

import json
import posixpath
import re
import sys
import textwrap
from collections.abc import Iterator

import jupytext
import nbformat
from nbformat import NotebookNode, v4

from booktools.pages import Page, contents, find
from booktools.reference import expand
from booktools.site import equations, handouts, opening

_DIRECTIVE = re.compile(r"^(`{3,})\{([\w-]+)\} *([^\n]*)\n((?::[^\n]*\n)*)(.*?)^\1$", re.M | re.S)
_ROLE = re.compile(r"\{[a-z:-]+\}`")
_ADMONITIONS = ("admonition", "note", "tip", "warning", "important")
_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def _plain(text: str) -> str:
    """Drop labels and the links to them, and aim links to pages at their notebooks."""
    text = re.sub(r"^\([\w.-]+\)=\n", "", text, flags=re.M)
    text = re.sub(r"\[([^][]+)\]\(#(?!eq-)[^)]+\)", r"\1", text)
    return re.sub(r"\]\((?!\w+:)([^)\s]+)\.md(#[^)]*)?\)", r"](\1.ipynb)", text).strip()


def _numbered(page: Page, text: str) -> str:
    return equations.numbered(page, text, lambda _, path, label: f"{path}#eq-{label}")


def _numbering(labels: list[str]) -> NotebookNode:
    """A folded cell that holds the equations to the numbers that the prose cites."""
    listing = textwrap.fill(", ".join(map(json.dumps, labels)), 96, break_on_hyphens=False)
    code = "# The equations' numbers\nfrom mechlib.teaching import number_equations\n\n"
    code += f"number_equations(\n{textwrap.indent(listing, '    ')},\n)"
    return NotebookNode(v4.new_code_cell(code, metadata={"jupyter": {"source_hidden": True}}))


def _anchor(cells: list[NotebookNode], code: str) -> None:
    """Give the equations that some code shows a place in the prose before it, for links."""
    prose = next(cell for cell in reversed(cells) if cell.cell_type == "markdown")
    for label in equations.shown_in(code):
        prose.source += f'\n\n<a id="eq-{label}"></a>'


class _Converter:
    """Rewrites one page's Markdown, counting its exercises."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.exercises = 0

    def cells(self, text: str) -> Iterator[NotebookNode]:
        position = 0
        for directive in _DIRECTIVE.finditer(text):
            yield from self._prose(text[position : directive.start()])
            yield from self._directive(directive[2], directive[3], directive[5])
            position = directive.end()
        yield from self._prose(text[position:])

    def _prose(self, text: str) -> Iterator[NotebookNode]:
        if role := _ROLE.search(text):
            raise ValueError(f"{self.page.name}: JupyterLab cannot show {role[0]}...`; use a link")
        # JupyterLab folds by cells, so every heading starts one.
        for section in re.split(r"^(?=#{2,} )", _plain(text), flags=re.M):
            if section.strip():
                yield v4.new_markdown_cell(section.strip())

    def _directive(self, name: str, title: str, body: str) -> Iterator[NotebookNode]:
        if name in _ADMONITIONS:
            lines = f"**{title or name.title()}**\n\n{body.strip()}".splitlines()
            yield from self._prose("\n".join(f"> {line}".rstrip() for line in lines))
        elif name in ("exercise", "exercise-start"):
            self.exercises += 1
            yield from self._prose(f"### Exercise {self.exercises}. {title}\n\n{body}")
        elif name in ("solution", "solution-start"):
            folded = {"jp-MarkdownHeadingCollapsed": True}
            yield v4.new_markdown_cell("#### Solution", metadata=folded)
            yield from self._prose(body)
        elif name not in ("exercise-end", "solution-end"):
            raise ValueError(f"{self.page.name}: JupyterLab cannot show the directive {{{name}}}")


def _way_back(page: Page) -> str:
    """A closing section. Run All ends on it, and so leaves the last solution folded."""
    front = posixpath.relpath("index.ipynb", posixpath.dirname(page.name) or ".")
    return f"## Read on\n\nThe [front page]({front}) leads to every chapter."


def _handout(page: Page, first: list[NotebookNode]) -> str:
    notebook = handouts.notebook(page)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _plain(_numbered(page, cell.source))
    notebook.cells[:0] = first
    return str(nbformat.writes(notebook)) + "\n"


def convert(page: Page, origin: str | None = None) -> str:
    """The page as the text of an .ipynb file with no outputs.

    `origin` is the address from which to install mechlib, if not the one in _config.yml.
    """
    first = opening.cells(page, opening.stated_origin() if origin is None else origin)
    if page.is_set:
        return _handout(page, first)
    text, labels = _numbered(page, expand(page.text)), equations.labels(page)
    source = jupytext.reads(text, "md:myst").cells if page.runs else [v4.new_markdown_cell(text)]
    converter, cells = _Converter(page), list[NotebookNode]()
    for cell in source:
        if cell.cell_type == "markdown":
            cells += converter.cells(cell.source)
            continue
        if labels:
            _anchor(cells, cell.source)
            cells += [] if any(c.cell_type == "code" for c in cells) else [_numbering(labels)]
        tags = set(cell.metadata.get("tags", []))
        metadata: dict[str, object] = {"jupyter": {"source_hidden": True}} if tags & _FOLDED else {}
        if "raises-exception" in tags:
            metadata["tags"] = ["raises-exception"]
        cells.append(v4.new_code_cell(cell.source, metadata=metadata))
    if page.name != "index":
        cells.append(v4.new_markdown_cell(_way_back(page)))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    cells[:0] = first
    return (
        str(nbformat.writes(v4.new_notebook(cells=cells, metadata={"kernelspec": _KERNEL}))) + "\n"
    )


def write(page: Page) -> None:
    page.notebook.parent.mkdir(parents=True, exist_ok=True)
    page.notebook.write_text(convert(page), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for chosen in [find(name) for name in sys.argv[1:]] or contents():
        write(chosen)
