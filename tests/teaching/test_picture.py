"""Both evaluators of a picture, against sympy and against known answers."""

import json
import math
import sys

import pytest
import sympy as sp

from booktools.authoring import inspection
from booktools.browser import tab
from mechlib.teaching import Choice, Clock, Explorer, Figure, Message, Readout, Slider, draw
from mechlib.teaching.picture.bundle import page_script
from mechlib.teaching.picture.model import Model

x, t, y, v = sp.symbols("x t y v", real=True)
awkward, count = sp.Symbol(r"\omega_0", real=True), sp.Symbol("new", integer=True)
AXES = {"x": draw.Axis("x", 0, 1), "y": draw.Axis("y", -1, 1)}
AT = {x: 0.7, awkward: -1.3, count: 3}
CONTROLS = [
    Slider(x, "x", 0.1, 0.9, 0.7),
    Slider(awkward, "w", -2, -1, -1.3),
    Slider(count, "n", 1, 5, 3),
]

FORMULAS = [
    x / awkward / count - 1 / (x + 2) ** 2 + x ** sp.Rational(1, 3) - (-x) ** count,
    sp.atan2(x, awkward) + sp.acos(x) * sp.asinh(awkward) + sp.cot(x) - sp.sec(x) + sp.log(x, 10),
    2 * sp.Mod(awkward, x) + sp.floor(awkward) * sp.ceiling(x) + sp.sign(awkward) + abs(awkward),
    sp.Max(x, awkward, 0.2)
    - sp.Min(x, awkward)
    + sp.Heaviside(awkward)
    + sp.sinc(x)
    + sp.E * sp.pi,
    sp.Piecewise((1, (x > 1) | sp.Eq(count, 2)), (x, ~((x < 0) & sp.Ne(count, 1))), (5, True)),
    sp.exp(-(x**2)) * sp.cosh(awkward) / sp.sqrt(1 + sp.tanh(x) ** 2),
]
wave, _ = draw.stepped({y: v, v: -(count**2) * y}, start={y: x, v: 0}, over=(t, 0, 2), steps=400)
(stopped,) = draw.stepped(
    {y: 1}, start={y: 0}, over=(t, 0, 2), after_step={y: sp.Min(y, x)}, steps=20
)
area = draw.running_integral(sp.cos(x * t), (t, 0, 4), steps=400)
KNOWN = [
    *[(formula, float(formula.subs(AT))) for formula in FORMULAS],
    (area.subs(t, 3), math.sin(2.1) / 0.7),
    (draw.integral(draw.integral(t * y, (y, 0, t), steps=4), (t, 0, x), steps=8), 0.7**4 / 8),
    (draw.maximum(x - (t - 0.5) ** 2, (t, 0, 1)), 0.7),
    (draw.minimum(x * t, (t, -2, 1)).subs(x, awkward), -1.3),
    (draw.argmax(sp.sin(t) ** 2, (t, 0, 2 * sp.pi)), math.pi / 2),
    (draw.argmin(abs(t - x), (t, 0, 1), steps=100), 0.7),
    (draw.root(sp.cos(t) - x, (t, 0, 7)), math.acos(0.7)),
    (wave.subs(t, 1.5), 0.7 * math.cos(4.5)),
    (stopped.subs(t, 2), 0.7),
    (draw.lookup({x: [0, 0.5, 1], count: [1, 5]}, [[0, 0], [0.5, 2.5], [1, 5]]), 2.1),
    (
        sp.Piecewise(
            (1, draw.maximum(sp.Piecewise((x, t > 0.5), (0, True)), (t, 0, 1)) > 0.6), (2, True)
        ),
        1,
    ),
    (draw.round_up(400 * x), 500),
]


def explorer(*marks, controls=CONTROLS, **options):
    return Explorer(
        "Test", draw.Plot(*marks, **AXES), controls=controls, description="A test.", **options
    )


def open_alone(browser, tmp_path, picture):
    path = tmp_path / "page.html"
    markup = picture._repr_mimebundle_()[0]["text/html"]
    path.write_text(
        f"<meta charset='utf-8'>{markup}<script>{page_script()}</script>", encoding="utf-8"
    )
    return tab(browser, path)


@pytest.fixture(scope="module")
def zoo():
    return explorer(
        draw.Curve((t, area), over=(t, 0, x), when=abs(t - 0.3) > 0.051),
        draw.Area((x, draw.maximum(x * t, (t, -1, 1), steps=4)), over=(x, 0, 1), steps=5),
        draw.Group(draw.Point((t / 5, y / 5), repeat=(y, t + 1)), repeat=(t, count), turn=x),
        draw.Trace([0, 0.5, 1], [0, 1, 0]),
        readouts=[Readout(str(i), formula) for i, (formula, _) in enumerate(KNOWN)],
    )


def test_python_gives_the_known_values(zoo):
    assert list(zoo.readings.values()) == pytest.approx([value for _, value in KNOWN], rel=1e-7)


