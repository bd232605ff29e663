import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import mesh_loss, tooth_force_ratio

PAIR = {
    "teeth": 60,
    "mate_teeth": 20,
    "friction": 0.1,
    "pressure_angle": 0.35,
    "approach": 0.5,
    "recess": 0.5,
}


@given(st.floats(-0.5, 0.5), st.floats(0, 0.6), st.floats(0, 0.5))
def test_the_ratio_balances_the_moments_and_creates_no_energy(distance, angle, friction):
    normal = np.exp(1j * angle)
    arm, mate_arm = 3j + distance * normal, -2j + distance * normal
    # The driver's surface slides past the mate's as if it turned clockwise about the pitch point.
    force = normal * (1 - 1j * friction * np.sign(distance))
    expected = -((arm.conjugate() * force).imag / 3) / ((mate_arm.conjugate() * force).imag / 2)
    ratio = tooth_force_ratio(
        distance, radius=3, mate_radius=2, pressure_angle=angle, friction=friction
    )
    assert ratio == pytest.approx(expected)
    assert ratio >= 1


@given(st.floats(0, 0.5), st.floats(0, 1), st.sampled_from([20, 90, np.inf, -90]))
def test_efficiency_lies_between_nothing_and_one(friction, share, mate):
    changes = {"friction": friction, "approach": share, "recess": 1 - share, "mate_teeth": mate}
    assert 0 < 1 / (1 + mesh_loss(**PAIR | changes)) <= 1


def test_no_friction_loses_nothing():
    assert mesh_loss(**PAIR | {"friction": 0}) == 0


def test_light_friction_gives_poncelets_rule_for_wheel_rack_and_ring():
    mates = np.array([20, np.inf, -90])
    loss = mesh_loss(**PAIR | {"friction": 1e-6, "approach": 1, "recess": 1, "mate_teeth": mates})
    assert loss == pytest.approx(1e-6 * np.pi * (1 / 60 + 1 / mates), rel=1e-5)


def test_approach_costs_more_than_recess():
    before, after = mesh_loss(**PAIR | {"approach": [1, 0], "recess": [0, 1]})
    assert before > after


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mate_teeth": 6, "friction": 0.8, "approach": 1, "recess": 0}, "jam"),
        ({"mate_teeth": 6}, "interfere"),
        ({"teeth": 6}, "interfere"),
        ({"mate_teeth": -50}, "ring"),
        ({"teeth": 0}, "some size"),
        ({"recess": 0.3}, "lets go"),
        ({"friction": -0.1}, "opposes"),
        ({"pressure_angle": 20}, "90°"),
    ],
)
def test_impossible_input_names_its_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        mesh_loss(**PAIR | changes)
