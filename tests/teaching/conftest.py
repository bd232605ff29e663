"""Four machines that the solids must serve, and a bare page to show a picture on."""

from contextlib import contextmanager

import pytest
import sympy as sp

from booktools.browser import tab
from mechlib.teaching import Clock, Explorer, Slider, draw, solid
from mechlib.teaching.picture.bundle import page_script

angle, bend, lead, u, side = sp.symbols("angle bend lead u side", real=True)


def universal_joint():
    output = solid.vector((sp.cos(bend), 0, sp.sin(bend)))
    first_pin = solid.vector((0, sp.cos(angle), sp.sin(angle)))
    second_pin = output.cross(first_pin)
    bow = solid.Path((sp.cos(u), 0, 0.3 + sp.sin(u)), over=(u, 0, sp.pi), steps=24)
    fork = [
        solid.Strip((1, 0, -0.25), bow, (-1, 0, -0.25), width=0.5, thickness=0.2, wide="y"),
        solid.Shaft((0, 0, 1.3), (0, 0, 3.4), 0.22),
    ]
    return Explorer(
        "A universal joint",
        solid.Scene(
            solid.Body(fork, axis="-x", across=first_pin, material="blue"),
            solid.Body(fork, axis=output, across=second_pin, material="orange"),
            solid.Body(
                solid.Shaft((-1.2, 0, 0), (1.2, 0, 0), 0.13),
                solid.Shaft((0, -1.2, 0), (0, 1.2, 0), 0.13),
                solid.Ball((0, 0, 0), 0.3),
                axis=first_pin.cross(second_pin),
                across=first_pin,
                material="brass",
                label="cross",
                reach=90,
            ),
            solid.Bearing(0.22, height=1.6, width=0.4, at=(-2.6, 0), axis="x"),
            solid.Bearing(0.22, height=1.6, width=0.4, at=2.6 * output, axis=output),
            solid.Handle(1.2 * first_pin, angle),
        ),
        controls=[
            Clock(angle, "input", 0, 360, 20, unit="°"),
            Slider(bend, "bend", 0, 40, 25, unit="°"),
        ],
        description="Two forks joined by a cross.",
    )


def screw_press():
    thread = {"lead": lead, "depth": 0.012, "starts": 2}
    return Explorer(
        "A screw press",
        solid.Scene(
            solid.Body(
                solid.Shaft((0, 0, 0), (0, 0, 0.5), 0.034),
                solid.Thread(0.04, length=0.42, **thread, label="screw", side="right"),
                solid.Shaft((-0.25, 0, 0.47), (0.25, 0, 0.47), 0.012),
                solid.Ball((0.5 * side - 0.25, 0, 0.47), 0.05, repeat=(side, 2), material="iron"),
                axis="y",
                at=(0, -lead * angle / (2 * sp.pi)),
                turn=-angle,
            ),
            solid.Cut(
                solid.Body(
                    solid.Shaft((0, 0, 0), (0, 0, 0.12), 0.075, bore=0.046),
                    solid.Thread(0.04, length=0.12, inside=True, **thread),
                    axis="y",
                    at=(0, 0.18),
                    turn=2 * sp.pi * 0.18 / lead,
                    material="brass",
                    label="nut",
                    side="left",
                ),
                towards=["z", "x"],
            ),
            solid.Shaft((0, -0.2), (0, 0.1), 0.1, material="blue", ghost=True),
            view=(30, 15),
        ),
        controls=[
            Clock(angle, "turns", 0, 2, 0, unit="turns"),
            Slider(lead, "lead", 30, 90, 50, unit="mm"),
        ],
        description="A square-threaded screw in a nut that is cut away.",
    )


def bevel_gears():
    cone = sp.atan2(16, 28)
    return Explorer(
        "Bevel gears",
        solid.Scene(
            solid.ToothedWheel(
                16, 1.6, 1, cone=cone, axis="x", across="-y", turn=angle, material="brass"
            ),
            solid.ToothedWheel(
                28,
                2.8,
                1,
                cone=sp.pi / 2 - cone,
                axis="-y",
                across="x",
                turn=solid.meshed(angle, 16, 28),
            ),
            solid.ToothedWheel(12, 1, 0.6, at=(7, 0), turn=angle, material="brass"),
            solid.ToothedWheel(
                30,
                2.5,
                0.6,
                spokes=5,
                at=draw.polar(3.5, 0.4, (7, 0)),
                material="iron",
                turn=solid.meshed(angle, 12, 30, towards=0.4),
            ),
        ),
        controls=[Clock(angle, "pinion", 0, 360, 10, unit="°")],
        description="A pair of bevel wheels and a pair of spur wheels, in mesh.",
    )


def windlass():
    wound = 8 * sp.pi + angle
    place = (0.035 * (wound - u) / (2 * sp.pi), 0.165 * sp.sin(u), 0.165 * sp.cos(u))
    drop = (place[0].subs(u, 0), 0.165 * angle - 2.4, 0.165)
    return Explorer(
        "A windlass",
        solid.Scene(
            solid.Shaft((-0.2, 0), (0.5, 0), 0.15, material="wood", label="drum"),
            solid.Shaft((-0.45, 0), (0.9, 0), 0.03),
            solid.SpokedWheel(0.45, rim=(0.06, 0.06), at=(0.8, 0), axis="x", turn=-angle),
            solid.Rope(solid.Path(place, over=(u, wound, 0), steps=5 * wound), drop, radius=0.015),
            solid.Coil(
                drop,
                solid.vector(drop) - solid.vector((0, 0.3)),
                radius=0.05,
                wire=0.008,
                turns=5,
                ends="hooked",
            ),
            solid.Bearing(
                0.03, height=0.25, width=0.06, at=(side - 0.35, 0), axis="x", repeat=(side, 2)
            ),
        ),
        controls=[Clock(angle, "wound", 0, 1.5, 1, unit="turns")],
        description="A rope winds on to a drum.",
    )


@pytest.fixture(
    params=[
        *(universal_joint, screw_press),
        *(pytest.param(more, marks=pytest.mark.sweep) for more in (bevel_gears, windlass)),
    ],
    ids=lambda f: f.__name__,
)
def machine(request):
    return request.param()


@pytest.fixture
def press():
    return screw_press()


@pytest.fixture
def joint():
    return universal_joint()


@pytest.fixture
def opened(browser, tmp_path):
    """Open some pictures on a page of their own."""

    @contextmanager
    def open_(*pictures, query="", width=760, **options):
        body = "".join(picture._repr_mimebundle_()[0]["text/html"] for picture in pictures)
        head = '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        path = tmp_path / "page.html"
        path.write_text(f"{head}{body}<script>{page_script()}</script>", encoding="utf-8")
        with tab(browser, path.as_uri() + query, width, **options) as found:
            yield found.page
            assert found.problems == []

    return open_


@pytest.fixture
def shown(monkeypatch):
    """What is displayed, in a notebook that has numbered no equation yet."""
    outputs = []
    for module in (
        "answers",
        "checks",
        "equations",
        "practice",
        "summary",
        "tables",
        "ticks",
        "working",
    ):
        monkeypatch.setattr(
            f"mechlib.teaching._{module}.display", lambda output, **_: outputs.append(output)
        )
    for registry in ("_numbers", "_shown"):
        monkeypatch.setattr(f"mechlib.teaching._numbering.{registry}", {})
    return outputs
