"""The handouts on the site open with two cells that the grader's own handouts lack."""

import csv

import nbformat

from booktools.pages import Page
from booktools.site.handouts import filled_in
from mechcourse._command import main
from mechcourse._sets import read_set


def test_they_cost_no_marks_and_raise_no_notes(tmp_path):
    page = Page("coursework/set-vibration")
    answers = {cell.id: cell.source for cell in filled_in(read_set(page.text, page.slug)).cells}
    notebook = nbformat.read(page.notebook, 4)
    assert "set-up" in {cell.id for cell in notebook.cells}
    for cell in notebook.cells:
        cell.source = answers.get(cell.id, cell.source)
    (tmp_path / "in" / "Ada").mkdir(parents=True)
    nbformat.write(notebook, tmp_path / "in" / "Ada" / page.notebook.name)
    graded = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    full = sum(cell.metadata.nbgrader.points for cell in graded if cell.cell_type == "code")
    assert main(["grade", page.slug, str(tmp_path / "in"), "--course", str(tmp_path / "c")]) == 0
    with open(tmp_path / f"c/grades/{page.slug}.csv", encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    assert (float(row["automatic"]), row["notes"]) == (full, "")
