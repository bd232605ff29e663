import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechlib.linkages import beam_engine, crank_torque, slider_crank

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
