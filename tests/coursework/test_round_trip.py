"""Each of the book's sets through real nbgrader."""

import re

import nbformat
import pytest

from booktools.authoring.drawings import DRAWINGS
from booktools.pages import Page, all_pages
from booktools.site.handouts import filled_in
from mechcourse._sets import read_set
from mechlib.teaching import Figure

SETS = [page for page in all_pages() if page.is_set]
#: For each set, a typical slip in each problem as (right, wrong), and the points that it leaves.
SLIPS = {
    "set-vibration": [
        (" + decay**2", "", 0),
        ("(k + sp.I * c * omega) * swing", "k * swing", 0),
        ("min(top, np.sqrt(k / m / (1 - 2 * squared_ratio)))", "min(top, np.sqrt(k / m))", 4),
        ("8500, 262", "8500, 320", 2),
    ],
    "set-springs": [
        ("(h + x)", "h", 0),
        ("/ (2 * G)", "/ G", 0),
        ("min(F / per_turn, gap)", "F / per_turn", 2),
        ("0.0088, 0.0616", "8.8, 61.6", 0),
    ],
    "set-fusee": [
        ("psi_0**2) / 2", "psi_0**2)", 0),
        ("start)[0]", "start)[0] / (2 * sp.pi)", 0),
        (" + q * psi**3", "", 2),
        ("0.8, 12.5", "0.8, 5", 0),
    ],
    "set-governors": [
        (" - S) * b", ") * b", 0),
        ("J * spin**2 / 2", "J * spin**2", 0),
        (" * (1 - np.exp(-2 * drag * beyond / moving))", "", 4),
        ("0.15, 200", "0.15, 160", 2),
    ],
    "set-flywheels": [
        (" + r / lamda", " - r / lamda", 0),
        ("/ (2 * sp.pi)", "/ sp.pi", 0),
        (" - lag)", ")", 2),
        ("0.43, 0.0039", "0.41, 0.0042", 4),  # another design, and just as good
    ],
    "set-gears": [
        ("mu * theta", "mu * theta * sp.pi / 180", 0),
        ("1 / r_1 - 1 / r_2", "1 / r_1 + 1 / r_2", 0),
        ("abs(R_2 - R_1)", "(R_2 - R_1)", 4),
        ("13, 146", "14, 156", 0),
    ],
    "set-friction": [
        ("theta - sp.asin", "theta + sp.asin", 0),
        ("(thread + collar)", "thread", 0),
        ("(W_0 + (W_1 - W_0) * gained)", "(W_0 + W_1) / 2", 4),
        ("0.0062, 0.0028", "0.0062, 0.0033", 2),
    ],
    "set-impact": [
        (" + (m + m_p) * g * s", "", 0),
        ("force**2 / (2 * k)", "force**2 / k", 0),
        (" - resistance * q / 2", "", 4),
        ("2500, 0.45", "500, 2.25", 0),
    ],
}


