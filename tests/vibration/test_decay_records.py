"""Simulated records with the faults of real ones, each stepped from Newton's law or written out."""

import re

import numpy as np
import pytest
from scipy.signal import lfilter

from booktools.bench.decays import FAULTS, Body, trial
from mechlib.vibration import fit_decay

TURN = 2 * np.pi


def noisy(values, level, seed=0):
    return values + np.random.default_rng(seed).normal(0, level, np.shape(values))


def dying(t, hertz, rate, wave=np.cos):
    since = np.maximum(t, 0)
    return np.exp(-rate * since) * wave(TURN * hertz * since)


def times_in(fit, words):
    """The times that the one note with these words names."""
    (note,) = (note for note in fit.notes if words in note)
    return [float(time) for time in re.findall(r"([\d.]+) s\b", note)]


def keeps_to_the_swings(fit, t, clean):
    fitted = t[(t >= fit.start) & (t <= fit.end)]
    pieces = np.array_split(fitted, 12)
    ratios = [np.ptp(fit.curve(piece)) / np.ptp(np.interp(piece, t, clean)) for piece in pieces]
    return ratios == pytest.approx(np.ones(12), abs=0.03)


@pytest.mark.parametrize("degrees", [70, 130])
def test_a_wide_pendulum_gives_the_frequency_of_small_swings(degrees):
    t = np.arange(4500) / 30
    clean = Body(TURN * 0.85, np.radians(degrees), rate=0.012, spring="pendulum").record(t)
    fit = fit_decay(t, noisy(clean, 0.003))
    assert (fit.loss, fit.losses) == ("viscous", ("viscous",))
    assert fit.natural_frequency_hz == pytest.approx(0.85, rel=0.001)
    assert fit.decay_rate == pytest.approx(0.012, rel=0.01)
    assert fit.end > 149
    assert keeps_to_the_swings(fit, t, clean)
    for swings in (fit.measured, fit.swings([0, 0.5, 1])):
        # In terms of the elliptic nome q, a pendulum's first harmonic is 8 √q / (1 + q).
        q = (swings.amplitude / (4 + np.sqrt(16 - swings.amplitude**2))) ** 2
        assert swings.period == pytest.approx((1 + 2 * q + 2 * q**4) ** 2 / 0.85, rel=0.003)


def test_a_torsion_wheel_that_quickens_as_it_dies_shows_both_losses():
    t = np.arange(3600) / 10
    clean = Body(TURN * 0.56, 2.2, rate=0.004, band=0.0014, spring="slack").record(t)
    fit = fit_decay(t, clean.round(2))
    assert fit.loss == "both"
    found = fit.natural_frequency_hz, fit.decay_rate, fit.friction
    assert found == pytest.approx((0.56, 0.004, 0.0014), rel=0.01)


@pytest.mark.parametrize("signal", ["position", "velocity", "acceleration"])
def test_air_drag_is_parted_from_viscous_loss_whatever_the_signal(signal):
    t = np.arange(5000) / 50
    clean = Body(TURN * 1.15, 0.06, rate=0.008, drag=0.25).record(t, signal)
    fit = fit_decay(t, noisy(clean, 0.003 * clean.max()), signal=signal)
    assert fit.losses == ("viscous", "square-law")
    assert (fit.decay_rate, fit.drag) == pytest.approx((0.008, 0.25), rel=0.02)
    assert keeps_to_the_swings(fit, t, clean)
    if signal == "position":
        size = fit.measured.amplitude
        by_energy = 0.008 / 1.15 * size + 8 / 3 * 0.25 * size**2
        assert fit.measured.loss == pytest.approx(by_energy, rel=0.2)
        assert fit.swings(size).loss == pytest.approx(by_energy, rel=0.01)


def test_a_clipped_ruler_plucked_three_times():
    t = 5 + np.arange(2000) / 500
    plucks = sum((t > at) * 40 * dying(t - at, 18, 9) for at in (5.6, 6.7, 7.8))
    values = noisy(plucks - 1, 0.03).clip(-16, 16)
    fit = fit_decay(t, values, signal="acceleration")
    assert (fit.loss, fit.frequency_hz) == ("viscous", pytest.approx(18, rel=0.001))
    assert fit.decay_rate == pytest.approx(9, rel=0.01)
    assert not fit.used[np.abs(values) == 16].any()
    assert times_in(fit, "clipped")[0] == pytest.approx(fit.start, abs=0.1)
    assert sorted(times_in(fit, "other releases")) == pytest.approx([5.6, 6.7, 7.8], abs=0.15)


