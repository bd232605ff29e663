"""Several runs on one course: resubmissions, warnings, changed tests, and runs that collide."""

import os
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
import zipfile
from contextlib import closing
from functools import partial
from pathlib import Path

import psutil
import pytest

HERE = Path(__file__).parent
MOODLE = "Ann Lee_501_assignsubmission_file/set-lever.ipynb"


def start(instructor, *arguments, **options):
    command = [sys.executable, "-m", "mechcourse", "grade", "set-lever", *arguments]
    command += ["--sets", HERE / "sets", "--course", instructor.root]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, start_new_session=True, **pipes, **options)


def test_a_manual_mark_on_changed_work_is_reported_until_it_is_dealt_with(
    instructor, hand_in, lever
):
    early = hand_in({MOODLE: lever(advantage=14)}, 5)
    instructor.grade(early)
    instructor.mark("ann-lee-501", moment=1.5, advantage=1, price=1)
    later = hand_in({MOODLE: lever(price="The hand moves further.")}, 9)
    for download in (later, later, early):
        ann = instructor.grade(download)["Ann Lee"]
        changed = [
            name
            for name in ("moment", "advantage", "price")
            if f"{name} has changed" in ann["notes"]
        ]
        assert (ann["status"], ann["total"], changed) == ("to mark", "3.5", ["advantage", "price"])
    instructor.mark("ann-lee-501", advantage=None)
    assert instructor.grade()["Ann Lee"]["notes"].count("WARNING") == 1
    assert instructor("settle", "set-lever", "Ann Lee") == 0
    ann = instructor.grade(later)["Ann Lee"]
    assert (ann["status"], ann["total"], "WARNING" in ann["notes"]) == ("graded", "5.5", False)


def test_a_changed_test_regrades_everyone(instructor, hand_in, lever, tmp_path, capsys):
    sets = shutil.copytree(HERE / "sets", tmp_path / "sets")
    instructor.grade(hand_in({"Ann Lee.ipynb": lever(advantage=14)}), "--sets", sets)
    text = (sets / "set-lever.md").read_text("utf-8")
    (sets / "set-lever.md").write_text(text.replace("== 15", "in (14, 15)"), "utf-8")
    assert instructor.grade()["Ann Lee"]["automatic"] == "2"
    assert "differs from the set in the course folder" in capsys.readouterr().out
    rows = instructor.grade(hand_in({"Bo Roy.ipynb": lever()}), "--sets", sets)
    assert [row["automatic"] for row in rows.values()] == ["5", "5"]


def test_an_answer_that_was_not_found_is_never_a_final_zero(instructor, hand_in, lever):
    files = {
        "Below": lever(
            price="{}", advantage_answer="{}", added={"advantage": ("code", "advantage = 15")}
        ),
        "In Test": lever(price="{}", advantage_answer="{}").replace(
            "assert advantage is", "advantage = 15; assert advantage is"
        ),
        "Misnamed": lever(price="{}", moment_answer="def torque(f, a):\n    return f * a"),
        "Package": lever(price="{}", advantage_answer="import absent\nadvantage = 15"),
        "Prose": lever(price="{}", text_7="{}\n\nThe hand moves further."),
        "Warns": lever(
            price="{}",
            moment_answer="import warnings\nmoment = lambda f, a: warnings.warn('!') or f * a",
        ),
    }
    rows = instructor.grade(hand_in({f"{name}.ipynb": text for name, text in files.items()}))
    assert {name: (row["status"], row["total"]) for name, row in rows.items()} == {
        **dict.fromkeys(["Below", "In Test", "Package"], ("to mark", "2")),
        "Misnamed": ("to mark", "3"),
        "Prose": ("to mark", "5"),
        "Warns": ("graded", "5"),
    }
    assert "The hand moves further." in instructor.feedback("prose")
    assert "advantage = 15; assert" in instructor.feedback("in-test")
    instructor.mark("misnamed", moment=2)
    assert instructor.grade()["Misnamed"]["status"] == "graded"


