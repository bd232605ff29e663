from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import Wedge, guide_forces, incline_force

FRICTION = st.floats(0, 0.4)
STEEP = st.floats(0.9, 1.55)


def wedge(angle, back_angle, friction, back_friction=None):
    back = friction if back_friction is None else back_friction
    return Wedge(angle=angle, back_angle=back_angle, friction=friction, back_friction=back)


@given(st.floats(0, 0.7), st.floats(-0.7, 0.7), FRICTION, st.booleans())
def test_work_on_a_slope_is_lift_plus_heat(angle, pull, friction, lowering):
    force = incline_force(1, angle=angle, friction=friction, pull_angle=pull, lowering=lowering)
    normal = np.cos(angle) - force * np.sin(pull)
    heat = (force * np.cos(pull) - np.sin(angle)) * (-1 if lowering else 1)
    assert normal >= 0
    assert heat == pytest.approx(friction * normal, abs=1e-12)


def test_a_gentle_slope_is_self_locking():
    holding = incline_force(1, angle=np.arctan([0.2, 0.3, 0.4]), friction=0.3, lowering=True)
    assert list(np.sign(holding.round(12))) == [-1, 0, 1]


def test_poncelets_wedges():
    assert wedge(np.arctan(4), np.arctan(4), 0.62).efficiency == pytest.approx(2 / 7, rel=0.01)
    for friction, printed in [(0.08, 0.583), (0.25, 0.276)]:
        squeeze = wedge(np.arctan(4), np.pi / 2, friction).press_force(1, bed_friction=friction)
        assert squeeze / 4 == pytest.approx(printed, abs=1e-3)


@given(STEEP, STEEP, FRICTION, FRICTION)
def test_a_wedge_turns_all_its_lost_work_into_heat(a, b, f, g):
    driven = wedge(a, b, f, g)
    heat = driven.normal_forces(1) @ [f * np.sin(a), g * np.sin(b)]
    assert 0 < driven.efficiency <= 1 + 1e-12
    assert driven.efficiency + heat == pytest.approx(1)


@given(STEEP, STEEP)
def test_a_smooth_wedge_is_ideal_and_reversible(a, b):
    smooth = wedge(a, b, 0)
    assert smooth.efficiency == pytest.approx(1)
    assert smooth.holding_force(smooth.normal_forces(7)[0]) == pytest.approx(7)


@pytest.mark.parametrize(("extra", "locks"), [(-0.01, True), (0.01, False)])
def test_a_wedge_stays_in_below_the_sum_of_the_friction_angles(extra, locks):
    tip = np.arctan(0.1) + np.arctan(0.3) + extra
    assert wedge(1.5, np.pi - 1.5 - tip, 0.1, 0.3).self_locking is locks


@given(st.floats(0.01, 0.8), st.floats(0, 1), FRICTION, FRICTION, st.sampled_from([1, -1]))
def test_guides_against_trying_every_pair_of_contacts(x, y, f, cam, way):
    found = guide_forces(
        1, offset=x, height=y, length=1, friction=f, cam_friction=cam, width=0.1, lowering=way < 0
    )
    f, cam, answers = way * f, way * cam, []
    for up, low in product([1, -1], repeat=2):
        rows = [[-cam, up, low], [1, -f, -f], [cam * y - x, up * (0.05 * f - 1), low * 0.05 * f]]
        force, *pressures = np.linalg.solve(rows, [0, 1, 0])
        if min(pressures) >= -1e-12:
            answers.append((force, up * pressures[0], low * pressures[1]))
    assert (found.force, found.upper, found.lower) == pytest.approx(answers[0], abs=1e-9)
    assert way * (found.force - 1) >= 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: incline_force(1, angle=1.2, friction=0.5, pull_angle=-1.2), "jams"),
        (lambda: incline_force(1, angle=1, friction=0.1, pull_angle=1), "lifts the load off"),
        (lambda: incline_force(1, angle=30, friction=0.1), "slope rises"),
        (lambda: wedge(np.pi / 2, np.pi / 2, 0.1), "parallel"),
        (lambda: wedge(2, 1, 0.1), "under the head"),
        (lambda: wedge(0.2, 1.5, 0.5).normal_forces(1), "jams"),
        (lambda: wedge(0.7, 1.5, 0.5).press_force(1, bed_friction=0.5), "against its bed"),
        (lambda: guide_forces(1, offset=3, height=0.5, length=1, friction=0.2), "stem jams"),
    ],
)
def test_impossible_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
