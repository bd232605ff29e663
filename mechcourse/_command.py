"""The command line. nbgrader is imported late, so that help and usage errors are immediate."""

import argparse
import io
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

from mechcourse._errors import CourseError

_BOOK = Path("book", "coursework")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="mechcourse", description="Set and grade coursework.")
    commands = parser.add_subparsers(dest="command", required=True)
    handouts = commands.add_parser("handouts", help="make the students' notebooks")
    handouts.add_argument(
        "names", nargs="*", metavar="SET", help="such as set-gears (default: all)"
    )
    grade = commands.add_parser(
        "grade",
        help="mark submissions, and write grades and feedback",
        description="This runs the students' code: use a throw-away account or a container.",
    )
    grade.add_argument("name", metavar="SET", help="such as set-gears")
    grade.add_argument("submissions", type=Path, help="a folder, a zip or one notebook")
    grade.add_argument("--timeout", type=_positive, default=30, help="seconds per cell (30)")
    grade.add_argument("--jobs", type=_positive, default=2, help="notebooks run at a time (2)")
    for command in (handouts, grade):
        command.add_argument("--course", type=Path, default="course", help="where to work (course)")
        command.add_argument("--sets", type=Path, help="a folder of your own sets, not the book's")
    return parser


def _chosen(folder: Path | None, names: list[str]) -> dict[str, Path]:
    from mechcourse._sets import find_sets

    if folder is None:
        folder = _BOOK if _BOOK.is_dir() else Path(__file__).parent.parent / _BOOK
    if not (sets := find_sets(folder)):
        raise CourseError(
            f"no problem sets in {folder}: give --sets a folder of MyST notebooks, "
            f"such as {_BOOK} in a copy of the book's repository"
        )
    names = [
        f"set-{name}" if name not in sets and f"set-{name}" in sets else name for name in names
    ]
    if unknown := [name for name in names if name not in sets]:
        raise CourseError(f"no set called {unknown[0]} in {folder}: choose from {', '.join(sets)}")
    return {name: sets[name] for name in names or sets}


def _handouts(options: argparse.Namespace) -> None:
    from mechcourse._course import Course
    from mechcourse._release import release

    for name, path in _chosen(options.sets, options.names).items():
        print(release(Course(options.course.resolve(), name), path), flush=True)


def _grade(options: argparse.Namespace) -> None:
    import nbformat

    from mechcourse._collect import collect
    from mechcourse._course import Course, Record
    from mechcourse._export import export, marks
    from mechcourse._grading import grade
    from mechcourse._release import release

    root, source = options.course.resolve(), options.submissions.resolve()
    if not source.exists():
        raise CourseError(f"there is no folder or zip called {options.submissions}")
    rewritten = ("submitted", "autograded", "feedback", "source", "release")
    if source == root or any(source.is_relative_to(root / folder) for folder in rewritten):
        raise CourseError(f"grading writes to {source}: keep the submissions somewhere else")
    known = (Course(root, name) for name in (options.name, f"set-{options.name}"))
    course = next((each for each in known if each.notebook("release").exists()), None)
    if course is None or options.sets:
        ((name, path),) = _chosen(options.sets, [options.name]).items()
        release(course := Course(root, name), path)
    handout = nbformat.read(course.notebook("release"), 4)

    def report(done: int, total: int, student: str, record: Record) -> None:
        with course.gradebook() as gradebook:
            row = marks(course, gradebook, student, record)
        score = f"{row['total']:g} of {row['out_of']:g}, " if record.digest else ""
        print(f"[{done}/{total}] {record.name}: {score}{row['status']}", flush=True)
        for note in record.notes:
            print(f"    {note}", flush=True)

    submissions = collect(source, root, course.name, handout)
    print(f"Grading {course.name}; students found: {len(submissions)}.", flush=True)
    grade(course, submissions, timeout=options.timeout, jobs=options.jobs, report=report)
    problems = [cell.id for cell in handout.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    path, rows = export(course, problems)
    counts = Counter(row["status"] for row in rows)
    print(", ".join(f"{count} {status}" for status, count in counts.items()) + ".")
    print(f"Grades: {path}\nFeedback: {root / 'feedback'}")
    if counts["to mark"]:
        print(
            f"To mark the written answers, start `jupyter lab` in {root} and choose "
            "Nbgrader, Formgrader, Manual Grading. Then run this command again."
        )


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console may lack a name's letters
    try:
        if not (find_spec("nbgrader") and find_spec("jupytext")):
            raise CourseError('in the repository, run: pip install --editable ".[coursework]"')
        (_handouts if options.command == "handouts" else _grade)(options)
    except (CourseError, OSError) as error:
        print(f"mechcourse: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("mechcourse: stopped. Run it again to carry on.", file=sys.stderr)
        return 130
    return 0