def test_the_instructor_settles_whose_work_it_is(instructor, hand_in, lever, tmp_path):
    instructor.grade(hand_in({MOODLE: lever(advantage=14)}, 5))
    instructor.mark("ann-lee-501", price=3)
    instructor.grade(hand_in({"A Lee.ipynb": lever(), "readme.txt": "Late work."}, 9))
    dropped = [instructor("settle", "set-lever", row, "--drop") for row in ("a-lee", "readme")]
    assert dropped == [1, 0]
    assert [row["status"] for row in instructor.rows().values()] == ["to mark"] * 2

    assert instructor("settle", "set-lever", "a-lee", "--owner", "ann-lee-501") == 0
    (ann,) = instructor.rows().values()
    assert (ann["student_id"], ann["total"], ann["status"]) == ("ann-lee-501", "8", "graded")
    assert not (instructor.root / "feedback/a-lee/set-lever").exists()

    assert instructor("settle", "set-lever", "ann-lee-501", "--file", MOODLE) == 0
    assert [(row["total"], row["status"]) for row in instructor.rows().values()] == [
        ("5", "graded")
    ]

    (roster := tmp_path / "list.txt").write_text("Ann Lee\nAl Lee\nBo Roy\n")
    instructor.grade("--roster", roster)
    assert (
        instructor(
            "settle", "set-lever", "ann-lee-501", "--file", "A Lee.ipynb", "--owner", "Al Lee"
        )
        == 0
    )
    rows = {name: (row["total"], row["status"]) for name, row in instructor.rows().items()}
    assert rows == {
        "Ann Lee": ("5", "graded"),
        "Al Lee": ("5", "to mark"),
        "Bo Roy": ("", "missing"),
    }


def test_two_runs_at_once_lose_nothing(instructor, hand_in, lever):
    runs = [start(instructor, hand_in({f"{name}.ipynb": lever()})) for name in ("Ann", "Bo")]
    assert [run.communicate()[1] for run in runs] == ["", ""]
    assert [(name, row["total"]) for name, row in instructor.rows().items()] == [
        ("Ann", "5"),
        ("Bo", "5"),
    ]


def is_kernel(process):
    try:
        return "ipykernel_launcher" in process.cmdline()
    except psutil.NoSuchProcess:  # a short-lived one may end as it is asked
        return False


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_ctrl_c_ends_cleanly_and_the_next_run_carries_on(instructor, hand_in, lever):
    slow = lever(advantage_answer="import time\ntime.sleep(600)")
    heed = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job ignores it
    run = start(
        instructor, hand_in({"Ann Lee.ipynb": slow}, 5), "--timeout", "600", preexec_fn=heed
    )
    family = []
    while not any(map(is_kernel, family)):
        assert run.poll() is None
        time.sleep(1)
        family = psutil.Process(run.pid).children(recursive=True)
    os.killpg(run.pid, signal.SIGINT)  # as a terminal does
    assert (run.communicate()[1], run.returncode) == (
        "mechcourse: stopped. Run it again to carry on.\n",
        130,
    )
    alive = psutil.wait_procs(family, timeout=5)[1]
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
    assert instructor.rows()["Ann Lee"]["status"] == "not graded"
    assert instructor.grade(hand_in({"Ann Lee.ipynb": lever()}, 9))["Ann Lee"]["total"] == "5"


def test_the_least_course_from_the_first_release_still_opens(instructor):
    stored = HERE / "stored"
    shutil.copytree(stored / "course", instructor.root)
    with closing(sqlite3.connect(instructor.root / "gradebook.db")) as database:
        database.executescript((stored / "gradebook.sql").read_text("utf-8"))
    (row,) = instructor.grade(name="set-hoist").values()
    assert (row["total"], "could not be checked" in row["notes"]) == ("4.5", True)
    (row,) = instructor.grade(stored / "set-hoist.ipynb", name="set-hoist").values()
    header, line = (stored / "grades.csv").read_text("utf-8-sig").splitlines()
    assert dict(zip(header.split(","), line.split(","), strict=True)).items() <= row.items()


def test_a_whole_course_of_format_1_keeps_its_ids_and_marks(instructor, tmp_path):
    with zipfile.ZipFile(HERE / "stored" / "term-1.zip") as stored:
        stored.extractall(tmp_path)

    def lasting():
        rows = instructor.table("grades/set-lever.csv")
        return [{k: v for k, v in row.items() if k not in ("name", "notes")} for row in rows]

    before = lasting()
    for arguments in ([], [tmp_path / "class.zip"]):
        rows = instructor.grade(*arguments)
        assert lasting() == before
    assert (len(before), rows["Di Fox"]["student_id"], rows["Ann Lee"]["total"]) == (
        5,
        "completed",
        "5.5",
    )
    assert "Say whose distance." in instructor.feedback("ann-lee-501")
