"""Read a problem set from MyST, as the notebook with solutions that nbgrader calls the source."""

import re
from pathlib import Path
from typing import Any

import jupytext
from nbformat import NotebookNode, v4

from mechcourse._errors import CourseError

NAME_CELL, NAME_PROMPT = "your-name", "**Name:** (double-click here and type it)"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,49}")
_ROLES = {"answer": "code", "test": "code", "written": "markdown"}
_REGIONS = {"answer": "SOLUTION", "test": "HIDDEN TESTS"}
_MARKER = re.compile(r"^\s*#+\s*((?:BEGIN|END)[ _]+(?:SOLUTION|HIDDEN).*?)\s*$", re.M | re.I)


def find_sets(folder: Path) -> dict[str, Path]:
    """The MyST notebooks in a folder, by name."""
    return {
        path.stem: path
        for path in sorted(folder.glob("*.md"))
        if re.match(r"---\s*\n(?:(?!---).*\n)*?kernelspec:", read_text(path))
    }


def read_text(path: Path) -> str:
    data = path.read_bytes()
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise CourseError(f"{path} is not UTF-8 text: save it as UTF-8") from None
    return re.sub(r"\r\n?", "\n", text).lstrip()


def _role(cell: NotebookNode) -> str | None:
    """What the cell is for. A slip here could publish a solution, so anything odd is refused."""
    if unknown := set(cell.metadata) - {*_ROLES, "points", "tags"}:
        raise CourseError(f"unknown option {min(unknown)}: use {', '.join(_ROLES)} or points")
    roles = [role for role in _ROLES if role in cell.metadata]
    role = roles[0] if roles else None
    if len(roles) > 1 or (role and _ROLES[role] != cell.cell_type):
        raise CourseError("a cell has one role: answer or test for code, written for text")
    markers = _MARKER.findall(cell.source)
    pair = [f"{end} {_REGIONS.get(role or '')}" for end in ("BEGIN", "END")]
    if markers != pair * (len(markers) // 2):
        raise CourseError(
            "### BEGIN SOLUTION and ### END SOLUTION go in pairs in an answer cell, "
            "and ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS in a test cell"
        )
    return role


def _grading(cell: NotebookNode, given: int) -> dict[str, Any] | None:
    """nbgrader's metadata for a cell; prose has none."""
    role = _role(cell)
    if role is None and cell.cell_type != "code":
        return None
    name = str(cell.metadata[role]) if role else f"given-{given}"
    if not _NAME.fullmatch(name):
        raise CourseError(f"the name {name!r} may hold only letters, digits, - and _")
    graded, solution = role in ("test", "written"), role in ("answer", "written")
    metadata = {
        "grade_id": f"{name}-answer" if role == "answer" else name,
        "grade": graded,
        "solution": solution,
        "locked": not solution,
        "schema_version": 3,
    }
    if graded:
        points = cell.metadata.get("points")
        if type(points) not in (int, float) or not 0 < points < 1e6:
            raise CourseError(f"{name} needs points, as a positive number")
        metadata["points"] = points
    return metadata


def read_set(text: str, name: str) -> NotebookNode:
    """The set with its solutions and hidden tests. Every cell's id is stable and unique."""
    if not _NAME.fullmatch(name):
        raise CourseError(f"the name of the set {name!r} may hold only letters, digits, - and _")
    try:
        parsed = jupytext.reads(text, "md:myst").cells
    except Exception as error:  # jupytext passes on whatever YAML, JSON or nbformat raises
        raise CourseError(f"{name} is not a MyST notebook: {error}") from None
    cells, given = list[NotebookNode](), 1
    for number, original in enumerate(parsed, 1):
        try:
            grading = _grading(original, given)
        except CourseError as error:
            raise CourseError(f"{name}, cell {number}: {error}") from None
        make = v4.new_code_cell if original.cell_type == "code" else v4.new_markdown_cell
        cell = make(original.source.strip(), id=f"text-{number}")
        if grading:
            cell.id, cell.metadata.nbgrader = grading["grade_id"], grading
            given += cell.id == f"given-{given}"
        else:  # an answer typed into the question would not be graded
            cell.metadata.editable = False
        if any(cell.id == other.id for other in cells):
            raise CourseError(f"{name}, cell {number}: the name {cell.id} is used twice")
        cells.append(cell)
    if not any(cell.metadata.get("nbgrader", {}).get("grade") for cell in cells):
        raise CourseError(f"{name} has no test or written cell, so there is nothing to mark")
    cells.insert(1, v4.new_markdown_cell(NAME_PROMPT, id=NAME_CELL))
    return v4.new_notebook(cells=cells, metadata={"kernelspec": _KERNEL})  # type: ignore[no-any-return]
