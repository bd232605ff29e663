"""Fusees for measured springs, judged by a cord wound on what is exported."""

import io
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from scipy.integrate import quad

from mechlib.fusee import CuttingPlan, Fusee, LinearSpring, MeasuredSpring, wind_cord
from mechlib.measurements import read_table

ANGLES = np.linspace(4, 44, 81)
LAWS = {
    "linear": lambda x: 0.03 * x + 0.1,
    "softening": lambda x: 0.2 * np.sqrt(x),
    "stiffening": lambda x: 0.4 * np.exp(x / 30),
    "s-shaped": lambda x: 0.9 + 0.005 * x + 0.3 * np.tanh((x - 22) / 8),
}
CLOCK = {"torque": 0.4, "setup": 10.0, "barrel_radius": 0.025, "centre_distance": 0.06}


def planned(law, cord=0.0015, pitch=0.002, **changes):
    fusee = Fusee(spring=MeasuredSpring(ANGLES, law(ANGLES)), **CLOCK | changes)
    return CuttingPlan(fusee, cord=cord, pitch=pitch)


def floor_from(kind, text):
    if kind == "csv":
        table = read_table(text.encode())
        return table.column("x") + 1j * table.column("y")
    if kind == "svg":
        root = ElementTree.fromstring(text)
        assert [root.get("width"), root.get("height")] == [
            f"{size}mm" for size in root.get("viewBox").split()[2:]
        ]
        points = root.find(".//*[@id='groove']").get("points").split()
        return np.array([complex(*map(float, point.split(","))) for point in points]).conj()
    drawing = ezdxf.read(io.StringIO(text))
    assert drawing.units == ezdxf.units.MM
    assert not drawing.audit().has_errors
    line = drawing.modelspace().query("LWPOLYLINE[layer=='GROOVE']").first
    return np.array([complex(x, y) for x, y in line.get_points("xy")])


def torque_error(law, plan, floor, lift):
    """Lay the cord's middle `lift` above the floor, and pull it with the spring's true law."""
    along = np.gradient(floor, plan.angle, edge_order=2)
    middle = floor / 1000 + lift * 1j * along / abs(along)
    sizes = {name: CLOCK[name] for name in ("setup", "barrel_radius", "centre_distance")}
    angle = np.linspace(0, plan.fusee.full_angle, 3000)
    run = wind_cord([middle.real, middle.imag], angle, spring=plan.fusee.spring, **sizes)
    return np.abs(law(run.barrel_angle) * run.lever_arm / 0.025 / 0.4 - 1).max()


@pytest.mark.parametrize("kind", ["csv", "svg", "dxf"])
@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_a_cord_on_the_exported_groove_pulls_evenly(law, kind):
    plan = planned(law)
    assert torque_error(law, plan, floor_from(kind, plan.export(kind)), plan.cord / 2) < 1e-3


def test_the_allowance_for_the_cord_matters():
    plan = planned(LAWS["softening"])
    floor = floor_from("csv", plan.export("csv"))
    assert torque_error(LAWS["softening"], plan, floor, plan.cord / 4) > 0.02


def test_turns_cord_and_heights():
    law = LAWS["softening"]
    plan = planned(law, friction=0.05, wound=40.0)
    assert plan.fusee.full_angle == pytest.approx(quad(law, 10, 40)[0] / 0.45, rel=1e-6)
    # In plan, the cord was free at the start or has left the barrel, less what its swing gave back.
    swing = np.ptp(np.arccos((0.025 * 0.45 / law(np.array([10, 40])) - 0.025) / 0.06))
    flat = planned(law, cord=1e-6, pitch=1e-6, friction=0.05, wound=40.0).cord_length
    assert flat == pytest.approx(0.025 * (30 - swing) + plan.fusee.free_cord(0), rel=1e-4)
    climb = np.trapezoid((0.002 / (2 * np.pi)) ** 2 / (2 * plan.radius + 0.0015), plan.angle)
    assert plan.cord_length - flat == pytest.approx(climb, rel=0.02)
    table = read_table(plan.export("csv").encode())
    assert table.column("angle")[:721:360].tolist() == [0, 360, 720]
    assert table.column("z")[:721:360].tolist() == [0, 2, 4]
    place = table.column("x") + 1j * table.column("y")
    turned = np.exp(-1j * table.column("angle", to="rad")) * place[0] / abs(place[0])
    assert place == pytest.approx(table.column("radius") * turned, abs=1e-4)


