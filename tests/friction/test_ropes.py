import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.friction import COULOMB_ROPES, Rope, capstan_ratio, rolling_resistance
from mechlib.units import GRAVITY


def test_the_table_gives_the_extra_pull_on_a_drum_of_one_metre():
    pull = COULOMB_ROPES["white 30"].stiffness_moment(np.array([0, 100]) * GRAVITY) / 0.5
    assert pull / GRAVITY == pytest.approx([0.22246, 0.22246 + 0.97382])


@pytest.mark.parametrize("kind", ["white", "tarred"])
def test_thicker_ropes_are_stiffer(kind):
    moments = [COULOMB_ROPES[f"{kind} {n}"].stiffness_moment([0, 1e3]) for n in (6, 15, 30)]
    assert (np.diff(moments, axis=0) > 0).all()


def test_scaling_gives_the_rope_of_the_pontoon_tackle():
    rope = COULOMB_ROPES["white 30"].scaled(0.018, exponent=1.5)
    assert (rope.constant / GRAVITY, rope.proportional) == pytest.approx((0.18993, 0.008316), 3e-4)


def test_a_limp_rope_costs_nothing():
    assert Rope(diameter=0.01).stiffness_moment(500) == 0


@given(st.floats(0, 0.6), st.floats(0.01, 20))
def test_capstan_ratio_adds_up_the_friction_and_never_gives_energy(friction, angle):
    run = solve_ivp(lambda _, t: friction * t, (0, angle), [1.0], rtol=1e-9, method="DOP853")
    ratio = capstan_ratio(friction=friction, angle=angle)
    assert ratio == pytest.approx(run.y[0, -1], rel=1e-5)
    assert ratio >= capstan_ratio(friction=0, angle=angle) == 1


def test_coulombs_elm_roller():
    assert rolling_resistance(1, radius=0.01, arm=0.00162, height=0.02) == pytest.approx(0.081)


@given(st.floats(0, 0.09), st.floats(0.01, 0.3))
def test_the_work_of_a_turn_does_not_depend_on_where_the_roller_is_pulled(arm, height):
    force = rolling_resistance(800, radius=0.1, arm=arm, height=height)
    assert force * 2 * np.pi * height == pytest.approx(800 * arm * 2 * np.pi)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Rope(diameter=0), "thickness"),
        (lambda: Rope(diameter=0.01, constant=-1), "cannot give out work"),
        (lambda: Rope(diameter=0.01).stiffness_moment(-1), "slack"),
        (lambda: Rope(diameter=0.01).scaled(-1), "thickness"),
        (lambda: capstan_ratio(friction=-0.1, angle=1), "opposes"),
        (lambda: capstan_ratio(friction=1, angle=1e4), "any load"),
        (lambda: rolling_resistance(1, radius=0.01, arm=0.02, height=0.02), "under the roller"),
        (lambda: rolling_resistance(1, radius=1, arm=0.1, height=1, friction=0.05), "skids"),
    ],
)
def test_impossible_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