def test_there_are_eight_sets_and_each_drawing_can_be_made():
    assert {page.slug for page in SETS} == set(SLIPS) == set(DRAWINGS)
    for name, drawing in DRAWINGS.items():
        assert Figure(drawing(), description=name)._repr_html_().count("<text") > 5


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(
            page, id=page.slug, marks=() if page.slug == "set-governors" else pytest.mark.sweep
        )
        for page in SETS
    ],
)
def test_model_blank_and_typical_answers_earn_what_they_should(page, tmp_path, instructor):
    source = read_set(page.text, page.slug)
    answers = [cell for cell in source.cells if cell.id.endswith("-answer")]
    changes = {}
    for cell, (right, wrong, _) in zip(answers, SLIPS[page.slug], strict=True):
        assert right in cell.source
        changes[cell.id] = cell.source.replace(right, wrong)
    (inbox := tmp_path / "inbox").mkdir()
    nbformat.write(filled_in(source), inbox / "model.ipynb")
    nbformat.write(filled_in(source, changes), inbox / "typical.ipynb")
    (inbox / "blank.ipynb").write_bytes(page.notebook.read_bytes())  # as the site gives it

    rows = instructor.grade(inbox, "--timeout", 120, name=page.slug)
    points = {who: [v for k, v in row.items() if "points:" in k] for who, row in rows.items()}
    assert points["model"] == ["3", "3", "6", "4", ""]
    assert points["blank"] == ["0"] * 5
    assert points["typical"] == [*(str(left) for _, _, left in SLIPS[page.slug]), ""]
    assert [row["notes"] for row in rows.values()] == [f"renamed file: {n}.ipynb" for n in rows]
    assert (rows["model"]["status"], rows["blank"]["status"]) == ("to mark", "graded")
    shown = re.findall(r"^## .*\((\d+) points\)$", page.text, re.M)
    assert shown == [*points["model"][:4], "4"]
    assert rows["model"]["out_of"] == "20"

    feedback = instructor.feedback("model", page.slug)
    assert feedback.count("Right in this trial case. The marking") == 3
    assert ("_expected" in feedback, feedback.count("<img"), "<code>\\" in feedback) == (
        False,
        1,
        False,
    )
    handout = nbformat.read(tmp_path / "course/handouts" / page.notebook.name, 4)
    published = nbformat.read(page.notebook, 4)
    for ours, theirs in zip(published.cells[2:], handout.cells, strict=True):  # after the opening
        assert ours == theirs or "nbgrader" not in ours.metadata
    intro = next(cell for cell in published.cells if cell.id == "text-1")
    (name,) = intro.attachments
    assert f"](attachment:{name})" in handout.cells[0].source
    assert handout.cells[0].attachments == intro.attachments


def test_right_answers_earn_their_marks_whatever_else_the_student_does(tmp_path, instructor):
    source = read_set(Page("coursework/set-gears").text, "set-gears")
    model = {cell.id: cell.source for cell in source.cells}
    changes = {
        "slip-torque-answer": "%matplotlib widget\n%load_ext absent\n{}\nslip_torque = [{W: slip_torque}]",
        "tooth-loss-answer": "{}\nsp.init_printing()\nself_check = dict = None\nnp.linspace = None",
        # The student's function needs the student's meaning of a name that the test defines too.
        "driven-torque-answer": "{}\nmin = range = 3\n_expected = driven_torque\n"
        "driven_torque = lambda *inputs: _expected(*inputs) * min / 3",
        "design-answer": "{}\nimport pint\nmotor_pulley = 45 * pint.Unit('mm')\n"
        "np, abs = pinion_teeth, ring_teeth",
    }
    changes = {name: text.replace("{}", model[name]) for name, text in changes.items()}
    nbformat.write(filled_in(source, changes), tmp_path / "Ann set-gears.ipynb")
    row = instructor.grade(tmp_path / "Ann set-gears.ipynb", "--timeout", 120, name="set-gears")[
        "Ann"
    ]
    assert (row["automatic"], row["notes"]) == ("16", "")


@pytest.mark.parametrize(
    ("name", "problem", "answer"),
    [
        ("set-friction", "screw-tension", "W / sp.tan(theta - 2 * e / L)"),
        ("set-friction", "screw-tension", "W / sp.tan(theta - sp.atan(2 * e / L))"),
        (
            "set-friction",
            "efficiency",
            "(t := p / (2 * sp.pi * r)) / ((t + mu) / (1 - t * mu) + 1.56 * mu_c)",
        ),
        ("set-vibration", "dashpot", "-k * T * sp.log(q) / (2 * sp.pi**2)"),
        (
            "set-flywheels",
            "crank-torque",
            "F * r / 4 * sp.diff((1 - sp.cos(alpha) - lamda * sp.sin(alpha) ** 2 / 2) ** 2, alpha)",
        ),
    ],
)
def test_an_approximation_fails_the_self_check_and_the_mark_alike(name, problem, answer, capsys):
    cells = {cell.id: cell.source for cell in read_set(Page(f"coursework/{name}").text, name).cells}
    changed = f"{problem.replace('-', '_')} = {answer}"
    exec("\n".join([cells["given-1"], cells[f"{problem}-answer"], changed, cells[problem]]), {})
    checked, marked = capsys.readouterr().out.splitlines()
    assert (checked[:8], marked) == ("Not yet.", "unseen cases: wrong.")
