import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from mechlib.linkages import double_joint, joint_acceleration, universal_joint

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


@pytest.mark.parametrize("bend", [0, 0.2, 1.2])
def test_the_acceleration_is_the_rate_of_change_of_the_speed(bend):
    before, after = (
        7 * universal_joint(TURNS + 7 * t, bend=bend).speed_ratio for t in (-1e-6, 1e-6)
    )
    found = joint_acceleration(TURNS, bend=bend, speed=7)
    assert_allclose(found, (after - before) / 2e-6, rtol=1e-6, atol=1e-6)


@given(bend=bends)
def test_equal_bends_in_phase_cancel(bend):
    output = double_joint(TURNS, bend=bend, second_bend=bend)
    assert_allclose(output.angle, TURNS, atol=1e-12)
    assert_allclose(output.speed_ratio, 1)


@pytest.mark.parametrize("phase", [-1, 0.4, np.pi / 2])
def test_the_second_cross_stays_square(phase):
    middle = universal_joint(TURNS, bend=0.5).angle + phase
    now, before, after = (
        double_joint(TURNS + step, bend=0.5, second_bend=0.8, phase=phase)
        for step in (0, -1e-6, 1e-6)
    )
    first = Rotation.from_rotvec(np.outer(middle, [1, 0, 0])).apply([0, 1, 0])
    last = Rotation.from_rotvec([0, 0, 0.8]) * Rotation.from_rotvec(np.outer(now.angle, [1, 0, 0]))
    assert_allclose((first * last.apply([0, 0, 1])).sum(axis=1), 0, atol=1e-12)
    assert_allclose(now.speed_ratio, (after.angle - before.angle) / 2e-6, rtol=1e-6)


def test_the_second_bend_is_named_when_it_locks():
    with pytest.raises(ValueError, match=r"second_bend = .*locks"):
        double_joint(0, bend=0.1, second_bend=1.6)