def test_the_page_gives_the_known_values_and_follows_python(browser, tmp_path, zoo):
    with open_alone(browser, tmp_path, zoo) as opened:
        readouts = opened.page.locator(".explorer").evaluate("e => e.explorer.view.frame.readouts")
        assert readouts == pytest.approx([value for _, value in KNOWN], rel=1e-7)
        assert inspection.explorer_problems(opened.page, [zoo._model]) == []
        assert opened.problems == []


def test_the_comparison_notices_a_wrong_number_and_a_nan(browser, tmp_path):
    picture = explorer(draw.Point((x, sp.sqrt(x - 0.5))), readouts=[Readout("r", 1.25 * x)])
    wrong = Model(picture._spec, picture._python.replace("1.25", "1.26"))
    with open_alone(browser, tmp_path, picture) as opened:
        problems = "\n".join(inspection.explorer_problems(opened.page, [wrong]))
    assert "readout 'r'" in problems
    assert "mark 1 (Point) of panel 1 is NaN" in problems


def test_controls_messages_and_text_in_the_page(browser, tmp_path):
    text = "</script><img src=x>"
    picture = explorer(
        draw.Curve((t, y * sp.sqrt(x - 0.5) * t), over=(t, 0, 1), label=text),
        draw.Text((0.5, 0.5), text),
        controls=[
            Slider(x, "size", 100, 1000, 700, unit="mm", log=True),
            Choice(y, text, {"up": 1, text: -1}),
            Clock(t, "time", 0, 1, 0, unit="s", seconds=30),
        ],
        readouts=[Readout(text, y * sp.sqrt(x - 0.5), unit="mm")],
        messages=[Message("It jams.", when=x < 0.5, fault=True)],
    )
    with open_alone(browser, tmp_path, picture) as opened:
        page = opened.page
        assert page.locator("img").count() == 0
        page.locator("select").select_option(index=1)
        assert page.locator("dd").inner_text() == "−447 mm"
        page.get_by_role("slider", name="size").press("Home")
        assert page.get_by_text("It jams.").is_visible()
        assert page.locator("dd").inner_text() == "—"
        assert "NaN" not in page.locator(".mech-live").inner_html()

        clock = page.get_by_role("slider", name="time")
        assert clock.input_value() == "0"
        page.get_by_role("button", name="Play").click()
        page.wait_for_function("clock => clock.valueAsNumber > 0", arg=clock.element_handle())
        page.get_by_role("button", name="Reset").click()
        page.wait_for_timeout(200)
        assert (clock.input_value(), page.locator("dd").inner_text()) == ("0", "447 mm")
        assert not page.get_by_text("It jams.").is_visible()


def test_widgets_hold_the_values_in_their_own_units(monkeypatch):
    picture = explorer(
        controls=[Slider(x, "speed", 0, 120, 60, unit="rpm")], readouts=[Readout("v", x)]
    )
    picture.widgets[x].value = 30
    assert picture.values[x] == picture.readings["v"] == pytest.approx(math.pi)
    sent = []
    monkeypatch.setattr(sys.modules[Explorer.__module__], "display", lambda o, **_: sent.append(o))
    picture._ipython_display_()
    assert "text/html" in sent[0]
    assert "application/vnd.jupyter.widget-view+json" in sent[1]
    assert json.dumps(sent)


@pytest.mark.parametrize(
    ("declare", "words"),
    [
        (lambda: explorer(draw.Point((x, sp.I * x))), "cannot compute I"),
        (lambda: explorer(draw.Point((x, sp.besselj(0, x)))), "besselj"),
        (lambda: explorer(draw.Point((x, sp.Piecewise((1, x > 0))))), "no default"),
        (lambda: explorer(draw.Point((x, y))), "nothing gives a value to y"),
        (lambda: explorer(draw.Point((x, sp.sqrt(x - 1)))), "not a finite number.*Point"),
        (lambda: explorer(draw.Point((0, 0), color="red")), "color"),
        (lambda: explorer(controls=[Slider(x, "x", 0, 1, 2)]), "must lie in"),
        (lambda: explorer(controls=[Slider(x, "x", 0, 1, 0.5, log=True)]), "log"),
        (lambda: explorer(controls=[Slider(x, "x", 0, 1, 0.5, unit="furlong")]), "furlong"),
        (
            lambda: explorer(
                [draw.Curve((t, t), over=(t, 0, 1), label=n, dash="solid") for n in "ab"]
            ),
            "only colour",
        ),
        (lambda: Figure(draw.Plot(**AXES), description=""), "describe"),
        (lambda: Figure(draw.Plot(**AXES), description="A graph.", name="Graph"), "only solid"),
    ],
)
def test_what_a_page_cannot_show_is_refused_at_once(declare, words):
    with pytest.raises(ValueError, match=words):
        declare()
