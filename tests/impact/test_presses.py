import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from mechlib.friction import Screw
from mechlib.impact import FlyPress
from mechlib.units import GRAVITY

ADVANCE = 0.15 / (2 * np.pi)


def press(friction=0.1, inertia=2.0, lead=0.15):
    screw = Screw(radius=0.06, lead=lead, friction=friction)
    return FlyPress(
        screw=screw, mass=200, inertia=inertia, pivot_radius=0.03, pivot_friction=friction
    )


def simulate(speed, end, force=lambda depth: 0, torque=0):
    """Travel and speed of `press()` with a stiff, damped thread; it stops at `end` or at rest."""
    slope, way = np.arctan(ADVANCE / 0.06), -1 if speed < 0 else 1
    sin, cos = np.sin(slope), np.cos(slope)

    def rates(_, state):
        travel, spin, sag, sagging = state
        normal = 1e13 * sag + 1e8 * sagging
        rub = way * 0.1 * abs(normal)
        turning = (torque + 0.06 * (normal * sin - rub * cos) - 0.002 * force(travel)) / 2.0
        falling = GRAVITY - (force(travel) + normal * cos + rub * sin) / 200
        return [ADVANCE * spin, turning, sagging, falling - ADVANCE * turning]

    def over(_, state):
        return min(end - state[0], way * state[1])

    over.terminal, over.direction = True, -1
    tolerance = [1e-11, 1e-9, 1e-16, 1e-11]
    run = solve_ivp(
        rates, (0, 9), [0, speed, 0, 0], "Radau", events=over, rtol=1e-7, atol=tolerance
    )
    return run.y[:2, -1]


@pytest.mark.parametrize("torque", [0, 100, 3000])
def test_run_up_on_either_flank(torque):
    speed = press().run_up(0.05, work=torque * 0.05 / ADVANCE, speed=1)
    assert speed == pytest.approx(simulate(1, 0.05, torque=torque)[1], rel=1e-4)


@pytest.mark.parametrize("force", [[6e3, 0], [9e4, 0], [0, 5e3], [0, 9e4], [3e4, 3e4]])
def test_strokes_that_pass_and_strokes_that_stall(force):
    stroke = press().strike(10, depth=[0, 0.01], force=force)
    depth, speed = simulate(10, 0.01, lambda depth: np.interp(depth, [0, 0.01], force))
    assert stroke.depth == pytest.approx(depth, rel=1e-4)
    assert stroke.speed == pytest.approx(speed, abs=1e-3)


def test_rebound():
    assert press().rebound(5) == pytest.approx(-simulate(-5, 1)[0], rel=1e-4)


@given(st.floats(0, 0.4), st.floats(0.1, 20), st.floats(0, 1e5), st.floats(0, 1e5))
def test_friction_never_creates_energy(friction, speed, first, last):
    def heat(friction):
        stroke = press(friction).strike(speed, depth=[0, 0.01], force=[first, last])
        cut = first * stroke.depth + (last - first) * stroke.depth**2 / 0.02
        spent = (2 + 200 * ADVANCE**2) * (speed**2 - stroke.speed**2) / 2
        return spent + 200 * GRAVITY * stroke.depth - cut

    assert heat(friction) >= -1e-8
    assert heat(0) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: press(lead=0.02).run_up(0.1), "self-locking"),
        (lambda: press(lead=5), "jams in its nut"),
        (lambda: press(lead=0), "must advance"),
        (lambda: press(inertia=1e-3), "so light a bar"),
        (lambda: press().strike(1, depth=[0, 0], force=[1, 1]), "must rise"),
        (lambda: press().strike(1, depth=[0, 1], force=[1]), "equal length"),
        (lambda: press().strike(1, depth=[0, 1], force=[1, -1]), "pushes back"),
    ],
)
def test_impossible_presses_are_refused(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
