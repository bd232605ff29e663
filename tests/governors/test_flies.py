from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.governors import FanFly
from mechlib.units import GRAVITY

FLY = FanFly(
    mass=2,
    drum_radius=0.05,
    inertia=0.01,
    vane_area=0.04,
    vane_radius=0.25,
    rotor_mass=1,
    journal_friction=0.2,
    journal_radius=0.02,
)


def test_motion_matches_two_bodies_joined_by_a_cord():
    def rates(_, state):
        drag = 1.45 * 1.2 * 0.04 * (0.25 * state[1]) ** 2 / 2 * 0.25
        # The unknowns are the angular acceleration and the tension.
        bodies = [[2 * 0.05, 1], [0.01, 0.2 * 0.02 - 0.05]]
        loads = [2 * GRAVITY, -drag - 0.2 * 0.02 * GRAVITY]
        return [state[1], np.linalg.solve(bodies, loads)[0]]

    times = np.linspace(0, 20, 41)
    run = solve_ivp(rates, (0, 20), [0, 0], t_eval=times, rtol=1e-10, atol=1e-12)
    assert FLY.angle(times) == pytest.approx(run.y[0], rel=1e-7)
    assert FLY.speed(times) == pytest.approx(run.y[1], rel=1e-7)
    assert FLY.terminal_speed == pytest.approx(run.y[1, -1])


@given(friction=st.floats(0, 1), time=st.floats(1e-6, 1e4))
def test_losses_never_create_energy(friction, time):
    fly = replace(FLY, journal_friction=friction)
    kinetic = (0.01 + 2 * 0.05**2) * fly.speed(time) ** 2 / 2
    assert 0 < kinetic <= 2 * GRAVITY * 0.05 * fly.angle(time) * (1 + 1e-12)


def test_with_no_inertia_or_friction_the_weight_starts_in_free_fall():
    fly = replace(FLY, inertia=0, journal_friction=0)
    assert 0.05 * fly.angle(1e-7) == pytest.approx(GRAVITY * 1e-14 / 2, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"mass": 0.05}, "never starts"),
        ({"vane_area": 0}, "no terminal speed"),
        ({"journal_friction": -0.1}, "opposes"),
        ({"inertia": np.nan}, "must be a number"),
    ],
)
def test_impossible_flies_are_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        replace(FLY, **change)


def test_time_starts_at_release():
    with pytest.raises(ValueError, match="released"):
        FLY.speed(-1)
