"""A picture of every machine, from the executed notebooks, and a list of every explorer."""

import ast
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from booktools.pages import Page, contents, parts
from booktools.reference.anchors import explorer_label, figure_label
from booktools.site.equations import CELL, calls
from booktools.site.executed import Picture, pictures

#: The site puts here the machine that has that label.
PICTURE = re.compile(r"<!-- picture: (\S+) -->")
_GLIMPSED = (
    "leaf-springs",
    "centrifugal-governor",
    "universal-joint",
    "flywheel-sizing",
    "bevel-gears",
    "screws",
)


def _titles(page: Page) -> Iterator[str]:
    """The title of each explorer, which must be written out in its call."""
    for cell in CELL.findall(page.text):
        for call in calls(cell, "Explorer"):
            try:
                yield ast.literal_eval(call.args[0])
            except ValueError:
                raise ValueError(
                    f"{page.name}: an explorer's title must be a plain string"
                ) from None


def machines(page: Page, build: Path) -> dict[str, Picture]:
    """The explorers that show a solid, and the figures that have a name, by their labels."""
    explorers, figures, found = count(1), count(1), {}
    for picture in pictures(page, build):
        if picture.is_explorer:
            found[explorer_label(page, next(explorers))] = picture
        elif picture.name:
            found[figure_label(page, next(figures))] = picture
    return {label: picture for label, picture in found.items() if picture.machine}


def _cards(page: Page, build: Path) -> list[str]:
    return [
        f"- <!-- picture: {label} -->\n\n  [{picture.name}](#{label}) *{page.short_title}*"
        for label, picture in machines(page, build).items()
    ]


def glimpse(build: Path | None) -> str:
    """A few of the gallery's cards, for the front page."""
    if build is None:
        return ""
    shown = (page for page in contents() if page.slug in _GLIMPSED)
    return "\n\n".join(card for page in shown for card in _cards(page, build)[:1])


def gallery(build: Path | None) -> str:
    if build is None:
        return "The pictures are on the book's site."
    sections = []
    for caption, pages in parts().items():
        cards = [card for page in pages for card in _cards(page, build)]
        if cards:
            sections.append("\n\n".join([f"## {caption}", *cards]))
    return "\n\n".join(sections)


def explorers() -> str:
    sections = []
    for page in contents():
        links = [
            f"[{title}](#{explorer_label(page, number)})"
            for number, title in enumerate(_titles(page), 1)
        ]
        if links and page.name != "index":
            sections.append(f"### [{page.title}](../{page.name}.md)\n\n{' · '.join(links)}")
    return "\n\n".join(sections)
