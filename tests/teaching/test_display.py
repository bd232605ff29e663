import pytest
import sympy as sp

from mechlib.teaching import CheckError, Printed, answer_box, compare, say, show, table
from mechlib.teaching._output import figures

t, a, r = sp.symbols("t a r", positive=True)
x = sp.Function("x")(t)


@pytest.mark.parametrize(
    ("expr", "latex"),
    [
        (r * x + x.diff(t, 2) + 2 * a * x.diff(t), r"\ddot{x} + 2 a \dot{x} + r x"),
        (-a / (r**2 - 1), r"\frac{a}{1 - r^{2}}"),
        (-a * (r - 1) ** 2, r"- a \left(r - 1\right)^{2}"),
        (-a - r, "- a - r"),
        (a - sp.Mul(2, r + t, evaluate=False), r"a - 2 \left(r + t\right)"),
        (sp.Add(t, a * r, 1, evaluate=False), "t + a r + 1"),
        (sp.sin(a * t) ** 2, r"\sin^{2} a t\,"),
        (2 * sp.pi * sp.sqrt(a / r), r"2 \pi \sqrt{\frac{a}{r}}"),
        (sp.sqrt(a / (2 * r)), r"\sqrt{\frac{a}{2 r}}"),
        (-sp.sympify("2*H*g*m*mu*(1 + a)/(3*b)"), r"- \frac{2 \mu m g H \left(1 + a\right)}{3 b}"),
        (sp.pi.n(3), "3.14"),
        (sp.Symbol("omega_1'") + sp.Symbol("x_max"), r"\omega'_{1} + x_{\mathrm{max}}"),
        (sp.Symbol("ΔE") * (2 * a + 2 * r), r"2 \Delta E \left(a + r\right)"),
    ],
)
def test_equations_read_as_handwritten(shown, expr, latex):
    show("y", expr)
    assert shown[0].data == f"y = {latex}"


def test_an_expression_needs_a_left_hand_side():
    with pytest.raises(ValueError, match="left-hand side"):
        show(a + r)


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (-2.5, "−2.500"), (24325.9, "24326"), (2.06e11, "2.060 × 10¹¹")]
)
def test_figures(value, text):
    assert figures(value) == text


def test_a_verdict_must_match_the_numbers(shown):
    compare(Printed("a", "1/20", 1 / 19.8), Printed("b", "468", 465.4, differs=True))
    assert "1/20 | 1/19.8" in shown[0].text
    assert "differs +0.6\N{NO-BREAK SPACE}%" in shown[0].text
    with pytest.raises(CheckError, match="468 is not"):
        compare(Printed("b", "468", 465.4))
    with pytest.raises(CheckError, match="agrees"):
        compare(Printed("b", "465", 465.4, differs=True))


def test_a_cell_keeps_a_number_with_its_unit_and_lets_words_wrap(shown):
    table(["Rope", "Load"], [["3 white yarns", "−0.5 kN"]])
    assert "<td>3 white yarns</td><td>−0.5\N{NO-BREAK SPACE}kN</td>" in shown[0].markup


def test_text_stays_text(shown):
    say("<i>")
    table(["<i>"], [["<i>"]])
    answer_box("<i>", 1, slips={"<i>": 2})
    assert len(shown) == 3
    assert not any("<i>" in output.markup for output in shown)


def test_a_slip_must_differ_from_the_answer():
    with pytest.raises(ValueError, match="cannot be told"):
        answer_box("x", 1.0, slips={"hint": 1.001})
