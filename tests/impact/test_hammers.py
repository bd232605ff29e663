from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.dynamics import Body
from mechlib.impact import CamShaft, Hammer
from mechlib.units import GRAVITY

ROD = Body.wire([(0, 0, 0), (3, 0, 0)], area=0.1, density=1000)  # 300 kg and 900 kg·m²
SHAFT = CamShaft(
    inertia=4000, radius=0.6, cams=4, load=500, friction_arm=0.01, drive_radius=2, cam_friction=0.1
)
ARM = st.floats(0.5, 3.2) | st.floats(-1.5, -0.5)
CIRCLE = st.floats(0, 0.05)


@given(CIRCLE)
def test_a_rod_struck_at_two_thirds_spares_its_pivot(circle):
    hammer = Hammer(body=ROD, arm=2, friction_arm=circle)
    assert hammer.percussion_centre == pytest.approx(2)
    assert hammer.pivot_impulse == pytest.approx([0, 0], abs=1e-12)


@given(ARM, CIRCLE, st.floats(-0.3, 0.3))
def test_the_blow_balances_moments_about_the_centre_of_mass(arm, circle, slope):
    body = ROD.turned(slope)
    sideways, upwards = Hammer(body=body, arm=arm, friction_arm=circle).pivot_impulse
    x, y, _ = body.centre
    spin = (upwards + np.sign(arm)) / (body.mass * x)
    moment = np.sign(arm) * (arm - x) - x * upwards + y * sideways
    moment -= circle * np.hypot(sideways, upwards)
    assert moment == pytest.approx(body.inertia(through=body.centre) * spin, abs=1e-9)


@given(ARM, CIRCLE, st.floats(0, 0.6))
def test_the_lift_balances_weight_and_friction(arm, circle, angle):
    force = Hammer(body=ROD, arm=arm, friction_arm=circle).lifting_force(angle)
    weight = 300 * GRAVITY
    pivot = np.hypot(weight - np.sign(arm) * force * np.cos(angle), force * np.sin(angle))
    assert force * abs(arm) == pytest.approx(weight * 1.5 * np.cos(angle) + circle * pivot)


@given(ARM, CIRCLE, st.floats(0.2, 1.2))
def test_the_account_closes(arm, circle, speed):
    found = Hammer(body=ROD, arm=arm, friction_arm=circle).account(SHAFT, speed=speed, angle=0.15)
    losses = [found.crushed, found.supports, found.cam, found.journals]
    assert found.supplied == pytest.approx(found.raised + found.thrown + sum(losses))
    assert min(losses) >= 0
    assert 0 < found.efficiency < 1


def test_without_friction_only_the_blow_wastes_work():
    shaft = CamShaft(inertia=1e12, radius=0.5, cams=4)
    found = Hammer(body=ROD, arm=2).account(shaft, speed=1, angle=0.2)
    assert found.supplied == pytest.approx(450 * GRAVITY * np.sin(0.2) + 900 * 0.25**2)


def test_a_fast_hammer_needs_a_recoil_beam():
    hammer = Hammer(body=ROD, arm=-1)
    with pytest.raises(ValueError, match="has fallen"):
        hammer.account(SHAFT, speed=8, angle=0.15)
    assert 0 < hammer.account(SHAFT, speed=8, angle=0.15, recoil_beam=True).efficiency < 1


@pytest.mark.parametrize(
    ("change", "angle", "cause"),
    [
        ({"friction_arm": 2.5}, 0.1, "jams"),
        ({"body": ROD.turned(np.pi)}, 0.1, "anvil's side"),
        ({"body": 300}, 0.1, "Body"),
        ({}, 2, "over the pivot"),
        ({}, 0.6, "lift is over"),
    ],
)
def test_impossible_hammers_are_refused(change, angle, cause):
    with pytest.raises(ValueError, match=cause):
        replace(Hammer(body=ROD, arm=2), **change).account(SHAFT, speed=1, angle=angle)
