from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from mechlib.flywheels import Rim
from mechlib.units import to_si

RIM = Rim(radius=2.5, depth=0.2, width=0.3, density=7100)


def test_cast_iron_has_the_printed_limit_at_any_radius():
    for radius in (0.5, 3):
        limit = replace(RIM, radius=radius).speed_limit(to_si(3e6, "kgf/m²"))
        assert limit * radius == pytest.approx(64.38, abs=0.01)


def test_mass_and_inertia_agree_with_quadrature():
    sums = [quad(lambda r, k=k: 7100 * 0.3 * 2 * np.pi * r**k, 2.4, 2.6)[0] for k in (1, 3)]
    assert [RIM.mass, RIM.inertia] == pytest.approx(sums)


def test_two_sections_hold_half_the_rim():
    outward = quad(lambda a: RIM.mass / (2 * np.pi) * 8**2 * 2.5 * np.sin(a), 0, np.pi)[0]
    assert 2 * 0.06 * RIM.hoop_stress([8, -8]) == pytest.approx(outward)


def test_peak_stress_runs_from_a_thin_ring_to_twice_that_in_a_solid_disc():
    thin, holed = replace(RIM, depth=1e-8), replace(RIM, depth=5 - 1e-8)
    assert thin.peak_stress(8, poisson=0.3) == pytest.approx(thin.hoop_stress(8))
    assert holed.peak_stress(8, poisson=0.3) == pytest.approx(2 * 3.3 / 8 * 7100 * 40**2)


@pytest.mark.parametrize("arms", [3, 6, 12])
def test_a_segment_is_in_balance(arms):
    half, load = np.pi / arms, RIM.mass / (2 * np.pi) * 8**2 * 2.5
    end = RIM.arm_pull(8, arms=arms) / 2
    assert end * np.cos(half) == pytest.approx(quad(lambda a: load * np.cos(a), 0, half)[0])
    moment = end * 2.5 * np.sin(half) - quad(lambda a: load * 2.5 * np.sin(a), 0, half)[0]
    assert RIM.bending_stress(8, arms=arms) == pytest.approx(moment * 0.1 / (0.3 * 0.2**3 / 12))


@pytest.mark.parametrize(("arms", "hub"), [(1, 0), (4, 0.3), (8, 1.2)])
def test_the_roots_of_the_arms_hold_the_hub_against_its_torque(arms, hub):
    moment = RIM.arm_moment([5e4, -2e3], arms=arms, hub_radius=hub)
    shear = moment / (2.5 - hub)
    assert arms * (moment + shear * hub) == pytest.approx([5e4, -2e3])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: replace(RIM, depth=5), "no hole"),
        (lambda: replace(RIM, density=-1), "density = -1"),
        (lambda: RIM.hoop_stress(np.nan), "speed"),
        (lambda: RIM.speed_limit(-1), "tension"),
        (lambda: RIM.peak_stress(1, poisson=0.6), "poisson = 0.6"),
        (lambda: RIM.arm_pull(1, arms=2), "fewer than three"),
        (lambda: RIM.bending_stress(1, arms=4.5), "whole number"),
        (lambda: RIM.arm_moment(1, arms=0, hub_radius=0.3), "1 or more"),
        (lambda: RIM.arm_moment(1, arms=6, hub_radius=2.45), "inside the rim"),
    ],
)
def test_impossible_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
