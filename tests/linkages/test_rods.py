import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechlib.linkages import (
    beam_engine,
    crank_torque,
    inertia_torque,
    slider_crank,
    slider_crank_acceleration,
)

TURN = np.linspace(0, 2 * np.pi, 181)
lengths = st.floats(1.1, 30)


def assert_rates_are_differences(engine):
    now, before, after = (engine(TURN + step) for step in (0, -1e-6, 1e-6))

    def rate(quantity):
        return (quantity(after) - quantity(before)) / 2e-6

    def rod(motion):
        return (motion.rod_end - motion.pin) @ [1, 1j]

    assert_allclose(now.arm, rate(lambda m: m.travel), atol=1e-6)
    assert_allclose(now.pin_velocity, rate(lambda m: m.pin), atol=1e-6)
    assert_allclose(now.rod_end_velocity, rate(lambda m: m.rod_end), atol=1e-6)
    assert_allclose(now.beam_rate, rate(lambda m: m.beam_angle), atol=1e-6)
    assert_allclose(now.rod_rate, (rate(rod) / rod(now)).imag, atol=1e-6)


@given(rod=lengths)
def test_a_slider_crank_closes_and_its_rates_are_differences(rod):
    motion = slider_crank(TURN, crank=1, rod=rod)
    assert_allclose(np.linalg.norm(motion.rod_end - motion.pin, axis=-1), rod)
    assert_allclose(motion.travel, 1 + rod - motion.rod_end[:, 1], atol=1e-12)
    torque = crank_torque(TURN, force=1, crank=1, rod=rod, double_acting=True)
    assert_allclose(abs(motion.arm), torque, atol=1e-12)
    assert_rates_are_differences(lambda angle: slider_crank(angle, crank=1, rod=rod))


@given(rod=lengths, beam=lengths, link=st.floats(0.5, 5))
def test_a_beam_engine_closes_and_its_rates_are_differences(rod, beam, link):
    def engine(angle):
        return beam_engine(angle, crank=1, rod=rod, beam=beam, link=link)

    motion, dead = engine(TURN), engine([0, np.pi])
    assert_allclose(np.linalg.norm(motion.rod_end - motion.pin, axis=-1), rod)
    assert_allclose(dead.rod_end, [[0, rod + 1], [0, rod - 1]], atol=1e-9)
    assert_allclose([dead.travel, dead.arm], [[0, 2], [0, 0]], atol=1e-9)
    assert_rates_are_differences(engine)


def test_a_very_long_beam_is_a_slider():
    beam = beam_engine(TURN, crank=1, rod=3, beam=1e5, link=1)
    assert_allclose(beam.arm, slider_crank(TURN, crank=1, rod=3).arm, atol=1e-4)


def test_arguments_broadcast():
    motion = beam_engine(TURN[:, None], crank=1, rod=4, beam=[3, 4], link=1)
    assert (motion.arm.shape, motion.pin.shape) == ((181, 2), (181, 2, 2))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rod": 1}, "rod = 1.*longer than the crank"),
        ({"beam": 0.9}, "beam = 0.9.*span the stroke"),
        ({"link": 0.05}, "link = 0.05.*too short"),
        ({"crank": 0}, "crank = 0.*length"),
        ({"rod": np.nan}, "rod = nan"),
    ],
)
def test_a_linkage_that_cannot_close_is_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        beam_engine(0, **{"crank": 1, "rod": 4, "beam": 3, "link": 1} | change)


@given(rod=lengths, speed=st.floats(-5, 5), gain=st.floats(-9, 9))
def test_accelerations_are_second_differences_in_time(rod, speed, gain):
    def place(time):
        now = slider_crank(TURN + speed * time + gain * time**2 / 2, crank=1, rod=rod)
        return np.array([now.travel, np.arcsin(now.pin[:, 0] / rod)])

    found = slider_crank_acceleration(TURN, crank=1, rod=rod, speed=speed, acceleration=gain)
    differences = (place(1e-4) - 2 * place(0) + place(-1e-4)) / 1e-8
    assert_allclose([found.piston, found.rod], differences, atol=1e-4)


@pytest.mark.parametrize("shares", [[0.5 - 12**-0.5, 0.5 + 12**-0.5], [-0.1, 0.2, 0.9]])
def test_the_inertia_torque_is_the_kinetic_energy_given_up_per_radian(shares):
    """The rod is a few particles of 1 kg. The first set has the inertia of a uniform bar."""

    def energy(angle):
        now = slider_crank(angle, crank=0.3, rod=0.9)
        each = [now.pin_velocity * (1 - s) + now.rod_end_velocity * s for s in shares]
        return 7**2 * (5 * now.arm**2 + np.square(each).sum(axis=(0, 2))) / 2

    count, places = len(shares), 0.9 * np.array(shares)
    shape = {"rod_centre": places.mean(), "rod_inertia": count * places.var()} if count > 2 else {}
    torque = inertia_torque(
        TURN, crank=0.3, rod=0.9, speed=7, piston_mass=5, rod_mass=count, **shape
    )
    assert_allclose(torque, (energy(TURN - 1e-6) - energy(TURN + 1e-6)) / 2e-6, atol=1e-6)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"piston_mass": -1}, "piston_mass = -1.*mass"),
        ({"rod_centre": 45}, "rod_centre = 45.*between the pins"),
        ({"rod_inertia": -2}, "rod_inertia = -2.*moment of inertia"),
        ({"speed": np.inf}, "speed = inf"),
    ],
)
def test_impossible_moving_parts_are_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        inertia_torque(1, **{"crank": 1, "rod": 4, "speed": 3, "piston_mass": 1} | change)
