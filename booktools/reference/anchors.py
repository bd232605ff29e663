"""Find the results and explorers in a page, and give each a label that other pages can link to."""

import re

from booktools.pages import Page

RESULT = r"(?:P\d\.\d+|[BT]\d+)[a-z]"
CELL = re.compile(r"^```\{code-cell\}[^\n]*\n(.*?)^```$", re.M | re.S)
_CHECKED = re.compile(rf"""["']({RESULT})["']""")
_LABELLED = re.compile(rf"^\(({RESULT})\)=$", re.M)


def _label(page: Page, name: str) -> str:
    return f"{page.slug}-{name}".lower().replace(".", "-")


def explorer_label(page: Page, number: int) -> str:
    return _label(page, f"explorer-{number}")


def results(page: Page) -> dict[str, str]:
    """The label of each result that the page checks or marks."""
    code = "\n".join(CELL.findall(page.text))
    checked = {result: _label(page, result) for result in _CHECKED.findall(code)}
    return checked | {result: result for result in _LABELLED.findall(page.text)}


def anchored(page: Page, text: str) -> str:
    """The page's text with a label above each explorer, and above each result's first check."""
    seen: set[str] = set()
    explorers = 0

    def label_cell(cell: re.Match[str]) -> str:
        nonlocal explorers
        labels = [
            _label(page, r) for r in dict.fromkeys(_CHECKED.findall(cell[1])) if r not in seen
        ]
        seen.update(_CHECKED.findall(cell[1]))
        for _ in re.findall(r"\bExplorer\(", cell[1]):
            labels.append(explorer_label(page, explorers := explorers + 1))
        return "".join(f"\n({label})=\n" for label in labels) + cell[0]

    return CELL.sub(label_cell, text)
