"""Write the grades as CSV. nbgrader's own export neither quotes names nor keeps them as text."""

import csv
import io
from pathlib import Path
from typing import Any

from mechcourse._course import Course, Record, write_whole

COLUMNS = (
    *("set", "student_id", "name", "lms_id", "status"),
    *("automatic", "written", "total", "out_of", "file", "notes"),
)


def _field(value: str | float) -> str:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe leads it."""
    if not isinstance(value, str):
        return f"{round(value, 2):g}"
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value


def marks(course: Course, gradebook: Any, student: str, record: Record) -> dict[str, str | float]:
    """One student's row. With no notebook to grade, the marks are left empty and not zero."""
    row: dict[str, str | float] = {
        "set": course.name,
        "student_id": student,
        "name": record.name,
        "lms_id": record.lms_id,
        "status": "not graded",
        "out_of": gradebook.find_assignment(course.name).max_score,
        "file": record.file,
        "notes": "; ".join(record.notes),
    }
    if not record.digest:
        return row
    grades = gradebook.find_submission_notebook(course.name, course.name, student).grades
    waiting = [g for g in grades if g.auto_score is None and g.manual_score is None]
    return row | {
        "status": "to mark" if waiting else "graded",
        "automatic": sum(g.score for g in grades if g.cell_type == "code"),
        "written": sum(g.score for g in grades if g.cell_type != "code"),
        "total": sum(g.score for g in grades),
        **{f"points:{g.name}": g.score for g in grades if g not in waiting},
    }


def export(course: Course, problems: list[str]) -> tuple[Path, list[dict[str, str | float]]]:
    """Write a row for every student who has ever handed in this set; return the path and rows."""
    with course.gradebook() as gradebook:
        rows = [marks(course, gradebook, *entry) for entry in course.records().items()]
    text = io.StringIO()
    writer = csv.DictWriter(text, [*COLUMNS, *(f"points:{name}" for name in problems)])
    writer.writeheader()
    writer.writerows({column: _field(value) for column, value in row.items()} for row in rows)
    path = course.root / "grades" / f"{course.name}.csv"
    write_whole(path, text.getvalue(), "utf-8-sig")  # the mark tells Excel that this is UTF-8
    return path, rows
