"""A page's numbered equations, read from its source, and the links that prose makes to them."""

import ast
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache

from booktools.pages import Page

CELL = re.compile(r"^```\{code-cell\}[^\n]*\n(.*?)^```$", re.M | re.S)
#: `[](#eq-energy)` on its own page, and `[](fusee.md#eq-energy)` from another.
REFERENCE = re.compile(r"\[\]\(([^)#\s]*)#eq-([^)\s]*)\)")
#: One with its own words. A set is read away from the book, so its words hold the number, as (3).
_WORDED = re.compile(r"\[([^][]+)\]\(([^)#\s]*)#eq-([^)\s]*)\)")


@cache
def code(cell: str) -> ast.Module:
    """The code of a cell, without its options and IPython's magics."""
    return ast.parse(re.sub(r"^(:\w+:|%).*", "", cell, flags=re.M))


def calls(cell: str, name: str) -> list[ast.Call]:
    """The calls to a function in a cell, in order."""
    nodes = ast.walk(code(cell)) if f"{name}(" in cell else []
    found = [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == name]
    return sorted(found, key=lambda call: (call.lineno, call.col_offset))


def shown_in(cell: str) -> Iterator[str]:
    """The labels of the equations that a cell numbers."""
    for call in calls(cell, "show") if "label=" in cell else []:
        for value in (keyword.value for keyword in call.keywords if keyword.arg == "label"):
            if not (isinstance(value, ast.Constant) and isinstance(value.value, str)):
                raise ValueError(f"an equation's label must be written out: {ast.unparse(call)}")
            yield value.value


@cache
def _labels(name: str, text: str) -> tuple[str, ...]:
    found = tuple(label for cell in CELL.findall(text) for label in shown_in(cell))
    if twice := [label for label in found if found.count(label) > 1]:
        raise ValueError(f"{name}: two equations have the label {twice[0]!r}")
    return found


def labels(page: Page) -> list[str]:
    """The labels of a page's equations, from number 1."""
    return list(_labels(page.name, page.text))


def anchor(page: Page, label: str) -> str:
    """An equation's id on the site. It names the page, since Sphinx's labels are the whole book's."""
    return f"{page.slug}-eq-{label}"


def linked(page: Page, path: str) -> Page:
    """The page that a link from this one leads to."""
    name = posixpath.join(posixpath.dirname(page.name), path.removesuffix(".md"))
    return Page(posixpath.normpath(name)) if path else page


def _number(page: Page, reference: str, path: str, label: str) -> int:
    home = linked(page, path)
    known = labels(home) if home.source.exists() else []
    if label not in known:
        raise ValueError(
            f"{page.name}: {reference} refers to no equation. "
            f"The labels in {home.name} are: {', '.join(known) or 'none'}"
        )
    return known.index(label) + 1


def numbered(page: Page, text: str, address: Callable[[Page, str, str], str]) -> str:
    """Put the number in each reference, and aim it at `address(its page, its path, its label)`."""

    def filled(reference: re.Match[str]) -> str:
        path, label = reference.groups()
        home, number = linked(page, path), _number(page, reference[0], path, label)
        chapter = "" if home == page else f"{home.short_title}, "
        return f"[({chapter}{number})]({address(home, path, label)})"

    def confirmed(reference: re.Match[str]) -> str:
        words, path, label = reference.groups()
        number = _number(page, reference[0], path, label)
        if any(int(stated) != number for stated in re.findall(r"\((\d+)\)", words)):
            raise ValueError(f"{page.name}: {reference[0]} is out of date: it is now ({number})")
        return f"[{words}]({address(linked(page, path), path, label)})"

    return REFERENCE.sub(filled, _WORDED.sub(confirmed, text))
