from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

from mechlib.governors import CentrifugalGovernor
from mechlib.units import GRAVITY, to_si

WATT = CentrifugalGovernor(mass=10, arm=0.6, hinge=0.4, sleeve_mass=3, force=10)
LAYOUTS = [
    WATT,
    replace(WATT, hinge=0.15, link=0.5),
    replace(WATT, hinge=0.15, bend=0.4, overhead=True),
    replace(WATT, offset=0.05),
]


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
    ],
)
def test_impossible_requests_are_refused(attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt()
