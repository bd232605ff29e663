"""Find the results and explorers in a page, and give each a label that other pages can link to."""

import re

from booktools.pages import Page
from booktools.site.equations import CELL

RESULT = r"(?:P\d\.\d+|[BT]\d+)[a-z]"
_CHECKED = re.compile(rf"""["']({RESULT})["']""")
_LABELLED = re.compile(rf"^\(({RESULT})\)=$", re.M)


def result_label(page: Page, name: str) -> str:
    """The label of a result. If its check names an equation, the label is on that equation."""
    return f"{page.slug}-{name}".lower().replace(".", "-")


def explorer_label(page: Page, number: int) -> str:
    return result_label(page, f"explorer-{number}")


def results(page: Page) -> dict[str, str]:
    """The label of each result that the page checks or marks."""
    code = "\n".join(CELL.findall(page.text))
    checked = {result: result_label(page, result) for result in _CHECKED.findall(code)}
    return checked | {result: result for result in _LABELLED.findall(page.text)}


def anchored(page: Page, text: str) -> str:
    """The page's text with a label above each explorer, and above each result's first check."""
    seen: set[str] = set()
    explorers = 0

    def label_cell(cell: re.Match[str]) -> str:
        nonlocal explorers
        labels = [
            result_label(page, r) for r in dict.fromkeys(_CHECKED.findall(cell[1])) if r not in seen
        ]
        seen.update(_CHECKED.findall(cell[1]))
        for _ in re.findall(r"\bExplorer\(", cell[1]):
            labels.append(explorer_label(page, explorers := explorers + 1))
        return "".join(f"\n({label})=\n" for label in labels) + cell[0]

    return CELL.sub(label_cell, text)
