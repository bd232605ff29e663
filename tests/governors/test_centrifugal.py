from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from mechlib.governors import CentrifugalGovernor, HartnellGovernor, PorterGovernor
from mechlib.units import GRAVITY, to_si

WATT = CentrifugalGovernor(mass=10, arm=0.6, hinge=0.4, sleeve_mass=3, force=10)
LAYOUTS = [
    WATT,
    replace(WATT, hinge=0.15, link=0.5),
    replace(WATT, hinge=0.15, bend=0.4, overhead=True),
    replace(WATT, offset=0.05),
]
PORTER = PorterGovernor(mass=4, arm=0.4, link=0.35, sleeve_mass=35, force=20)
HARTNELL = HartnellGovernor(
    mass=1.5,
    ball_arm=0.12,
    sleeve_arm=0.08,
    pivot_radius=0.11,
    stiffness=16e3,
    preload=900,
    sleeve_mass=2,
    force=10,
)


@pytest.mark.parametrize("governor", LAYOUTS)
@pytest.mark.parametrize(("moving", "sign"), [("out", 1), (None, 0), ("in", -1)])
def test_the_arms_settle_where_the_energy_is_least(governor, moving, sign):
    def distance(angle):
        hinge = governor.hinge * np.exp(1j * (angle + governor.bend))
        return hinge.real + np.sqrt((governor.link or governor.hinge) ** 2 - hinge.imag**2)

    def energy(angle):
        radius = 0.6 * np.sin(angle) - governor.offset
        balls = 20 * (-GRAVITY * 0.6 * np.cos(angle) - (5.8 * radius) ** 2 / 2)
        return balls + (3 * GRAVITY * (1 if governor.overhead else -1) - 10 * sign) * distance(
            angle
        )

    best = minimize_scalar(energy, bounds=(0.5, 1.16), options={"xatol": 1e-10}).x
    assert governor.angle(5.8, moving=moving) == pytest.approx(best)
    assert governor.speed(best, moving=moving) == pytest.approx(5.8)
    assert governor.sleeve_distance(best) == pytest.approx(distance(best))


def test_thirty_turns_a_minute_make_a_cone_as_tall_as_the_seconds_pendulum():
    angle = CentrifugalGovernor(mass=1, arm=1.2, hinge=0.8).angle(to_si(30, "rpm"))
    assert 1.2 * np.cos(angle) == pytest.approx(0.9925, rel=2e-3)  # Poncelet II.18


@given(governor=st.sampled_from(LAYOUTS), angle=st.floats(0.3, 1.1))
def test_friction_opposes_both_motions(governor, angle):
    inward, free, outward = (governor.speed(angle, moving=way) for way in ("in", None, "out"))
    assert inward < free < outward
    assert replace(governor, force=0).speed(angle, moving="out") == free


def test_crossed_arms_choose_the_stable_balance():
    crossed = replace(WATT, offset=0.15)
    assert crossed.angle(crossed.speed(0.5)) > np.arcsin(0.25 ** (1 / 3)) > 0.5


@pytest.mark.parametrize("pivots", [(0, 0), (0.03, 0.05), (-0.04, 0.05), (0.06, -0.03)])
@pytest.mark.parametrize(("moving", "sign"), [("out", 1), (None, 0), ("in", -1)])
def test_porters_balls_settle_where_the_energy_is_least(pivots, moving, sign):
    def place(angle):
        ball = pivots[0] + 0.4 * np.exp(1j * (angle - np.pi / 2))
        return ball, ball.imag - np.sqrt(0.35**2 - (ball.real - pivots[1]) ** 2)

    def energy(angle):
        ball, sleeve = place(angle)
        balls = 8 * (GRAVITY * ball.imag - (speed * ball.real) ** 2 / 2)
        return balls + (35 * GRAVITY + 20 * sign) * sleeve

    governor = replace(PORTER, pivot_radius=pivots[0], sleeve_radius=pivots[1])
    speed = governor.speed(0.24, moving=moving)
    reach = np.arcsin((np.array([0.2, 0.3]) - pivots[0]) / 0.4)
    ball, sleeve = place(minimize_scalar(energy, bounds=reach, options={"xatol": 1e-10}).x)
    assert ball.real == pytest.approx(0.24)
    assert governor.sleeve_distance(0.24) == pytest.approx(-sleeve)


@pytest.mark.parametrize("obliquity", [True, False])
@pytest.mark.parametrize(("moving", "sign"), [("out", 1), (None, 0), ("in", -1)])
def test_hartnells_balls_settle_where_the_energy_is_least(obliquity, moving, sign):
    def energy(tilt):
        radius, lift = 0.11 + 0.12 * np.sin(tilt), 0.08 * np.sin(tilt)
        balls = 3 * (obliquity * GRAVITY * 0.12 * np.cos(tilt) - (speed * radius) ** 2 / 2)
        return balls + (900 + 2 * GRAVITY + 10 * sign) * lift + 8e3 * lift**2

    speed = replace(HARTNELL, obliquity=obliquity).speed(0.14, moving=moving)
    tilt = minimize_scalar(energy, bounds=(-0.5, 0.5), options={"xatol": 1e-10}).x
    assert 0.11 + 0.12 * np.sin(tilt) == pytest.approx(0.14)


def test_arrays_keep_their_shape():
    angles = np.array([[0.01, 0.5], [1.0, 1.5]])
    assert WATT.angle(WATT.speed(angles)) == pytest.approx(angles)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: WATT.angle(4.4), "never rise"),
        (lambda: WATT.angle(0), "never rise"),
        (lambda: LAYOUTS[3].angle(4.6), "never rise"),
        (lambda: LAYOUTS[2].angle(20), "top of their travel"),
        (lambda: replace(WATT, force=200).speed(0.6, moving="in"), "never come down"),
        (lambda: replace(WATT, force=200).angle(1, moving="in"), "never come down"),
        (lambda: replace(WATT, link=0.2), "cannot close"),
        (lambda: replace(WATT, offset=0.6), "clear the axis"),
        (lambda: replace(WATT, bend=2), "no room"),
        (lambda: LAYOUTS[3].speed(0.05), "cleared the axis"),
        (lambda: WATT.speed(40), "level of the pivot"),
        (lambda: WATT.speed(0.6, moving="up"), "'out', 'in' or None"),
        (lambda: PORTER.speed(0.2, moving="up"), "'out', 'in' or None"),
        (lambda: PORTER.speed(0), "clear the axis"),
        (lambda: PORTER.speed(0.45), "arms cannot reach"),
        (lambda: PORTER.sleeve_distance(0.37), "links cannot reach"),
        (lambda: replace(PORTER, force=900).speed(0.2, moving="in"), "draws the balls in"),
        (lambda: HARTNELL.speed(0.24), "cannot reach"),
        (lambda: HARTNELL.speed(0.02), "left the spring"),
        (lambda: replace(HARTNELL, preload=-1), "only push"),
    ],
)
def test_impossible_requests_are_refused(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
