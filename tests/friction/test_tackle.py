import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import COULOMB_ROPES, belt_power, belt_tensions, tackle_tensions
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


FAST = {"tight_tension": 1200, "friction": 0.3, "angle": 2.8, "mass_per_length": 0.25}


def test_a_slow_flat_belt_that_halves_its_tension_gives_half_of_it_as_pull():
    assert belt_power(3, tight_tension=800, friction=np.log(2) / 3, angle=3) == pytest.approx(1200)


def test_belt_power_is_the_friction_on_both_flanks_added_up_round_the_wrap():
    speed, tension, friction, step = 25, 1200.0, 0.0, 2.8 / 20_000
    for _ in range(20_000):
        on_each_flank = (tension - 0.25 * speed**2) * step / (2 * np.sin(0.33))
        friction += 2 * 0.3 * on_each_flank
        tension = 1200 - friction
    assert belt_power(speed, groove_angle=0.66, **FAST) == pytest.approx(friction * speed, rel=1e-4)


def test_belt_power_peaks_when_a_third_of_the_tension_is_centrifugal_and_ends_at_all_of_it():
    speeds = np.linspace(0, np.sqrt(1200 / 0.25), 2001)
    powers = belt_power(speeds, **FAST)
    assert speeds[powers.argmax()] == pytest.approx(40, abs=0.04)
    assert powers[[0, -1]] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"speed": 70}, "speed = 70.*lift off"),
        ({"groove_angle": 38}, "groove_angle = 38.*degrees"),
        ({"groove_angle": 0}, "groove_angle = 0.*jam"),
        ({"angle": 165}, "angle = 165.*degrees"),
    ],
)
def test_belt_power_refuses_an_impossible_drive(change, words):
    with pytest.raises(ValueError, match=words):
        belt_power(**{"speed": 20} | FAST | change)
