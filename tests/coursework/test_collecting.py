"""From a folder or zip to one repaired notebook per student. No kernel runs here."""

import json
import os
import zipfile
from pathlib import Path

import nbformat
import pytest

from booktools.pages import Page
from booktools.site.handouts import filled_in
from mechcourse import _files
from mechcourse._errors import CourseError
from mechcourse._sets import read_set

MOODLE = "Ann Lee_501_assignsubmission_file"
BLANK = {"moment_answer": "{}", "advantage_answer": "{}", "price": "{}"}


def cell(submission, name):
    return next(each.source for each in submission.work.notebook.cells if each.id == name)


def test_the_latest_real_work_is_graded(sort_out, lever):
    texts = {"(5)": lever(advantage=5), "(2)": lever(advantage=2), "(3)": lever("Ann Lee", **BLANK)}
    (found,) = sort_out({f"Ann Lee {name}.ipynb": text for name, text in texts.items()})
    assert (found.attempt.path, found.warnings) == ("Ann Lee (2).ipynb", [])
    assert sum("duplicate" in note for note in found.notes) == 2


def test_a_handout_with_only_a_name_never_beats_real_work(sort_out, lever):
    files = {"my-work.ipynb": lever("Ann Lee"), "set-lever.ipynb": lever("Ann Lee", **BLANK)}
    (found,) = sort_out({f"{MOODLE}/{name}": text for name, text in files.items()})
    assert (cell(found, "advantage-answer"), found.warnings) == ("advantage = 15", [])


@pytest.mark.parametrize("order", ["early late", "late early", "early late early", "early own"])
def test_the_later_work_stands_in_any_order(sort_out, hand_in, lever, order):
    early = hand_in({f"{MOODLE}/set-lever.ipynb": lever(advantage=14)}, 5)
    late = hand_in({f"{MOODLE}/set-lever.ipynb": lever()}, 9, "late")
    given = {"early": early, "late": late, "own": late / MOODLE}
    (found,) = sort_out(*(given[name] for name in order.split()))
    assert (found.group.natural_id, found.warnings) == ("ann-lee-501", [])
    assert cell(found, "advantage-answer") == "advantage = 15"


def test_doubt_about_which_file_counts_is_a_warning(sort_out, lever):
    path, old, new = f"{MOODLE}/set-lever.ipynb", lever(advantage=14), lever()
    cases = {
        "came together": [{path: old, f"{MOODLE}/other.ipynb": new}],
        "do not show which is the later": [{path: old}, {path: new}, {path: old}],
        "answers more": [{path: old}, {path: lever(price="{}")}],
        "one word of the file's name": [{"crowbar.ipynb": old}, {"crowbar.ipynb": new}],
        "corrupt": [{path: new}, {path: "{"}],
    }
    for reason, downloads in cases.items():
        (found,) = sort_out(*downloads)
        assert (cell(found, "advantage-answer"), len(found.warnings)) == ("advantage = 15", 1)
        assert reason in found.warnings[0]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        *((text, "corrupt") for text in ("", '{"cells": [', "[]", '{"cells": [1]}', "[" * 10**5)),
        (b"%PDF\xff\xfe\xfd", "not a notebook"),
        (nbformat.writes(nbformat.v4.new_notebook()), "another set"),
        (" " * 20_000_001, "20 MB"),
    ],
    ids=range(8),
)
def test_an_unreadable_file_is_reported_by_name(sort_out, lever, content, reason):
    ann, bo = sort_out({"Ann.ipynb": content, "Bo.ipynb": lever(), "__MACOSX/._Bo.ipynb": "x"})
    assert (ann.group.name, ann.work, reason in ann.notes[0]) == ("Ann", None, True)
    assert bo.work


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_encodings_and_lost_metadata_change_nothing(sort_out, lever, encoding):
    bare = json.loads(lever())
    bare["cells"] = [each | {"metadata": {}} for each in bare["cells"]]
    ann, bo = sort_out({"Ann.ipynb": json.dumps(bare).encode(encoding), "Bo.ipynb": lever()})
    assert ann.work == bo.work


def test_another_of_the_books_sets_is_not_graded_as_zero(sort_out):
    gears = Page("coursework/set-gears").notebook.read_bytes()
    impact = read_set(Page("coursework/set-impact").text, "set-impact")
    (ann,) = sort_out({"Ann.ipynb": gears}, source=impact, name="set-impact")
    assert (ann.work, "another set" in ann.notes[0]) == (None, True)


def test_answers_in_new_cells_count(sort_out, lever):
    notebook = nbformat.reads(lever(price="{}", added={"price": ("markdown", "Distance.")}), 4)
    place = [each.id for each in notebook.cells].index("advantage-answer")
    notebook.cells[place] = nbformat.v4.new_code_cell("advantage = 15")
    (found,) = sort_out({"Ann.ipynb": nbformat.writes(notebook)})
    code = [each.source for each in found.work.notebook.cells if each.cell_type == "code"]
    assert (code[2], code[3][0], cell(found, "price")) == ("advantage = 15", "#", "Distance.")


