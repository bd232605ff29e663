import numpy as np
import pytest

from mechlib.governors import SpringDrum, SpringRegulator
from mechlib.vibration import Oscillator

MILL = {"driving_mass": 20e3, "driven_mass": 5e3, "stiffness": 4e5}
STEP = {"force": 8e3, "load": 12e3, "velocity": 4.0}
T = np.linspace(0, 3, 61)


def test_with_the_gate_left_alone_momentum_follows_the_impulse():
    run = SpringRegulator(**MILL).response(T, **STEP, tension=9e3, slip=0.02)
    momentum = 20e3 * run.driving_velocity + 5e3 * run.driven_velocity
    assert momentum == pytest.approx(25e3 * 4 - 5e3 * 0.02 - 4e3 * T)
    assert run.force == pytest.approx(8e3)


def test_an_instant_gate_holds_the_motor_and_leaves_the_load_ringing():
    run = SpringRegulator(**MILL, lag=0).response(T, **STEP)
    swing = Oscillator(mass=5e3, stiffness=4e5).free_response(T, x0=-0.01)
    assert run.driving_velocity == pytest.approx(4)
    assert run.tension == pytest.approx(12e3 + 4e5 * swing)


@pytest.mark.parametrize("lag", [1e-5, 0.1, 2])
def test_the_motor_loses_the_impulse_that_the_gate_was_late_with(lag):
    run = SpringRegulator(**MILL, lag=lag).response(T, **STEP)
    assert 20e3 * (4 - run.driving_velocity) == pytest.approx(lag * (run.force - 8e3), abs=1e-3)


def test_time_zero_is_the_start():
    assert SpringRegulator(**MILL).response(0, **STEP).tension == 8e3


@pytest.mark.parametrize(
    ("machine", "change", "words"),
    [
        ({}, {"load": 1e3}, "lugs leave"),
        ({"limit": 13e3}, {}, "reach their stops"),
        ({}, {"velocity": 0.2}, "stalls"),
        ({}, {"tension": -1}, "pressing"),
        ({"lag": -1}, {}, "lag = -1"),
        ({"driven_mass": 0}, {}, "driven_mass = 0"),
    ],
)
def test_impossible_motions_are_refused(machine, change, words):
    with pytest.raises(ValueError, match=words):
        SpringRegulator(**MILL | machine).response(3.0, **STEP | change)


def test_poncelets_leaves_with_the_modulus_that_he_used():
    # In kgf and metres: 2000 kgf bends them by 0.05 m, at a third of the breaking stress.
    drum = SpringDrum(leaves=32, length=0.5, width=0.372, thickness=0.000765 * 5, modulus=30e9)
    assert 2000 / drum.stiffness == pytest.approx(0.05, rel=2e-3)
    assert drum.stress(2000) == pytest.approx(103_333_333 / 3, rel=2e-3)


def test_a_drum_refuses_half_a_leaf_and_a_pull():
    sizes = {"length": 0.5, "width": 0.2, "thickness": 0.005, "modulus": 2e11}
    with pytest.raises(ValueError, match="whole number"):
        SpringDrum(leaves=2.5, **sizes)
    with pytest.raises(ValueError, match="only push"):
        SpringDrum(leaves=8, **sizes).stress(-1)
