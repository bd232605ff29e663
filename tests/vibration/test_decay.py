"""Fits to records that were stepped from Newton's law, with known damping."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from mechlib.vibration import Oscillator, fit_decay

OMEGA = 9.0
LAWS = {"viscous": (0.2, 0), "dry": (0, 0.0005), "both": (0.12, 0.0003)}


@cache
def half_swing(start, rate, band, drag):
    """Newton's law, and its solution from rest at `start` until the body next stops."""
    side = np.sign(start)

    def newton(_, s):
        return [s[1], -(OMEGA**2) * (s[0] - side * band) - (2 * rate + drag * abs(s[1])) * s[1]]

    def turns(_, s):
        return s[1]

    turns.terminal, turns.direction = True, side
    options = {"events": turns, "dense_output": True, "rtol": 1e-9, "atol": 1e-13}
    return newton, solve_ivp(newton, (0, 1), [start, 0], "DOP853", **options)


def stepped(time, rate, band, drag=0.0):
    """Position and acceleration of a body that is held at 50 mm until t = 0."""
    x, a = np.full_like(time, 0.05), np.zeros_like(time)
    now, at = 0.0, 0.05
    while now < time[-1] and abs(at) > band:
        newton, run = half_swing(at, rate, band, drag)
        during = (time >= now) & (time < now + run.t[-1])
        if during.any():
            state = run.sol(time[during] - now)
            x[during], a[during] = state[0], newton(0, state)[1]
        now, at = now + run.t[-1], run.y[0, -1]
        x[time >= now] = at
    return {"position": x, "acceleration": a}


@pytest.mark.parametrize("quiet", [0, 3, 30])
@pytest.mark.parametrize("signal", ["position", "acceleration"])
@pytest.mark.parametrize("law", LAWS)
def test_it_names_the_loss_and_measures_it(law, signal, quiet):
    random = np.random.default_rng(quiet)
    time = np.cumsum(random.uniform(0.005, 0.035, 50 * (20 + quiet))) - quiet
    rate, band = LAWS[law]
    scale = 1 if signal == "position" else OMEGA**2
    values = stepped(time, rate, band)[signal] + scale * random.normal(0.12, 0.0005, time.size)
    fit = fit_decay(time + 1.7e9, values, signal=signal)
    assert fit.loss == law
    assert abs(fit.natural_frequency - OMEGA) < 4 * fit.natural_frequency_error < 0.01
    # A chance hint of a third loss widens these two errors, so each miss is bounded by itself.
    assert abs(fit.decay_rate - rate) < min(4 * fit.decay_rate_error, 0.005)
    assert abs(fit.friction - band * scale) < min(4 * fit.friction_error, 1.5e-5 * scale)
    assert fit.noise == pytest.approx(0.0005 * scale, rel=0.1)
    assert fit.misfit < 3
    after = time + 1.7e9 >= fit.start
    assert np.std(values[after] - fit.curve(time[after] + 1.7e9)) < 0.0006 * scale


def test_the_errors_match_the_scatter_of_repeated_records():
    time = np.linspace(-1, 15, 600)
    clean = stepped(time, *LAWS["both"])["position"]
    noises = np.random.default_rng(1).normal(0, 0.001, (60, time.size))
    fits = [fit_decay(time, clean + noise) for noise in noises]
    truth = {"natural_frequency": OMEGA, "damping_ratio": 0.12 / OMEGA, "friction": 0.0003}
    for name, value in truth.items():
        misses = [(getattr(f, name) - value) / getattr(f, f"{name}_error") for f in fits]
        assert 0.7 < np.sqrt(np.mean(np.square(misses))) < 1.3


@pytest.mark.parametrize("ratio", [0.0005, 0.01, 0.1, 0.25])
@pytest.mark.parametrize("push", [{"x0": -1}, {"v0": 50}])
def test_light_and_heavy_damping_plucked_or_struck(ratio, push):
    time = np.arange(-1, 25, 0.004)
    body = Oscillator(mass=1, stiffness=2500, damping=100 * ratio)
    noise = np.random.default_rng(2).normal(0, 0.01, time.size)
    fit = fit_decay(time, body.free_response(np.maximum(time, 0), **push) + noise)
    assert abs(fit.damping_ratio - ratio) < 4 * fit.damping_ratio_error < ratio / 2


def test_a_long_record_is_fitted_on_every_row():
    time = np.linspace(0, 20, 80_000)
    values = stepped(time, *LAWS["both"])["position"]
    values += np.random.default_rng(3).normal(0, 0.001, time.size)
    whole, part = fit_decay(time, values), fit_decay(time[::16], values[::16])
    assert part.decay_rate_error / whole.decay_rate_error == pytest.approx(4, rel=0.3)
    assert abs(whole.decay_rate - 0.12) < 4 * whole.decay_rate_error


@pytest.mark.parametrize("band", [0.003, 0.004, 0.005, 0.006])
def test_friction_that_stops_the_body_in_a_few_swings(band):
    time = np.arange(-3, 25, 0.01)
    noise = np.random.default_rng(6).normal(0, 0.0002, time.size)
    fit = fit_decay(time, stepped(time, 0, band)["position"] + noise)
    assert (fit.loss, fit.friction) == ("dry", pytest.approx(band, rel=0.02))


@pytest.mark.parametrize("seed", range(4))
def test_the_hand_that_stops_the_recording_is_not_fitted(seed):
    time, random = np.arange(-3, 25, 0.01), np.random.default_rng(seed)
    values = stepped(time, 0.2, 0)["position"] + random.normal(0, 0.0005, time.size)
    values += (time > 24) * 0.1 * np.sin(23 * time) * random.random(time.size)
    fit = fit_decay(time, values)
    assert abs(fit.decay_rate - 0.2) < 4 * fit.decay_rate_error < 0.05


def test_air_drag_is_named_and_measured():
    time = np.linspace(0, 20, 1500)
    noise = np.random.default_rng(4).normal(0, 0.0003, time.size)
    fit = fit_decay(time, stepped(time, 0, 0, drag=2)["position"] + noise)
    assert (fit.losses, fit.drag) == (("square-law",), pytest.approx(2, rel=0.02))
    # The amplitude obeys 1/A = 1/A0 + 4 q omega t / (3 pi), so it halves in this time.
    assert fit.halving_time == pytest.approx(3 * np.pi / (4 * 2 * OMEGA * 0.05), rel=0.02)


def test_a_record_that_loses_nothing_is_undecided():
    time = np.linspace(0, 5, 400)
    noise = np.random.default_rng(5).normal(0, 0.02, time.size)
    assert fit_decay(time, np.cos(OMEGA * time) + noise).loss == "undecided"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("shape", [np.zeros_like, lambda t: np.exp(-t), lambda t: t])
def test_a_record_with_no_swings_is_refused(shape, seed):
    time = np.linspace(0, 10, 500)
    with pytest.raises(ValueError, match="no free swings"):
        fit_decay(time, shape(time) + np.random.default_rng(seed).normal(0, 0.01 * seed, 500))


def test_bad_records_are_refused():
    time = np.linspace(0, 10, 50)
    with pytest.raises(ValueError, match="earlier than"):
        fit_decay(time[::-1], time)
    with pytest.raises(ValueError, match="at least 20"):
        fit_decay(time[:5], time[:5])
    with pytest.raises(ValueError, match="signal = 'speed'"):
        fit_decay(time, time, signal="speed")
