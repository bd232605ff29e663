"""Put a set into the course folder, and have nbgrader make its handout."""

import re
import shutil
from pathlib import Path

import nbformat
from nbgrader.converters import GenerateAssignment

from mechcourse._course import Course, write_whole
from mechcourse._errors import CourseError
from mechcourse._sets import read_set, read_text

_LINK_TO_PAGE = re.compile(r"\[([^]]+)\]\((?!\w+:)[^)\s]+\.md(#[^)]*)?\)")


def _marked(notebook: nbformat.NotebookNode) -> set[str]:
    return {cell.id for cell in notebook.cells if "nbgrader" in cell.metadata}


def release(course: Course, path: Path) -> Path:
    """Make the handout, and return its path. Marks already in the gradebook stay."""
    notebook, source = read_set(read_text(path), course.name), course.notebook("source")
    for cell in notebook.cells:
        if cell.cell_type == "markdown":  # a handout travels without the book's other pages
            cell.source = _LINK_TO_PAGE.sub(r"*\1*", cell.source)
    graded = source.exists() and any(record.digest for record in course.records().values())
    if graded and _marked(nbformat.read(source, 4)) != _marked(notebook):
        raise CourseError(
            f"{course.name} has been graded, so its cells cannot be added, removed or renamed: "
            "use another name for the set, or another --course folder"
        )
    course.create()
    write_whole(source, nbformat.writes(notebook) + "\n")
    course.run(GenerateAssignment)
    handout = course.root / "handouts" / source.name
    handout.parent.mkdir(exist_ok=True)
    shutil.copyfile(course.notebook("release"), handout)
    return handout
