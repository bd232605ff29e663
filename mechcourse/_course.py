"""A course folder: nbgrader's layout, and our record of what each student handed in."""

import json
import logging
import os
import sysconfig
import warnings
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook
from nbgrader.converters import NbGraderException
from nbgrader.coursedir import CourseDirectory

from mechcourse._errors import CourseError
from mechcourse._settings import settings

_FORMAT = 1
_CONFIG = """\
# Read by nbgrader and formgrader when they start in this folder.
from mechcourse import configure

configure(get_config())  # noqa: F821
"""


@dataclass
class Record:
    """`digest` stands for all that decided the automatic marks; it is empty if there are none."""

    name: str
    lms_id: str = ""
    file: str = ""
    digest: str = ""
    notes: list[str] = field(default_factory=list)


class _Errors(logging.Handler):
    """nbgrader logs the cause of a failure, and raises only a pointer to its log."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.causes: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()).startswith("Traceback"):
            self.causes.append(message.strip().splitlines()[-1])


def write_whole(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_text(text, encoding=encoding, newline="")
    draft.replace(path)


@dataclass(frozen=True)
class Course:
    """One set in the course folder at `root`, which is an absolute path."""

    root: Path
    name: str

    @property
    def database(self) -> str:
        return f"sqlite:///{self.root / 'gradebook.db'}?timeout=120"  # workers wait their turn

    def notebook(self, step: str, student: str = ".") -> Path:
        return self.root / step / student / self.name / f"{self.name}.ipynb"

    def create(self) -> None:
        if odd := set(str(self.root)) & set("[]*?%"):  # nbgrader would read these as patterns
            raise CourseError(f"nbgrader cannot work in {self.root}: its path holds {min(odd)}")
        # A new gradebook needs the `alembic` command, even if our environment is not activated.
        if (scripts := sysconfig.get_path("scripts")) not in os.get_exec_path():
            os.environ["PATH"] = os.pathsep.join([scripts, *os.get_exec_path()])
        self.root.mkdir(parents=True, exist_ok=True)
        if not (config := self.root / "nbgrader_config.py").exists():
            write_whole(config, _CONFIG)

    def gradebook(self) -> Gradebook:
        return Gradebook(self.database)

    def run(self, converter: Any, student: str = "*", timeout: int = 30) -> None:
        """Take one of nbgrader's steps for this set."""
        config, log, errors = settings(), logging.Logger("nbgrader"), _Errors()
        config.Execute.timeout = timeout
        log.addHandler(errors)
        folder = CourseDirectory(
            root=str(self.root), db_url=self.database, assignment_id=self.name, student_id=student
        )
        try:
            with warnings.catch_warnings():
                # SQLAlchemy says this of each new submission, which nbgrader adds a moment later.
                warnings.filterwarnings("ignore", "Object of type .* not in session")
                converter(coursedir=folder, config=config, log=log, force=True).start()
        except NbGraderException as error:
            raise CourseError(f"nbgrader failed: {'; '.join(errors.causes) or error}") from None

    @property
    def _records(self) -> Path:
        return self.root / "records" / f"{self.name}.json"

    def records(self) -> dict[str, Record]:
        if not self._records.exists():
            return {}
        try:
            stored = json.loads(self._records.read_bytes())
            if stored["format"] == _FORMAT:
                return {key: Record(**fields) for key, fields in stored["students"].items()}
        except (ValueError, KeyError, TypeError, AttributeError):
            raise CourseError(
                f"{self._records} is damaged: delete it, and grade all the submissions again"
            ) from None
        raise CourseError(f"{self._records} was written by a later release: upgrade mechlib")

    def save(self, records: dict[str, Record]) -> None:
        students = {key: asdict(record) for key, record in sorted(records.items())}
        stored = {"format": _FORMAT, "students": students}
        write_whole(self._records, json.dumps(stored, ensure_ascii=False, indent=1) + "\n")