def test_a_measured_straight_line_gives_the_linear_fusee():
    linear = Fusee(spring=LinearSpring(0.03), **CLOCK | {"setup": 14.0})
    measured = Fusee(
        spring=MeasuredSpring([0, 9, 20, 44], [0, 0.27, 0.6, 1.32]), **CLOCK | {"setup": 14.0}
    )
    assert measured.groove([0, 5, 50]) == pytest.approx(linear.groove([0, 5, 50]), rel=1e-9)
    assert measured.least_setup == pytest.approx(linear.least_setup)


@pytest.mark.parametrize("seed", range(10))
def test_noise_is_smoothed_and_owned_up_to(seed):
    random, law = np.random.default_rng(seed), LAWS["softening"]
    angles = random.permutation(np.tile(ANGLES, 2))
    readings = law(angles) + random.normal(0, 0.01, angles.size)
    spring = MeasuredSpring(angles, readings)
    assert spring.scatter == pytest.approx(0.01, rel=0.2)
    assert spring.residuals + spring.torque(angles) == pytest.approx(readings)
    assert np.std(spring.torque(angles) - law(angles)) < 0.004
    assert CuttingPlan(Fusee(spring=spring, **CLOCK), cord=0.001, pitch=0.0015).clearance > 0


def test_the_curvature_is_that_of_a_circle_through_three_points():
    fusee = planned(LAWS["s-shaped"], torque=0.9, centre_distance=0.09).fusee
    x, y = fusee.groove(8 + np.array([-1e-3, 0, 1e-3]))
    a, b, c = x + 1j * y
    circle = abs((a - b) * (b - c) * (c - a)) / abs(2 * ((b - a).conjugate() * (c - a)).imag)
    assert fusee._curvature_radius(8.0) == pytest.approx(circle, rel=1e-5)


def test_a_sudden_stiffening_would_need_a_hollow():
    angles = np.linspace(10, 14, 200)
    spring = MeasuredSpring(angles, 0.4 + 0.03 * np.logaddexp(0, 16 * (angles - 12)) + angles / 100)
    with pytest.raises(ValueError, match=r"wound 1\.\d+ turns.*hollow"):
        Fusee(spring=spring, **CLOCK)


@pytest.mark.parametrize(
    ("law", "changes", "reason"),
    [
        (
            lambda x: 1 + 0.5 * np.sin(x / 10),
            {},
            "falls as the spring is wound, first at 2.5 turns",
        ),
        (lambda x: -x, {}, "as positive"),
        (lambda x: 0.03 * x, {"setup": 4.0}, "needs a set-up of more than"),
        (LAWS["linear"], {"setup": 1.0}, "setup = 1: it was measured only from"),
        (LAWS["linear"], {"wound": 50.0}, "wound = 50: it was measured only from"),
        (LAWS["linear"], {"wound": 9.0}, "must exceed the set-up"),
        (LAWS["linear"], {"torque": 9.0}, "even fully wound"),
        (lambda x: 0.03 * x, {"setup": 8.0}, "would hit the barrel"),
        (LAWS["linear"], {"pitch": 0.001}, "would overlap"),
        (LAWS["linear"], {"cord": 0.02, "pitch": 0.02}, "too tight"),
    ],
)
def test_what_admits_no_fusee_is_told_why(law, changes, reason):
    with pytest.raises(ValueError, match=reason):
        planned(law, **changes)


def test_saving_never_replaces_a_file(tmp_path):
    plan, path = planned(LAWS["softening"]), tmp_path / "fusee.CSV"
    plan.save(path)
    with pytest.raises(FileExistsError):
        planned(LAWS["stiffening"]).save(path)
    assert path.read_text() == plan.export("csv")
    with pytest.raises(ValueError, match="choose from csv, svg, dxf"):
        plan.save(tmp_path / "fusee.pdf")
    assert list(tmp_path.iterdir()) == [path]
