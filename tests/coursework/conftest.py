import csv
import io
import os
import re
import textwrap
import zipfile
from functools import cache
from pathlib import Path

import nbformat
import pytest
from nbgrader import api
from nbgrader.api import Gradebook

from booktools.pages import Page
from booktools.site.handouts import filled_in
from mechcourse._choice import choose
from mechcourse._collect import receive
from mechcourse._command import main
from mechcourse._course import Course
from mechcourse._identity import identify
from mechcourse._records import Records
from mechcourse._repair import Handout
from mechcourse._roster import people_in
from mechcourse._sets import read_set
from mechcourse._student import student_version

#: `set-lever` imports nothing, so its kernels start quickly. It has 5 automatic points, 4 written.
SETS = Path(__file__).parent / "sets"
LEVER = read_set((SETS / "set-lever.md").read_text(encoding="utf-8"), "set-lever")


@pytest.fixture(scope="session", autouse=True)
def _schema_asked_once():
    """nbgrader starts another Python for each new gradebook, to learn its own schema's version."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(api, "get_alembic_version", cache(api.get_alembic_version))
        yield


@pytest.fixture(scope="session")
def hoist_text():
    """The example set on the instructors' page."""
    page = Page("coursework/for-instructors").text
    return textwrap.dedent(re.search(r"^    ---\n(?:    .*\n|\n)+", page, re.M)[0])


@pytest.fixture
def hoist(hoist_text):
    return read_set(hoist_text, "set-hoist")


@pytest.fixture(scope="session")
def lever():
    """Make a submission's text. It earns 5 automatic points, or 2 with another advantage.

    Other keywords give cells' texts, in which `{}` stands for the handout's. `added` maps a cell
    to the kind and text of one that is put after it.
    """

    def make(name="", advantage=15, added=None, **texts):
        issued = {cell.id: cell.source for cell in student_version(LEVER).cells}
        changes = {"advantage-answer": f"advantage = {advantage}"}
        changes |= {"your-name": f"**Name:** {name}"} if name else {}
        for key, text in texts.items():
            changes[key.replace("_", "-")] = text.replace("{}", issued[key.replace("_", "-")])
        notebook = filled_in(LEVER, changes)
        for key, (kind, text) in (added or {}).items():
            place = [cell.id for cell in notebook.cells].index(key) + 1
            notebook.cells.insert(place, getattr(nbformat.v4, f"new_{kind}_cell")(text))
        return nbformat.writes(notebook)

    return make


@pytest.fixture(scope="session")
def zipped():
    def make(files, day=5):
        """Each file is dated a minute after the one before."""
        with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for n, (name, content) in enumerate(files.items()):
                entry = zipfile.ZipInfo(name, (2026, 1, day, 9, n % 60, 0))
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return data.getvalue()

    return make


@pytest.fixture
def hand_in(tmp_path, zipped):
    """Write files as a new zip, or into a folder with this name, dated on a day of January 2026."""

    def write(files, day=5, folder=None):
        if folder is None:
            path = tmp_path / f"download{len(list(tmp_path.glob('*.zip')))}.zip"
            path.write_bytes(zipped(files, day))
            return path
        for name, text in files.items():
            (path := tmp_path / folder / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
            os.utime(path, (1767182400 + 86400 * day,) * 2)
        return tmp_path / folder

    return write


@pytest.fixture
def sort_out(tmp_path, hand_in):
    """Take in downloads one after another, and say what would be graded. No kernel runs."""

    def run(*downloads, roster="", source=LEVER, name="set-lever"):
        course, records = Course(tmp_path / "course", name), Records()
        for day, files in enumerate(downloads, 1):
            receive(course, records, hand_in(files, day) if isinstance(files, dict) else files)
        people = people_in([line.split(",") for line in roster.splitlines()])
        handout = Handout(student_version(source), source)
        found = [choose(course, handout, group) for group in identify(records.attempts, people)]
        for each in found:
            each.warnings += each.group.warnings
        return sorted(found, key=lambda each: (each.group.name, each.group.natural_id))

    return run


class Instructor:
    """Runs the commands on one course folder."""

    def __init__(self, root):
        self.root = root

    def __call__(self, *arguments):
        return main(list(map(str, [*arguments, "--course", self.root])))

    def table(self, path):
        with open(self.root / path, encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def rows(self, name="set-lever"):
        return {row["name"]: row for row in self.table(f"grades/{name}.csv")}

    def grade(self, *arguments, name="set-lever"):
        known = (self.root / "source" / name).exists() or "--sets" in arguments
        sets = ["--sets", SETS] if name == "set-lever" and not known else []
        assert self("grade", name, *arguments, *sets) == 0
        return self.rows(name)

    def mark(self, student, comment=None, name="set-lever", **scores):
        """As formgrader does."""
        with Gradebook(f"sqlite:///{self.root}/gradebook.db") as book:
            for cell, score in scores.items():
                book.find_grade(cell, name, name, student).manual_score = score
                if comment:
                    book.find_comment(cell, name, name, student).manual_comment = comment
            book.db.commit()

    def feedback(self, student, name="set-lever"):
        return (self.root / "feedback" / student / name / f"{name}.html").read_text("utf-8")


@pytest.fixture
def instructor(tmp_path):
    return Instructor(tmp_path / "course")


@pytest.fixture(scope="module")
def lasting_instructor(tmp_path_factory):
    return Instructor(tmp_path_factory.mktemp("lasting") / "course")
