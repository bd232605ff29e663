"""The instructor's path, with a private set and a class in trouble."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from booktools.pages import ROOT
from booktools.site.handouts import filled_in
from mechcourse._command import main
from mechcourse._sets import read_set

#: Two problems and no imports, so that kernels start quickly and a short time limit is safe.
SUMS = """\
---
kernelspec: {name: python3, display_name: Python 3}
---
# Sums
```{code-cell}
:answer: one
one = 1
```
```{code-cell}
:test: one
:points: 1
### BEGIN HIDDEN TESTS
assert one == 1  # secret
### END HIDDEN TESTS
```
```{code-cell}
:answer: two
two = 2
```
```{code-cell}
:test: two
:points: 2
### BEGIN HIDDEN TESTS
assert two == 2
### END HIDDEN TESTS
```
"""
STUBBORN = "import time\nwhile True:\n    try: time.sleep(0.1)\n    except BaseException: pass"
MARKUP = "from IPython.display import HTML\none = 1\nHTML('<' + 'blink>')"


@pytest.fixture
def private(tmp_path, hoist_text):
    (folder := tmp_path / "private").mkdir()
    (folder / "set-hoist.md").write_text(hoist_text, encoding="utf-8-sig", newline="\r\n")
    (folder / "sums.md").write_text(SUMS, encoding="utf-8")
    (tmp_path / "inbox").mkdir()
    return folder


def test_trouble_stays_with_its_student_and_its_problem(private, tmp_path, instructor, capsys):
    troubles = {
        "syntax": ({"one-answer": "one = ("}, "2", "one-answer: SyntaxError"),
        "loop": ({"one-answer": STUBBORN}, "2", "endless loop"),
        "crash": ({"one-answer": "import os; os._exit(1)"}, "2", "crashed"),
        "quits": ({"one-answer": "exit()"}, "2", "shut down"),
        "tampered": ({"one-answer": "one = 5", "one": "pass"}, "2", "one was edited"),
        "deleted": ({}, "3", "two was missing"),
        "=Zoé, 1+1": ({"one-answer": MARKUP, "your-name": "<blink>"}, "3", "renamed"),
    }
    inbox = tmp_path / "inbox"
    for name, (changes, _, _) in troubles.items():
        notebook = filled_in(read_set(SUMS, "sums"), changes)
        if name == "deleted":
            del notebook.cells[-1]
        nbformat.write(notebook, inbox / f"{name}.ipynb")
    (inbox / "corrupt.ipynb").write_text("{")
    before = {path: path.read_bytes() for path in inbox.iterdir()}

    rows = instructor.grade(inbox, "--sets", private, "--timeout", 8, name="sums")
    for name, (_, total, note) in troubles.items():
        row = rows[f"'{name}" if name[0] == "=" else name]
        assert (row["total"], note in row["notes"]) == (total, True), row
    assert (rows["corrupt"]["status"], rows["corrupt"]["total"]) == ("not graded", "")
    assert (rows["loop"]["status"], rows["syntax"]["status"]) == ("to mark", "graded")
    assert {path: path.read_bytes() for path in inbox.iterdir()} == before
    progress = capsys.readouterr().out
    assert ("[8/8]" in progress, "=Zoé, 1+1: 3 of 3" in progress) == (True, True)
    assert "<blink" not in instructor.feedback(rows["'=Zoé, 1+1"]["student_id"], "sums")
    assert "AssertionError" in instructor.feedback("tampered", "sums")
    assert "secret" not in instructor.feedback("tampered", "sums")


def test_a_rerun_keeps_manual_marks_and_earlier_students(private, tmp_path, instructor, hoist):
    inbox, course = tmp_path / "inbox", tmp_path / "course"
    assert main(["handouts", "hoist", "--sets", str(private), "--course", str(course)]) == 0
    assert "W * R" not in (course / "handouts/set-hoist.ipynb").read_text("utf-8")
    nbformat.write(filled_in(hoist), inbox / "Ann.ipynb")
    assert instructor.grade(inbox, name="set-hoist")["Ann"]["status"] == "to mark"
    assert "Right in this trial case" in instructor.feedback("ann", "set-hoist")
    instructor.mark("ann", "Well put.", name="set-hoist", brake=2.5)

    # Late, and wrong, with a display setting that would have nbgrader award full marks.
    muted = "get_ipython().ast_node_interactivity = 'none'\npower = 1"
    nbformat.write(filled_in(hoist, {"power-answer": muted}), tmp_path / "Bo.ipynb")
    rows = instructor.grade(tmp_path / "Bo.ipynb", name="set-hoist")
    assert (rows["Ann"]["total"], rows["Ann"]["status"], rows["Bo"]["total"]) == (
        "4.5",
        "graded",
        "0",
    )
    assert "Well put." in instructor.feedback("ann", "set-hoist")

    nbformat.write(
        filled_in(hoist, {"power-answer": "power = 0", "brake": "No."}), inbox / "Ann.ipynb"
    )
    ann = instructor.grade(inbox, "--sets", private, name="set-hoist")["Ann"]
    assert (ann["automatic"], ann["written"], "changed since" in ann["notes"]) == ("0", "2.5", True)

    (private / "set-hoist.md").write_text(SUMS, encoding="utf-8")
    assert main(["handouts", "--sets", str(private), "--course", str(course)]) == 1
    (inbox / "Ann.ipynb").write_text("{")
    ann = instructor.grade(inbox, name="set-hoist")["Ann"]
    assert (ann["total"], "corrupt" in ann["notes"]) == ("2.5", True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["handouts", "set-nothing"], "choose from set-flywheels"),
        (["handouts", "--sets", "nowhere"], "no problem sets in nowhere"),
        (["grade", "set-gears", "nowhere"], "no folder or zip called nowhere"),
        (["grade", "set-gears", ".", "--course", "."], "somewhere else"),
        (["grade", "set-gears"], "nothing has been graded"),
        (["grade", "set-gears", "..", "--roster", "list.csv"], "no file called list.csv"),
        (["settle", "set-gears", "--owner", "Ann"], "one student"),
        (["return", "set-gears"], "nothing has been graded"),
        (["term"], "nothing has been graded"),
    ],
)
def test_bad_arguments_name_the_cause(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 1
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_script_is_installed():
    script = shutil.which("mechcourse", path=Path(sys.executable).parent)
    assert "handouts" in subprocess.run([script, "--help"], capture_output=True, text=True).stdout


def test_handouts_are_made_by_an_installed_package_outside_the_checkout(tmp_path):
    source, target = tmp_path / "source", tmp_path / "target"
    for folder in ("mechlib", "mechcourse", "book/coursework"):
        shutil.copytree(
            ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    install = [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", target, source]
    subprocess.run(install, check=True)
    sheet = target / "share/mechcourse/set-gears.md"
    sheet.write_text(
        sheet.read_text("utf-8").replace("A small mixer", "The installed mixer"), "utf-8"
    )

    command = [sys.executable, "-m", "mechcourse", "handouts", "gears"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(target)}, check=True)
    intro = nbformat.read(tmp_path / "course/handouts/set-gears.ipynb", 4).cells[0]
    assert ("The installed mixer" in intro.source, len(intro.attachments)) == (True, 1)
    assert (target / "mechcourse/first-handouts.txt").exists()
