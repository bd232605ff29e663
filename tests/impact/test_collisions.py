import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.impact import collide

MASS, SHARE = st.floats(0.1, 100), st.floats(0, 0.9)


@given(MASS, MASS, st.floats(0, 5), st.floats(0, 5), st.floats(0, 1), st.floats(0, 1.5), SHARE)
def test_the_energy_lost_is_accounted_for(mass, other, ahead, closing, bounce, drag, held):
    blow = collide(
        mass=mass,
        velocity=ahead + closing,
        struck_mass=other,
        struck_velocity=ahead,
        restitution=bounce,
        drag=drag,
        struck_drag=held,
    )
    before = mass * (ahead + closing) ** 2 + other * ahead**2
    after = mass * blow.velocity**2 + other * blow.struck_velocity**2
    assert blow.loss == pytest.approx((before - after) / 2, abs=1e-8)
    assert min(blow.crushed, blow.rubbed, blow.struck_rubbed) >= 0
    assert blow.struck_velocity >= blow.velocity - 1e-9


@given(MASS, MASS, st.floats(-5, 5), st.floats(0, 1))
def test_smooth_parts_keep_their_momentum(mass, other, ahead, bounce):
    blow = collide(
        mass=mass, velocity=ahead + 2, struck_mass=other, struck_velocity=ahead, restitution=bounce
    )
    momentum = mass * blow.velocity + other * blow.struck_velocity
    assert momentum == pytest.approx(mass * (ahead + 2) + other * ahead, abs=1e-9)
    assert blow.struck_velocity - blow.velocity == pytest.approx(2 * bounce, abs=1e-9)


@pytest.mark.parametrize("mass", [0.3, 5.0], ids=["rebounding", "following"])
@pytest.mark.parametrize("stiffness", [1e4, 1e7])
def test_a_stiff_contact_gives_the_same_speeds(mass, stiffness):
    def rates(_, state):
        squeeze, first, second, force = state
        closing = first - second
        slope = stiffness if closing > 0 else stiffness / 0.8**2
        return [closing, -force * (1 + 0.2 * np.sign(first)) / mass, 0.9 * force, slope * closing]

    def parted(_, state):
        return state[3]

    parted.terminal, parted.direction = True, -1
    run = solve_ivp(rates, (0, 1), [0, 1, 0, 0], events=parted, rtol=1e-10, atol=1e-12)
    blow = collide(mass=mass, velocity=1, struck_mass=1, restitution=0.8, drag=0.2, struck_drag=0.1)
    assert (blow.velocity, blow.struck_velocity) == pytest.approx(run.y[1:3, -1], rel=1e-6)


@given(MASS, st.floats(0, 5), st.floats(-2, 2), st.floats(0, 1))
def test_a_wall_returns_a_share_of_the_closing_speed(mass, closing, wall, bounce):
    blow = collide(
        mass=mass,
        velocity=wall + closing,
        struck_mass=np.inf,
        struck_velocity=wall,
        restitution=bounce,
    )
    assert blow.struck_velocity == wall
    assert blow.velocity == pytest.approx(wall - bounce * closing, abs=1e-9)
    assert blow.loss == pytest.approx(
        mass * (closing**2 - (blow.velocity - wall) ** 2) / 2, abs=1e-9
    )


@pytest.mark.parametrize("bounce", [0, 0.6, 1])
def test_a_rough_striker_meets_a_wall_as_it_would_a_huge_mass(bounce):
    blow = collide(mass=2, velocity=3, struck_mass=[1e12, np.inf], restitution=bounce, drag=0.2)
    for huge, wall in (blow.velocity, blow.impulse, blow.loss):
        assert wall == pytest.approx(huge, abs=1e-9)
    assert blow.loss[1] == pytest.approx(9 - blow.velocity[1] ** 2)


def test_arrays_broadcast():
    assert collide(mass=[1, 3], velocity=2, struck_mass=1).velocity == pytest.approx([1, 1.5])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"mass": 0}, "inertia"),
        ({"mass": np.inf}, "finite"),
        ({"struck_mass": -np.inf}, "inertia"),
        ({"struck_mass": np.inf, "drag": 1}, "against the wall"),
        ({"struck_velocity": 2}, "never overtakes"),
        ({"restitution": 1.1}, "more than it took"),
        ({"struck_drag": 1}, "jams"),
        ({"drag": 0.1, "struck_velocity": -1}, "towards each other"),
        ({"velocity": np.nan}, "number"),
    ],
)
def test_impossible_blows_are_refused(change, cause):
    with pytest.raises(ValueError, match=cause):
        collide(**{"mass": 1, "velocity": 1, "struck_mass": 1} | change)
