from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.governors import PumpRegulator
from mechlib.units import GRAVITY

TANK = PumpRegulator(flow=0.009, head=2, tank_area=1, float_area=0.2, draught=0.3, force=100)


@given(surplus=st.floats(-1, 1))
def test_water_is_conserved_and_the_float_moves_only_at_full_force(surplus):
    level, rise = TANK.level(surplus), TANK.rise(surplus)
    assert 0.8 * level + 0.2 * rise == pytest.approx(surplus, abs=1e-12)
    push = 1000 * GRAVITY * 0.2 * (level - rise)
    if rise:
        assert push == pytest.approx(100 * np.sign(surplus))
    else:
        assert abs(push) <= 100 + 1e-9


def test_a_free_float_follows_the_water():
    free = replace(TANK, force=0)
    assert free.dead_volume == 0
    assert free.rise([-0.1, 0.2]) == pytest.approx([-0.1, 0.2])


@pytest.mark.parametrize("way", [1, -1])
def test_response_time_matches_a_simulation(way):
    def filling(_, volume):
        return 0.009 * (1 + way * 0.1 - np.sqrt(1 + TANK.level(volume) / 2))

    time = TANK.response_time(way * 0.15, overspeed=way * 0.1)
    run = solve_ivp(filling, (0, time), [0], rtol=1e-10, atol=1e-12)
    assert TANK.rise(run.y[0, -1]) == pytest.approx(way * 0.15)


def test_no_travel_takes_no_time():
    assert TANK.response_time(0, overspeed=0) == 0


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: replace(TANK, float_area=1), "does not fit"),
        (lambda: replace(TANK, force=600), "clear of the water"),
        (lambda: TANK.level(-3), "below its orifice"),
        (lambda: TANK.response_time(0.15, overspeed=0.04), "never moves"),
        (lambda: TANK.response_time(0.15, overspeed=-0.1), "never moves"),
        (lambda: TANK.response_time(0.15, overspeed=-3), "backwards"),
    ],
)
def test_impossible_requests_are_refused(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
