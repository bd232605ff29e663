"""Choose one notebook for each student from the files handed in."""

import os
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from mechcourse._errors import CourseError
from mechcourse._files import read_files
from mechcourse._names import Student, identify, upload_order
from mechcourse._repair import read_cells, repair, typed_name


@dataclass
class Submission:
    """A student's notebook, ready for nbgrader; or None, with the reason among the notes."""

    student: Student
    file: str
    notebook: NotebookNode | None
    notes: list[str]


@dataclass
class _Candidate:
    parts: tuple[str, ...]
    time: tuple[int, ...]
    notebook: NotebookNode | None = None
    notes: tuple[str, ...] = ()
    typed: str = ""

    @property
    def path(self) -> str:
        return "/".join(self.parts)

    def rank(self) -> tuple[object, ...]:
        upload, copy = upload_order(self.parts)
        return upload, self.time, copy, self.path


def _candidates(source: Path, course: Path, handout: NotebookNode) -> list[_Candidate]:
    candidates = []
    for file in read_files(source, course):
        candidates.append(candidate := _Candidate(file.parts, file.time))
        try:
            if file.fault:
                raise CourseError(file.fault)
            cells = read_cells(file.data)
            candidate.typed = typed_name(cells)
            candidate.notebook, notes = repair(cells, handout)
            candidate.notes = tuple(notes)
        except CourseError as error:
            candidate.notes = (f"{file.path} was not graded: {error}",)
    return candidates


def _choose(student: Student, own: list[_Candidate], set_name: str, blank: list[str]) -> Submission:
    def merit(candidate: _Candidate) -> tuple[object, ...]:
        """The latest, but never an unreadable file or an untouched handout over real work."""
        cells = candidate.notebook.cells if candidate.notebook else []
        return bool(cells), [cell.source for cell in cells] != blank, *candidate.rank()

    best, *others = sorted(own, key=merit, reverse=True)
    notes = list(best.notes)
    if best.notebook and not (set_name in best.parts[-1] and best.path.endswith(".ipynb")):
        notes.append(f"renamed file: {best.parts[-1]}")
    for other in others:
        duplicate = f"duplicate: graded {best.path}, and not {other.path}"
        notes += [duplicate] if other.notebook else other.notes
    return Submission(student, best.path, best.notebook, notes)


def collect(source: Path, course: Path, set_name: str, handout: NotebookNode) -> list[Submission]:
    candidates = _candidates(source, course, handout)
    if not candidates:
        raise CourseError(f"{source} holds no files")
    # A student's own zip is never a folder that the class shares.
    folders = [c.path.split(".zip/")[0].split("/")[:-1] for c in candidates]
    shared = len(os.path.commonprefix(folders))
    students: dict[str, Student] = {}
    files: dict[str, list[_Candidate]] = defaultdict(list)
    for candidate in candidates:
        student = identify(candidate.parts, shared, candidate.typed, set_name)
        if student is None and shared and len(candidates) == 1:
            student = identify(candidate.parts, shared - 1, "", set_name)
        if student is None:
            student = Student(candidate.path)
            candidate.notes += ("no student's name was found: put it in the file's name",)
        students.setdefault(student.id, student)
        files[student.id].append(candidate)
    blank = [cell.source for cell in handout.cells]
    return [_choose(students[key], files[key], set_name, blank) for key in sorted(files)]
