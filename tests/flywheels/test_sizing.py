import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.flywheels import energy_swing, required_inertia

TURN = np.linspace(0, 2 * np.pi, 3601)


@pytest.mark.parametrize(
    ("torque", "printed"), [(np.maximum(np.sin(TURN), 0), 24324), (np.abs(np.sin(TURN)), 4645)]
)
def test_poncelets_coefficients(torque, printed):
    share = energy_swing(TURN, torque) / np.trapezoid(torque, TURN)
    assert 4500 * 9.809 * share == pytest.approx(printed, rel=3e-4)


def test_extremes_between_samples_and_jumps_are_exact():
    assert energy_swing([0, 1, 2], [0, 2, 0]) == pytest.approx(0.5)  # a triangle above its mean
    assert energy_swing([0, 1, 1, 4], [4, 4, 0, 0]) == pytest.approx(3)


@given(offset=st.floats(-1e3, 1e3), shift=st.floats(0, 7))
def test_swing_ignores_the_mean_and_the_starting_angle(offset, shift):
    assert energy_swing(TURN, offset + 5 * np.sin(2 * TURN + shift)) == pytest.approx(5, rel=1e-5)


@pytest.mark.parametrize("fluctuation", [1 / 32, 0.5, 1.5])
def test_the_sized_wheel_holds_its_band(fluctuation):
    swing = energy_swing(TURN, 100 * np.sin(TURN))
    inertia = required_inertia(swing, mean_speed=9.0, fluctuation=fluctuation)
    run = solve_ivp(
        lambda _, y: [y[1], 100 * np.sin(y[0]) / inertia],
        (0, 2),
        [0, 9 * (1 - fluctuation / 2)],
        t_eval=np.linspace(0, 2, 20_001),
        rtol=1e-10,
        atol=1e-12,
    )
    assert run.y[1].max() == pytest.approx(9 * (1 + fluctuation / 2), rel=1e-5)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: energy_swing([0, 2, 1], [1, 1, 1]), "angle = 1.*rise"),
        (lambda: energy_swing([0, 1], [1, np.nan]), "torque = nan"),
        (lambda: energy_swing([0, 1], [1, 2, 3]), "equal length"),
        (lambda: required_inertia(1, mean_speed=0, fluctuation=0.1), "mean_speed = 0"),
        (lambda: required_inertia(1, mean_speed=9, fluctuation=32), "fluctuation = 32.*stops"),
    ],
)
def test_impossible_input_is_refused_with_its_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()
