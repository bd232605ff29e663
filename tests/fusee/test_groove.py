import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechlib.fusee import Fusee, LinearSpring, wind_cord

FRAME = {"spring": LinearSpring(stiffness=0.1), "barrel_radius": 0.02, "centre_distance": 0.05}


def fusee(**changes):
    return Fusee(**{"torque": 1.0, "setup": 4.0, **FRAME, **changes})


def crossing(setup, angle, step=1e-5):
    """Where two neighbouring cord lines cross, from the lever arm alone, in the fusee's axes."""
    angles = angle + np.array([-step, step])
    arm = 0.02 / (0.1 * np.sqrt(setup**2 + 20 * angles))
    normal = np.arccos((arm - 0.02) / 0.05) - angles
    return np.linalg.solve(np.column_stack([np.cos(normal), np.sin(normal)]), arm)


@pytest.mark.parametrize("angle", [0, 1, 3, 20])
def test_groove_is_where_neighbouring_cords_cross(angle):
    assert_allclose(fusee().groove(angle), crossing(4.0, angle), rtol=1e-7)
    on_barrel_squared = 0.05**2 - 0.02**2 + 2 * 0.02 * fusee().lever_arm(angle)
    foot_to_barrel = np.sqrt(on_barrel_squared - fusee().lever_arm(angle) ** 2)
    foot_to_groove = np.sqrt(np.sum(crossing(4.0, angle) ** 2) - fusee().lever_arm(angle) ** 2)
    assert fusee().free_cord(angle) == pytest.approx(foot_to_barrel + foot_to_groove, rel=1e-6)


@given(setup=st.floats(7.5, 20), friction=st.floats(0, 0.05))
def test_a_wound_cord_delivers_constant_torque(setup, friction):
    design = fusee(setup=setup, friction=friction)
    angles = np.linspace(0.1, 29, 50)
    winding = wind_cord(design.groove(np.linspace(0, 30, 30_000)), angles, setup=setup, **FRAME)
    assert_allclose(winding.torque, 1 + friction, rtol=1e-6)
    assert_allclose(winding.barrel_angle, design.barrel_angle(angles), rtol=1e-6)


@pytest.mark.parametrize("setup", [0, 1, 3.7])
def test_an_impossible_fusee_is_refused_with_the_setup_it_needs(setup):
    with pytest.raises(ValueError, match=f"setup = {setup}") as refusal:
        fusee(setup=setup)
    needed = float(re.search(r"more than ([\d.]+) rad", str(refusal.value))[1])
    assert fusee(setup=needed * 1.0001).radius(0) > 10
    # The crossing of neighbouring cords passes through infinity there, and changes side.
    assert crossing(needed * 1.001, 0) @ crossing(needed * 0.999, 0) < 0
    with pytest.raises(ValueError, match="set-up"):
        fusee(setup=needed * 0.9999)


def test_clearance_tells_a_collision():
    assert fusee(setup=4).clearance < 0 < fusee(setup=10).clearance


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fusee(torque=-1), "torque = -1.*pull"),
        (lambda: fusee(centre_distance=0.01), "centre_distance = 0.01.*outside the barrel"),
        (lambda: fusee().radius(-1), "angle = -1.*big end"),
        (lambda: LinearSpring(stiffness=0), "stiffness = 0"),
        (lambda: wind_cord([1, 2], 0, setup=4, **FRAME), "shape"),
    ],
)
def test_impossible_input_is_refused_with_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_hollow_groove_is_refused():
    turn = np.linspace(0, 6, 500)
    wavy = 0.01 * (1 + 0.2 * np.sin(8 * turn)) * np.array([np.sin(turn), np.cos(turn)])
    with pytest.raises(ValueError, match="hollow"):
        wind_cord(wavy, 1.0, setup=4, **FRAME)
