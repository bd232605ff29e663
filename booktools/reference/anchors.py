"""Find the results and explorers in a page, and give each a label that other pages can link to."""

import re
from itertools import count

from booktools.pages import Page
from booktools.site.equations import CELL, calls

RESULT = r"(?:P\d\.\d+|[BT]\d+)[a-z]"
_CHECKED = re.compile(rf"""["']({RESULT})["']""")
_LABELLED = re.compile(rf"^\(({RESULT})\)=$", re.M)


def result_label(page: Page, name: str) -> str:
    """The label of a result. If its check names an equation, the label is on that equation."""
    return f"{page.slug}-{name}".lower().replace(".", "-")


def explorer_label(page: Page, number: int) -> str:
    return result_label(page, f"explorer-{number}")


def figure_label(page: Page, number: int) -> str:
    """The label of a figure that has a name, by its number among those that have."""
    return result_label(page, f"machine-{number}")


def _named_figures(cell: str) -> int:
    figures = calls(cell, "Figure") if "name=" in cell else []
    return sum(keyword.arg == "name" for call in figures for keyword in call.keywords)


def results(page: Page) -> dict[str, str]:
    """The label of each result that the page checks or marks."""
    code = "\n".join(CELL.findall(page.text))
    checked = {result: result_label(page, result) for result in _CHECKED.findall(code)}
    return checked | {result: result for result in _LABELLED.findall(page.text)}


def anchored(page: Page, text: str) -> str:
    """The page's text with a label above each explorer, named figure and result's first check."""
    seen: set[str] = set()
    explorers, figures = count(1), count(1)

    def label_cell(cell: re.Match[str]) -> str:
        labels = [
            result_label(page, r) for r in dict.fromkeys(_CHECKED.findall(cell[1])) if r not in seen
        ]
        seen.update(_CHECKED.findall(cell[1]))
        for _ in re.findall(r"\bExplorer\(", cell[1]):
            labels.append(explorer_label(page, next(explorers)))
        labels += [figure_label(page, next(figures)) for _ in range(_named_figures(cell[1]))]
        return "".join(f"\n({label})=\n" for label in labels) + cell[0]

    return CELL.sub(label_cell, text)
