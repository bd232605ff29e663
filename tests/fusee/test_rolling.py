import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechlib.fusee import Fusee, LinearSpring, balancing_angle, rolling_wheels

ANGLE = np.linspace(0.2, 1.6, 2001)
LID = 20 * np.sin(ANGLE)
SPRING = LinearSpring(5.0)


@given(setup=st.floats(0.5, 6), friction=st.floats(0, 3), spring_drives=st.booleans())
def test_the_wheels_touch_and_roll(setup, friction, spring_drives):
    wheels = rolling_wheels(
        ANGLE,
        LID,
        spring=SPRING,
        setup=setup,
        centre_distance=0.1,
        friction=friction,
        spring_drives=spring_drives,
    )
    first = wheels.load_radius * np.exp(-1j * ANGLE)
    second = wheels.barrel_radius * np.exp(1j * wheels.barrel_angle)
    assert_allclose(np.abs(first) + np.abs(second), 0.1)
    assert_allclose(np.abs(np.diff(first)), np.abs(np.diff(second)), rtol=1e-4)


@given(friction=st.floats(0, 3))
def test_friction_never_creates_energy(friction):
    fallen = 20 * (np.cos(ANGLE[0]) - np.cos(ANGLE[-1]))
    for spring_drives, sign in ((True, 1), (False, -1)):
        wound = balancing_angle(
            ANGLE, LID, spring=SPRING, setup=2, friction=friction, spring_drives=spring_drives
        )
        stored = 2.5 * (wound[-1] ** 2 - 4)
        assert stored == pytest.approx(fallen + sign * friction * 1.4, rel=1e-6)


def test_a_constant_load_turns_the_barrel_as_a_fusee_does():
    fusee = Fusee(
        torque=1, spring=SPRING, setup=4, barrel_radius=0.02, centre_distance=0.05, friction=0.1
    )
    wound = balancing_angle([0, 3, 9], [1, 1, 1], spring=SPRING, setup=4, friction=0.1)
    assert_allclose(wound, fusee.barrel_angle([0, 3, 9]))


@pytest.mark.parametrize(("torque", "where"), [([-1, -9, -9], "1"), ([-20, 20, 20], "0.5")])
def test_running_slack_names_the_angle(torque, where):
    with pytest.raises(ValueError, match=f"angle = {where}: the spring has run slack"):
        balancing_angle([0, 1, 2], torque, spring=SPRING, setup=1)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"torque": [1, -1]}, "turn back"),
        ({"friction": 2, "spring_drives": False}, "turn back"),
        ({"setup": 0}, "slack"),
        ({"friction": -1}, "friction"),
        ({"angle": [1, 0]}, "must rise"),
        ({"torque": [1, 1, 1]}, "equal length"),
        ({"centre_distance": 0}, "centre_distance"),
    ],
)
def test_impossible_wheels_are_refused(change, reason):
    good = {"angle": [0, 1], "torque": [1, 1], "spring": SPRING, "setup": 1, "centre_distance": 1}
    with pytest.raises(ValueError, match=reason):
        rolling_wheels(**good | change)
