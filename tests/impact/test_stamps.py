from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.impact import CamShaft, Stamp
from mechlib.units import GRAVITY

STAMP = Stamp(mass=40, lift=0.35, offset=0.4, height=0.5, length=1.2, friction=0.15)
SHAFT = CamShaft(
    inertia=300,
    radius=0.4,
    cams=3,
    load=15e3,
    friction_arm=0.004,
    drive_radius=1.5,
    cam_friction=0.1,
)
FRICTION = st.floats(0, 0.4)


@given(FRICTION, FRICTION, st.floats(0, 0.8), st.floats(0.1, 2))
def test_the_account_closes_on_either_side_of_the_guides(guides, cam, offset, speed):
    stamp = replace(STAMP, friction=guides, offset=offset)
    found = stamp.account(replace(SHAFT, cam_friction=cam), speed=speed)
    losses = [found.crushed, found.supports, found.cam, found.journals]
    assert found.supplied == pytest.approx(found.raised + found.thrown + sum(losses))
    assert min(losses) >= 0
    assert 0 < found.efficiency < 1


def test_a_smooth_heavy_shaft_pays_for_the_lift_and_twice_for_the_speed():
    found = replace(STAMP, friction=0).account(CamShaft(inertia=1e12, radius=0.4, cams=3), speed=2)
    assert found.supplied == pytest.approx(40 * GRAVITY * 0.35 + 40 * 0.8**2)
    assert found.crushed == pytest.approx(found.thrown)


def test_the_blow_of_article_17():
    heavier = 40 * 1.2 / (1.2 - 0.12 - 0.003)
    found = STAMP.account(replace(SHAFT, inertia=10 * heavier * 0.4**2), speed=1)
    assert found.blow / (heavier * 0.4**2) == pytest.approx(0.961, abs=5e-4)


@pytest.mark.parametrize(
    ("stamp", "shaft", "speed", "cause"),
    [
        ({"offset": 5}, {}, 1, "jams"),
        ({}, {}, 4, "has fallen"),
        ({}, {"cams": 9}, 1, "lift is over"),
        ({}, {"drive_radius": 0.003}, 1, "friction circle"),
        ({}, {"cams": 2.5}, 1, "whole"),
        ({}, {}, 0, "must turn"),
        ({"mass": -1}, {}, 1, "weight"),
    ],
)
def test_impossible_mills_are_refused(stamp, shaft, speed, cause):
    with pytest.raises(ValueError, match=cause):
        replace(STAMP, **stamp).account(replace(SHAFT, **shaft), speed=speed)


def steady_stroke(inertia, slowest):
    """The mean speed and the range of speed of a smooth mill, followed under a constant torque."""
    both, lift, idle = inertia + 40 * 0.4**2, 0.875, 2 * np.pi / 3 - 0.875
    torque = 60.0
    for _ in range(60):
        before = np.sqrt(slowest**2 + 2 * torque * idle / inertia)
        after = before * inertia / both
        gained = both * (after**2 - slowest**2) / 2 + (torque - 40 * GRAVITY * 0.4) * lift
        torque -= gained / (lift + idle)
    time = 2 * lift / (after + slowest) + 2 * idle / (slowest + before)
    return (lift + idle) / time, before - slowest


@pytest.mark.parametrize(("inertia", "slowest"), [(320, 0.2), (320, 2), (3000, 1)])
def test_the_fluctuation_is_that_of_a_stroke_followed_through(inertia, slowest):
    mean, spread = steady_stroke(inertia, slowest)
    shaft = CamShaft(inertia=inertia, radius=0.4, cams=3)
    found = replace(STAMP, friction=0).fluctuation(shaft, speed=mean)
    assert found == pytest.approx(spread / mean, rel=0.02)


def test_a_shaft_stalls_below_the_speed_at_which_it_just_ends_the_lift():
    least, _ = steady_stroke(320, 0)
    stamp, shaft = replace(STAMP, friction=0), CamShaft(inertia=320, radius=0.4, cams=3)
    assert stamp.fluctuation(shaft, speed=1.02 * least) > 1.9
    with pytest.raises(ValueError, match="stalls"):
        stamp.fluctuation(shaft, speed=0.98 * least)
