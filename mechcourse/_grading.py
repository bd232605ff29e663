"""Have nbgrader mark the submissions, several at a time, and write their feedback."""

import hashlib
import os
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace

import nbformat
from nbgrader.api import MissingEntry
from nbgrader.converters import Autograde, GenerateFeedback

from mechcourse._collect import Submission
from mechcourse._course import Course, Record, write_whole
from mechcourse._execution import STOPPED

_ERROR = "error in "


def _errors(course: Course, student: str) -> list[str]:
    """A note for each cell that failed when it was run."""
    return [
        f"{_ERROR}{'an added cell' if cell.id.startswith('added-') else f'cell {cell.id}'}: "
        + (output.evalue if output.ename == STOPPED else output.ename)
        for cell in nbformat.read(course.notebook("autograded", student), 4).cells
        for output in cell.get("outputs", [])
        if output.output_type == "error"
    ]


def _mark(course: Course, student: str, timeout: int, run: bool) -> list[str]:
    if run:
        course.run(Autograde, student, timeout)
    course.run(GenerateFeedback, student)
    return list(dict.fromkeys(_errors(course, student)))


def _written(notebook: nbformat.NotebookNode) -> dict[str, str]:
    marked = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    return {cell.id: cell.source for cell in marked if cell.cell_type == "markdown"}


def _stale_marks(course: Course, student: str, notebook: nbformat.NotebookNode) -> list[str]:
    """A note for each written answer that has changed since the instructor marked it."""
    if not (earlier := course.notebook("submitted", student)).exists():
        return []
    before, now = _written(nbformat.read(earlier, 4)), _written(notebook)
    with course.gradebook() as gradebook:
        try:
            grades = gradebook.find_submission_notebook(course.name, course.name, student).grades
        except MissingEntry:
            return []
        return [
            f"{grade.name} has changed since you marked it: your mark stands, so read it again"
            for grade in grades
            if grade.manual_score is not None and before.get(grade.name) != now.get(grade.name)
        ]


def _enter(course: Course, submission: Submission, earlier: Record | None, timeout: int) -> Record:
    """Put the notebook where nbgrader looks for it, and return its record."""
    student, notes = submission.student, submission.notes
    if submission.notebook is None:
        if earlier and earlier.digest:
            notes = [*earlier.notes, *notes, f"the marks are those of {earlier.file}"]
            return replace(earlier, notes=list(dict.fromkeys(notes)))
        return Record(student.name, student.lms_id, submission.file, notes=notes)
    text = nbformat.writes(submission.notebook) + "\n"
    basis = f"{timeout}{text}".encode() + course.notebook("source").read_bytes()
    digest = hashlib.sha256(basis).hexdigest()
    notes = notes + _stale_marks(course, student.id, submission.notebook)
    if earlier and earlier.digest and earlier.file != submission.file:
        notes.append(f"replaces {earlier.file}, graded earlier")
    write_whole(course.notebook("submitted", student.id), text)
    with course.gradebook() as gradebook:
        # formgrader writes names into its pages unescaped.
        first, _, last = re.sub(r'[<>"]', " ", student.name).rpartition(" ")
        gradebook.update_or_create_student(student.id, first_name=first, last_name=last)
    return Record(student.name, student.lms_id, submission.file, digest, notes)


def grade(
    course: Course,
    submissions: list[Submission],
    *,
    timeout: int,
    jobs: int,
    report: Callable[[int, int, str, Record], None],
) -> None:
    """Mark what is new or changed, and renew everyone's feedback. `report` hears of each."""
    saved = course.records()
    records = saved | {
        s.student.id: _enter(course, s, saved.get(s.student.id), timeout) for s in submissions
    }
    done = 0

    def finish(student: str, record: Record) -> None:
        nonlocal done
        saved[student] = record
        course.save(saved)
        report(done := done + 1, len(records), student, record)

    def must_run(student: str) -> bool:
        known = student in saved and saved[student].digest == records[student].digest
        return not (known and course.notebook("autograded", student).exists())

    for student in [student for student, record in records.items() if not record.digest]:
        finish(student, records[student])
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each kernel has one core to itself
    pool = ProcessPoolExecutor(jobs)  # not threads: nbgrader changes the working directory
    try:
        runs = {
            pool.submit(_mark, course, student, timeout, must_run(student)): student
            for student, record in records.items()
            if record.digest
        }
        for run in as_completed(runs):
            record = records[runs[run]]
            notes = [note for note in record.notes if not note.startswith(_ERROR)]
            try:
                finish(runs[run], replace(record, notes=notes + run.result()))
            except Exception as error:  # whatever one notebook does, the rest are still marked
                finish(runs[run], replace(record, digest="", notes=[*notes, str(error)]))
    finally:
        pool.shutdown(cancel_futures=True)
