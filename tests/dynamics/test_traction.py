import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechlib.dynamics import start_train
from mechlib.units import GRAVITY
from mechlib.vibration import Oscillator

TRAIN = {"mass": [90e3, *[30e3] * 4], "stiffness": 3e5, "friction": 0.1, "damping": 5e4}


def test_one_vehicle_obeys_newton_in_either_direction():
    for way in (1, -1):
        run = start_train([3, 0, 1], force=way * 30, mass=[2], stiffness=1, friction=0.5)
        assert run.velocity[:, 0] == pytest.approx(way * (15 - GRAVITY / 2) * np.array([3, 0, 1]))


def test_an_engine_tied_to_an_immovable_wagon_sticks_and_slips_like_a_block():
    t = np.linspace(0, 9, 40)
    run = start_train(t, force=12, mass=[1, 1e6], stiffness=4, friction=1 / GRAVITY)
    block = Oscillator(mass=1, stiffness=4).sliding_response(t, friction=1, x0=-3)
    assert run.travel[:, 0] == pytest.approx(3 + block, abs=1e-6)
    assert not run.travel[:, 1].any()


def test_springs_start_a_train_that_would_not_move_as_one_block():
    block = start_train(5, force=250e3, **TRAIN | {"mass": [210e3]}, starting_friction=0.15)
    sprung = start_train(5, force=250e3, **TRAIN, starting_friction=0.15)
    assert not block.travel.any()
    assert (sprung.velocity > 0.5).all()


def test_without_friction_momentum_is_the_impulse():
    run = start_train(2.0, force=1e5, **TRAIN | {"friction": 0})
    assert run.velocity @ TRAIN["mass"] == pytest.approx(2e5)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0, 4e5), st.floats(0, 0.2), st.floats(1, 2), st.floats(0, 1e5))
def test_friction_never_creates_energy(force, friction, grip, damping):
    train = TRAIN | {"friction": friction, "damping": damping}
    run = start_train(
        np.linspace(0, 3, 30), force=force, starting_friction=grip * friction, **train
    )
    held = run.velocity**2 @ train["mass"] / 2 + 3e5 * np.sum(np.diff(run.travel) ** 2, axis=1) / 2
    assert np.diff(force * run.travel[:, 0] - held - run.heat).min() > -0.01


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"mass": 3.0}, "one mass for each"),
        ({"mass": [1, -1]}, "mass = -1"),
        ({"starting_friction": 0.05}, "less than friction"),
        ({"stiffness": 0}, "stiffness = 0"),
    ],
)
def test_impossible_trains_are_refused(change, words):
    with pytest.raises(ValueError, match=words):
        start_train(1.0, force=1.0, **TRAIN | change)
