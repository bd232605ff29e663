"""Fit a student's work into a clean copy of the handout, and say what had been disturbed."""

import json
import re
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from nbformat import NotebookNode, v4

from mechcourse._errors import CourseError
from mechcourse._sets import NAME_CELL, NAME_PROMPT


@dataclass(frozen=True)
class Cell:
    """All that we take from a submitted cell. Its outputs and other metadata are not trusted."""

    name: str
    kind: str
    source: str
    pictures: dict[str, dict[str, str]]


def inert(markdown: str) -> str:
    """Markdown in which no HTML tag can open. The added space is harmless in mathematics."""
    return re.sub(r"<(?=[A-Za-z/!?])", "< ", markdown)


def _text(value: Any) -> str:
    return "".join(value).replace("\r\n", "\n").encode(errors="replace").decode()


def _cell(raw: dict[str, Any]) -> Cell:
    grading = (raw.get("metadata") or {}).get("nbgrader") or {}
    pictures = {
        name: {kind: _text(data)}
        for name, bundle in (raw.get("attachments") or {}).items()
        for kind, data in bundle.items()
        if kind in ("image/png", "image/jpeg") and re.fullmatch(r"[\w+/=\s]*", _text(data))
    }
    name = str(grading.get("grade_id") or raw.get("id") or "")
    return Cell(name, str(raw["cell_type"]), _text(raw.get("source") or ""), pictures)


def read_cells(data: bytes) -> list[Cell]:
    """The cells of an .ipynb file, in UTF-8, UTF-16 or UTF-32."""
    try:
        return [_cell(raw) for raw in json.loads(data)["cells"]]
    except UnicodeDecodeError:
        raise CourseError("it is not a notebook, or was not saved as UTF-8") from None
    except json.JSONDecodeError as error:
        raise CourseError(f"it is corrupt or not a notebook (line {error.lineno})") from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise CourseError("it is corrupt or not a notebook (no readable cells)") from None


def typed_name(cells: list[Cell]) -> str:
    """What the student typed in the name cell, if anything."""
    text = next((cell.source for cell in cells if cell.name == NAME_CELL), "")
    text = text.replace(NAME_PROMPT.partition(" ")[2], "").replace("*", "")
    return " ".join(re.sub(r"^\s*Name:", "", text).split())[:100]


def _is(cell: NotebookNode, role: str) -> bool:
    return bool(cell.metadata.get("nbgrader", {}).get(role))


def _sort(cells: list[Cell], handout: NotebookNode) -> dict[str, list[Cell]]:
    """Under each handout cell's id, the student's copy of it and the cells added after it."""
    known = {cell.id: cell for cell in handout.cells}
    by_text = {cell.source.strip(): cell.id for cell in handout.cells}
    runs: dict[str, list[Cell]] = {"": []}
    current = ""
    for cell in cells:
        name = cell.name if cell.name in known else by_text.get(cell.source.strip(), "")
        if name and name not in runs:
            runs[current := name] = [cell]
        elif not name or cell.source.strip() != known[name].source.strip():
            runs[current].append(cell)
    return runs


def _added(cells: list[Cell], after: str) -> list[NotebookNode]:
    return [
        v4.new_code_cell(cell.source, id=f"{after}-{number}")
        if cell.kind == "code"
        else v4.new_markdown_cell(
            inert(cell.source), id=f"{after}-{number}", attachments=cell.pictures
        )
        for number, cell in enumerate(cells)
        if cell.source.strip()
    ]


def repair(cells: list[Cell], handout: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The handout with the student's answers and added cells in it, and notes on what was amiss."""
    runs, notes = _sort(cells, handout), []
    problems = [c.id for c in handout.cells if _is(c, "grade") or _is(c, "solution")]
    titled = any(cell.source.strip() == handout.cells[0].source for cell in cells)
    # Sets share a few names, such as `design`, so one match is not enough.
    if 2 * sum(name in runs for name in problems) <= len(problems) and not titled:
        raise CourseError("it lacks this set's problems: is it another set?")
    notebook = deepcopy(handout)
    rebuilt = _added(runs[""], "added")
    for number, cell in enumerate(notebook.cells):
        run = runs.get(cell.id, [])
        own, extra = run[0] if run else None, run[1:]
        if own is None:
            if "nbgrader" in cell.metadata:
                notes.append(f"cell {cell.id} was missing, and was put back")
            if _is(cell, "solution"):
                # Not the blank answer, which would undo one given in a new cell above.
                cell.source = "# " * (cell.cell_type == "code") + "Cell deleted: see any above."
        elif cell.id == NAME_CELL:
            cell.source = inert(own.source)
        elif _is(cell, "solution") and cell.cell_type == "markdown":
            # An answer typed in a cell below must not count as no response.
            parts = [own, *(each for each in extra if each.kind != "code" and each.source.strip())]
            extra = [each for each in extra if each.kind == "code"]
            cell.source = inert("\n\n".join(part.source for part in parts))
            cell.attachments = {k: v for part in parts for k, v in part.pictures.items()}
        elif _is(cell, "solution"):
            cell.source = own.source
        elif _is(cell, "locked") and own.source.strip() != cell.source.strip():
            notes.append(f"cell {cell.id} was edited, and was put back")
            if not _is(cell, "grade"):  # the answers may need an import that was added to it
                rebuilt += _added([own], f"added-{number}-edited")
        rebuilt += [cell, *_added(extra, f"added-{number}")]
    notebook.cells = rebuilt
    return notebook, notes