@pytest.mark.parametrize(("other", "share"), [(0.645, 0.5), (0.645, 1), (0.6, 0.7), (0.9, 0.8)])
def test_two_beating_modes_are_named(other, share):
    t = np.arange(3000) / 10
    values = noisy(dying(t, 0.61, 0.002) + share * dying(t, other, 0.002), 0.005)
    with pytest.raises(ValueError, match="two modes are beating") as refusal:
        fit_decay(t, values)
    named = [float(each) for each in re.findall(r"([\d.]+) Hz", str(refusal.value))]
    assert named == pytest.approx(sorted([0.61, other]), rel=0.003)


def test_a_faint_second_mode_is_named_and_set_aside():
    t = np.arange(3000) / 10
    fit = fit_decay(t, noisy(dying(t, 0.61, 0.006) + 0.1 * dying(t, 0.68, 0.006), 0.005))
    assert fit.decay_rate == pytest.approx(0.006, rel=0.01)
    assert any("second mode" in note and "0.68 Hz" in note for note in fit.notes)


@pytest.mark.parametrize("follows", [0, 1])
def test_a_tracker_s_jump_is_left_out_and_its_time_named(follows):
    t = np.arange(200) / 12
    clean = 0.5 * dying(t, 0.6, 0.012)
    fit = fit_decay(t, noisy(np.where(t > 15.4, 0.9 + follows * clean, clean), 0.004))
    assert fit.frequency_hz == pytest.approx(0.6, rel=0.001)
    assert fit.halving_time == pytest.approx(np.log(2) / 0.012, rel=0.05)
    assert times_in(fit, "jumps")[0] == 15.42
    assert fit.end < 15.4


def test_stale_samples_are_left_out_and_a_restarted_clock_is_refused():
    t = np.arange(1500) / 50
    values = noisy(dying(t, 0.95, 0.05), 0.01)
    with pytest.raises(ValueError, match="t = 0: it is earlier.*one at a time"):
        fit_decay(np.append(t, t), np.append(values, -values))
    t[905], values[905] = t[901], values[901]
    values[301:312] = values[300]
    fit = fit_decay(t, values, signal="acceleration")
    assert (fit.frequency_hz, fit.decay_rate) == pytest.approx((0.95, 0.05), rel=0.01)
    assert times_in(fit, "out of turn") == [18.02]
    assert times_in(fit, "given again") == [6.02, 6.22]
    assert not fit.used[[*range(301, 312), 905]].any()


T = np.arange(2000) / 25
SLOW = dying(T, 1, 0.03)
WANDER = np.cumsum(noisy(0 * T, 0.02, seed=1))


@pytest.mark.parametrize(
    ("t", "values"),
    [
        (T, np.exp(-0.03 * T) * np.cos(TURN * T + WANDER)),
        (T, np.exp(-0.03 * T) * np.cos(TURN * T + 0.6 * np.sin(T / 6))),
        (T, np.minimum(T / 8, 1) * np.exp(-0.03 * np.maximum(T - 25, 0)) * np.cos(TURN * T)),
        (T, SLOW + 0.1 * np.cos(TURN * 7.3 * T)),
        (T, np.where(np.arange(2000) % 37 == 5, 4, SLOW)),
        (T // 0.25 * 0.25, SLOW),
        (np.delete(T, np.s_[700:760]), np.delete(SLOW, np.s_[700:760])),
        (T, 320 + 85 * SLOW),
    ],
    ids=["wander", "sway", "driven first", "hum", "spikes", "coarse clock", "gap", "pixels"],
)
def test_other_troubles_leave_the_damping_right(t, values):
    fit = fit_decay(t, noisy(values, 0.01))
    assert fit.frequency_hz == pytest.approx(1, rel=0.01)
    assert (fit.losses, fit.decay_rate) == (("viscous",), pytest.approx(0.03, rel=0.02))


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        (np.cos(TURN * T), "do not shrink"),
        (np.exp(0.03 * (T - 80)) * np.cos(TURN * T), "grow"),
        (np.cos(TURN * T * (0.5 + T / 160)) / (1 + ((T - 40) / 10) ** 2), "sweeps"),
        (lfilter([1], [1, -np.exp(0.25j - 0.01)], noisy(0 * T, 0.1)).real, "no free decay"),
        (WANDER, "no free swings"),
    ],
    ids=["steady", "growing", "swept", "shaken", "drifting"],
)
def test_what_is_no_decay_is_refused(values, reason):
    with pytest.raises(ValueError, match=reason):
        fit_decay(T, noisy(values, 0.01, seed=2))


def test_the_errors_cover_the_truth_about_as_often_as_they_claim():
    misses, named = [], []
    for seed, fault in enumerate(FAULTS * 4):
        case = trial(1000 + seed, fault)
        fit = case.fit()
        misses += [abs(miss) for name, miss in case.misses(fit).items() if case.truth()[name]]
        named.append(fit.losses == case.losses())
    assert 0.56 < np.mean(np.less(misses, 1)) < 0.8
    assert 0.88 < np.mean(np.less(misses, 2)) < 0.995
    assert np.mean(named) > 0.8