def test_an_import_added_to_a_given_cell_is_kept(sort_out, hoist):
    edited = nbformat.writes(filled_in(hoist, {"given-1": "import math"}))
    (found,) = sort_out({"Ann.ipynb": edited}, source=hoist, name="set-hoist")
    code = [each.source for each in found.work.notebook.cells if each.cell_type == "code"]
    assert code[:2] == ["import math", hoist.cells[2].source]


SAID = "The hand moves further."


@pytest.mark.parametrize(
    "changes",
    [
        {"text_7": "{}\n\n" + SAID},
        {"text_7": "{} " + SAID},
        {"text_1": SAID},
        {"your_name": "**Name:** Ann\n\n" + SAID},
        {"added": {"text-7": ("markdown", SAID)}},
        {"added": {"text-1": ("raw", SAID)}},
        {"added": {"price": ("code", f"# {SAID}")}},
        {"added": {"price": ("code", f"print({SAID!r})")}},
        {"advantage_answer": f"advantage = 15  # {SAID}"},
        {"moment": "{}\n# " + SAID},
    ],
)
def test_stray_prose_is_put_where_the_marker_must_see_it(sort_out, lever, changes):
    (found,) = sort_out({"Ann.ipynb": lever(price="{}", **changes)})
    assert SAID in cell(found, "price")
    assert "text was found outside the answer cells" in found.notes


def test_a_blank_written_answer_stays_blank(sort_out, lever):
    opening = {
        "text-1": ("markdown", "> **To begin, run each cell.**\n>\n> Save a copy often."),
        "your-name": ("code", "# @title Set-up: this finds the library\n\n_set_up()"),
    }
    (found,) = sort_out({"Ann.ipynb": lever("Ann Lee", price="{}", added=opening)})
    assert cell(found, "price") == "YOUR ANSWER HERE"


def test_a_lost_picture_does_not_hide_the_answer_from_formgrader(sort_out, lever):
    (found,) = sort_out({"Ann.ipynb": lever(price="![a](attachment:a.svg) Distance.")})
    assert cell(found, "price") == "(The picture a.svg is only in the original file.) Distance."


def test_what_comes_beside_the_notebook_is_not_discarded(sort_out, lever, tmp_path):
    files = {
        f"{MOODLE}/set-lever.ipynb": lever(price="{}"),
        f"{MOODLE}/scan.pdf": b"%PDF\xff",
        "Ann Lee_501_assignsubmission_onlinetext/onlinetext.html": f"<p>{SAID}</p>",
    }
    (found,) = sort_out(files)
    assert SAID in cell(found, "price")
    kept = found.warnings[0].partition("kept as ")[2].rstrip(")")
    assert (tmp_path / "course" / kept).read_bytes() == b"%PDF\xff"


def test_an_older_handouts_text_is_not_taken_for_the_students(sort_out, lever):
    with zipfile.ZipFile(Path(__file__).parent / "stored" / "term-1.zip") as stored:
        first = stored.read("set-flywheels.ipynb")
    baler = read_set(Page("coursework/set-flywheels").text, "set-flywheels")
    (found,) = sort_out({"set-flywheels Ann.ipynb": first}, source=baler, name="set-flywheels")
    assert (found.work.is_blank, found.notes) == (True, [])

    text = (Path(__file__).parent / "sets" / "set-lever.md").read_text(encoding="utf-8")
    reworded = read_set(text.replace("given up", "lost").replace("is not ...", "!= 0"), "set-lever")
    (found,) = sort_out({"set-lever Ann.ipynb": lever(**BLANK)}, source=reworded)
    assert (found.work.is_blank, found.notes) == (True, [])


def test_a_zip_writes_nothing_by_its_names_and_has_limits(sort_out, lever, tmp_path, monkeypatch):
    assert len(sort_out({"../Ann.ipynb": lever(), f"{tmp_path}/Bo.ipynb": lever()})) == 2
    assert sorted(os.listdir(tmp_path)) == ["course", "download0.zip"]
    assert not list(tmp_path.parent.glob("*.ipynb"))
    with pytest.raises(CourseError, match="limit of 500 MB or 5000 files"):
        sort_out({f"{n}.ipynb": "" for n in range(5001)})
    monkeypatch.setattr(_files, "MOST_MEGABYTES", 1)
    with pytest.raises(CourseError, match="limit of 1 MB"):
        sort_out({"Ann.ipynb": " " * 1_000_001})


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        (":answer: power\n", "", "in pairs"),
        (":answer:", ":anwser:", "unknown option anwser"),
        ("### END SOLUTION", "", "in pairs"),
        ("BEGIN HIDDEN TESTS", "begin hidden test", "in pairs"),
        (":points: 2", ":points: two", "needs points"),
        ('"brake"', '"power"', "used twice"),
        ('"points": 3}', '"points": 3', "not a MyST notebook"),
    ],
)
def test_a_slip_in_a_set_is_refused_before_it_can_leak(hoist_text, right, wrong, message):
    with pytest.raises(CourseError, match=message):
        read_set(hoist_text.replace(right, wrong), "set-hoist")
