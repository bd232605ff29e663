import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from mechlib.linkages import universal_joint

TURNS = np.linspace(-2 * np.pi, 4 * np.pi, 721)
bends = st.floats(0, 1.5)


@given(bend=bends)
def test_the_arms_of_the_cross_stay_square(bend):
    output = universal_joint(TURNS, bend=bend).angle
    first = Rotation.from_rotvec(np.outer(TURNS, [1, 0, 0])).apply([0, 0, 1])
    second = Rotation.from_rotvec([0, 0, bend]) * Rotation.from_rotvec(np.outer(output, [1, 0, 0]))
    assert_allclose((first * second.apply([0, 1, 0])).sum(axis=1), 0, atol=1e-12)
    assert (np.diff(output) > 0).all()
    assert_allclose(output[::60], TURNS[::60], atol=1e-12)


@given(bend=bends)
def test_the_speed_ratio_is_the_slope_of_the_angle(bend):
    now, before, after = (universal_joint(TURNS + step, bend=bend) for step in (0, -1e-6, 1e-6))
    assert_allclose(now.speed_ratio, (after.angle - before.angle) / 2e-6, rtol=1e-6)


def test_poncelets_joint_at_45_degrees():
    angle = np.linspace(0, np.pi, 2001)
    output = universal_joint(angle, bend=np.pi / 4)
    assert (angle - output.angle).max() / (2 * np.pi) == pytest.approx(0.02744, abs=1e-5)
    assert (1 / output.speed_ratio).max() - 1 == pytest.approx(0.414, abs=1e-3)


@pytest.mark.parametrize(("bend", "cause"), [(np.pi / 2, "locks"), (-0.1, "negative")])
def test_an_impossible_bend_is_refused(bend, cause):
    with pytest.raises(ValueError, match=f"bend = .*{cause}"):
        universal_joint(0, bend=bend)
