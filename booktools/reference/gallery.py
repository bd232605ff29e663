"""A picture of every machine, from the executed notebooks, and a list of every explorer."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from booktools.pages import Page, contents, parts
from booktools.reference.anchors import explorer_label
from booktools.site.equations import CELL, calls
from booktools.site.executed import Picture, pictures

#: The site puts here the machine of that page's explorer with that number.
PICTURE = re.compile(r"<!-- picture: (\S+) (\d+) -->")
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


def machines(page: Page, build: Path) -> dict[int, Picture]:
    """The explorers that show a solid, by their number among the page's explorers."""
    every = (picture for picture in pictures(page, build) if picture.is_explorer)
    return {number: picture for number, picture in enumerate(every, 1) if picture.machine}


def _card(page: Page, number: int, picture: Picture) -> str:
    return (
        f"- <!-- picture: {page.name} {number} -->\n\n"
        f"  [{picture.spec['title']}](#{explorer_label(page, number)}) *{page.short_title}*"
    )


def glimpse(build: Path | None) -> str:
    """A few of the gallery's cards, for the front page."""
    if build is None:
        return ""
    shown = {page: machines(page, build) for page in contents() if page.slug in _GLIMPSED}
    return "\n\n".join(_card(page, *min(found.items())) for page, found in shown.items() if found)


def gallery(build: Path | None) -> str:
    if build is None:
        return "The pictures are on the book's site."
    sections = []
    for caption, pages in parts().items():
        cards = [
            _card(page, number, picture)
            for page in pages
            for number, picture in machines(page, build).items()
        ]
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
