import numpy as np
import pytest
from scipy.optimize import brentq

from mechlib.flywheels import PistonEngine
from mechlib.linkages import beam_engine, slider_crank
from mechlib.units import GRAVITY

SIZE = {"crank": 0.4, "rod": 2.0, "force": 20e3}
PARTS = {"piston_mass": 200, "rod_mass": 150, "crank_mass": 40}
TURN = np.linspace(0, 2 * np.pi, 3601)


@pytest.mark.parametrize(("double_acting", "printed"), [(False, 10.8109), (True, 2.0645)])
def test_light_parts_and_a_long_rod_give_poncelets_coefficients(double_acting, printed):
    engine = PistonEngine(crank=1, rod=1e6, force=1, double_acting=double_acting)
    share = engine.required_inertia(mean_speed=1, fluctuation=0.1) / 10 / (2 + 2 * double_acting)
    assert 2 * 9.809 * share == pytest.approx(printed, rel=1e-3)


@pytest.mark.parametrize("beam", [{}, {"beam": 1.5, "link": 0.6}])
def test_the_energy_of_the_particles_changes_by_the_work_of_force_and_load(beam):
    engine = PistonEngine(**SIZE, **PARTS, **beam, beam_inertia=300 if beam else 0)
    share = (np.arange(200)[:, None, None] + 0.5) / 200

    def places(angle):
        now = (beam_engine if beam else slider_crank)(angle, crank=0.4, rod=2.0, **beam)
        piston = now.travel if beam else -now.travel
        return now.pin * (1 - share) + now.rod_end * share, piston, now.beam_angle

    angle = TURN[::30]
    rod, piston, _ = places(angle)
    rates = [
        (a - b) / 2e-6 for a, b in zip(places(angle + 1e-6), places(angle - 1e-6), strict=True)
    ]
    inertia = 150 * (rates[0] ** 2).sum(-1).mean(0) + 200 * rates[1] ** 2 + 300 * rates[2] ** 2
    energy = (90 + inertia) * engine.speed(angle, inertia=90, start_speed=12) ** 2 / 2
    energy += GRAVITY * (150 * rod[..., 1].mean(0) + 200 * piston + 40 * 0.4 * np.cos(angle))
    steam = 20e3 * np.cumsum(np.abs(np.diff(piston, prepend=0)))
    assert energy - energy[0] == pytest.approx(steam - steam[-1] * angle / (2 * np.pi), abs=0.05)


@pytest.mark.parametrize("mean", [4.0, 25.0])
def test_the_required_wheel_just_holds_its_band(mean):
    engine = PistonEngine(**SIZE, **PARTS)
    wheel = engine.required_inertia(mean_speed=mean, fluctuation=0.1)

    def speeds(start):
        return engine.speed(TURN, inertia=wheel, start_speed=start)

    start = brentq(lambda start: speeds(start).max() - 1.05 * mean, 0.9 * mean, 1.1 * mean)
    assert speeds(start).min() == pytest.approx(0.95 * mean, rel=1e-6)


def test_heavy_parts_can_be_flywheel_enough():
    engine = PistonEngine(**SIZE, rod_mass=1e3, gravity=0)
    assert engine.required_inertia(mean_speed=50, fluctuation=1.5) == 0


def test_a_stall_is_an_error_even_where_the_angle_is_reached():
    with pytest.raises(ValueError, match="stalls"):
        PistonEngine(**SIZE, **PARTS).speed(0.0, inertia=10, start_speed=4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rod": 0.3}, "longer than the crank"),
        ({"piston_mass": -1}, "piston_mass = -1"),
        ({"rod_centre": 2.5}, "between the pins"),
        ({"beam": 2.0}, "needs both"),
        ({"beam_inertia": 5.0}, "no beam"),
    ],
)
def test_impossible_engines_are_refused(change, words):
    with pytest.raises(ValueError, match=words):
        PistonEngine(**SIZE | change)


def test_a_lopsided_rod_acts_as_its_particles_do():
    share = np.linspace(0, 1, 9) ** 2
    engine = PistonEngine(
        **SIZE, rod_mass=90, rod_centre=2 * share.mean(), rod_inertia=90 * 2**2 * share.var()
    )

    def places(angle):
        now = slider_crank(angle, crank=0.4, rod=2.0)
        return np.outer(1 - share, now.pin) + np.outer(share, now.rod_end)

    rates = (places(1 + 1e-5) - places(1 - 1e-5)) / 2e-5
    assert engine.reduced_inertia(1.0) == pytest.approx(10 * np.sum(rates**2))
    by_weight = engine.surplus_work(1.0) - PistonEngine(**SIZE).surplus_work(1.0)
    assert by_weight == pytest.approx(10 * GRAVITY * np.sum((places(0.0) - places(1.0))[:, 1]))
