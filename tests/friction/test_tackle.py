import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import COULOMB_ROPES, belt_tensions, tackle_tensions
from mechlib.units import GRAVITY

ROPE = COULOMB_ROPES["white 30"].scaled(0.018, exponent=1.5)
PONTOON = {"radius": 0.0593, "journal_radius": 0.0105, "journal_friction": 0.155, "rope": ROPE}
DRIVE = {"radius": 0.3, "driver_radius": 0.5, "centre_distance": 3, "friction": 0.28}


def test_the_pontoon_tackle():
    # Poncelet's multiplier for one sheave is 0.001 low, which takes 0.4 % off his pull.
    pull = tackle_tensions(2800 * GRAVITY, strands=8, **PONTOON)[-1]
    assert pull / GRAVITY == pytest.approx(585.29, rel=5e-3)


@given(st.integers(1, 12))
def test_an_ideal_tackle_shares_the_load_equally(strands):
    assert tackle_tensions(60, strands=strands, radius=0.1) == pytest.approx(60 / strands)


@given(st.lists(st.floats(0.05, 0.2), min_size=1, max_size=8), st.floats(0, 0.4), st.booleans())
def test_lost_work_is_what_the_sheaves_take(radii, friction, lowering):
    n, sheaves = len(radii), {"journal_radius": 0.01, "journal_friction": friction, "rope": ROPE}
    t = tackle_tensions(2e4, strands=n, radius=radii, lowering=lowering, **sheaves)
    moments = ROPE.stiffness_moment(t[1:] if lowering else t[:-1])
    moments += 0.01 * friction / np.hypot(1, friction) * (t[1:] + t[:-1])
    heat = moments @ (np.arange(1, n + 1) / radii)
    assert (n * t[-1] - 2e4) * (-1 if lowering else 1) == pytest.approx(heat)
    assert 0 < (n * t[-1] / 2e4) ** (1 if lowering else -1) < 1


@given(st.floats(0, 100))
def test_an_ideal_belt_passes_on_the_torque(torque):
    belt = belt_tensions(torque, rest_tension=600, **DRIVE)
    assert (belt.tight - belt.slack) * 0.3 == pytest.approx(torque, abs=1e-9)
    assert belt.tight + belt.slack == pytest.approx(1200)


@given(st.floats(0, 0.2), st.floats(0, 3000))
def test_the_driven_shaft_is_in_balance(friction, load):
    losses = {"load": load, "journal_radius": 0.02, "journal_friction": friction, "rope": ROPE}
    belt = belt_tensions(50, rest_tension=900, **losses, **DRIVE)
    upper = np.exp(1j * np.arcsin(0.2 / 3))
    reaction = abs(belt.tight * upper + belt.slack / upper - 1j * load)
    lost = 0.02 * np.sin(np.arctan(friction)) * reaction + ROPE.stiffness_moment(belt.slack)
    assert (belt.tight - belt.slack) * 0.3 == pytest.approx(50 + lost)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tackle_tensions(500, strands=8, **PONTOON), "slack"),
        (lambda: tackle_tensions(500, strands=8, lowering=True, **PONTOON), "slack"),
        (lambda: tackle_tensions(500, strands=2.5, radius=0.1), "whole number"),
        (lambda: tackle_tensions(500, strands=3, radius=[0.1, 0.1]), "each sheave"),
        (lambda: tackle_tensions(500, strands=3, radius=0.1, journal_radius=0.2), "its eye"),
        (lambda: belt_tensions(100, rest_tension=300, **DRIVE), "slips"),
        (lambda: belt_tensions(1, rest_tension=300, **DRIVE | {"centre_distance": 0.5}), "overlap"),
        (lambda: belt_tensions(1, rest_tension=300, journal_radius=-1, **DRIVE), "journal_radius"),
        (lambda: tackle_tensions(5, strands=3, radius=1, journal_friction=-1), "journal_friction"),
    ],
)
def test_impossible_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
