import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import Screw, incline_force

RISE, FRICTION, FLANK = st.floats(0.01, 1), st.floats(0, 0.4), st.floats(0, 1)


def screw(rise, friction, flank=0.0):
    return Screw(radius=1, lead=2 * np.pi * rise, friction=friction, flank_angle=flank)


def test_poncelets_numbers():
    assert screw(1 / 25, 0.12).efficiency == pytest.approx(0.249, abs=5e-4)
    assert screw(1 / 4, 0.12).efficiency == pytest.approx(0.655, abs=5e-4)
    assert screw(0.04, 0.1, np.pi / 4).torque(1) == pytest.approx(0.1824, abs=5e-5)
    assert screw(0.5, 0.1, np.pi / 4).torque(1) == pytest.approx(0.68, abs=5e-4)


@given(RISE, FRICTION, st.booleans())
def test_a_square_thread_is_a_ramp_with_a_level_push(rise, friction, lowering):
    slope = np.arctan(rise)
    ramp = incline_force(7, angle=slope, friction=friction, pull_angle=-slope, lowering=lowering)
    assert screw(rise, friction).torque(7, lowering=lowering) == pytest.approx(ramp)


@given(RISE, FRICTION, FLANK, st.sampled_from([1, -1]))
def test_the_forces_on_a_flank_balance(rise, friction, flank, way):
    helix = np.array([0, 1, rise]) / np.hypot(1, rise)
    normal = np.cross([1, 0, -np.tan(flank)], helix)
    _, hoop, axial = normal / np.linalg.norm(normal) - way * friction * helix
    assert screw(rise, friction, flank).torque(axial, lowering=way < 0) == pytest.approx(-hoop)


@given(RISE, FRICTION, FLANK)
def test_friction_never_creates_energy(rise, friction, flank):
    thread = screw(rise, friction, flank)
    assert 0 < thread.efficiency <= screw(rise, friction).efficiency + 1e-12 <= 1 + 1e-11
    assert thread.torque(1, lowering=True) <= rise + 1e-12
    assert thread.self_locking == (thread.torque(1, lowering=True) <= 0)
    assert not thread.self_locking or thread.efficiency < 0.5
    assert screw(rise, 0, flank).efficiency == pytest.approx(1)


def test_a_jammed_screw_can_still_run_down():
    with pytest.raises(ValueError, match="jams"):
        screw(4, 0.3).torque(1)
    assert screw(4, 0.3).torque(1, lowering=True) > 0


@pytest.mark.parametrize(
    "bad", [{"radius": 0}, {"lead": -1}, {"friction": np.nan}, {"flank_angle": np.pi / 2}]
)
def test_impossible_screws_are_refused(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        Screw(**{"radius": 1, "lead": 1, "friction": 0.1} | bad)
