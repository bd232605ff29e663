"""Measure damping from a record of dying swings (Boulanger 7, 11, read backwards)."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import exprel

from mechlib._inputs import Array, finite, require, result
from mechlib.vibration._record import NoSwings, find_swings

# The parameters of the motion, in order.
_CENTRE, _REACH, _TURNING, _OMEGA, _RATE, _BAND = range(6)
_FREE = {"both": [0, 1, 2, 3, 4, 5], "viscous": [0, 1, 2, 3, 4], "dry": [0, 1, 2, 3, 5]}
#: A kind of loss is reported if leaving it out is this many standard errors worse.
_EVIDENCE = 3.5
#: The laws are compared on at most this many samples; the chosen one is fitted to all.
_COMPARED = 20_000


def _half_swings(parameters: Array) -> float:
    """How many half swings are made before friction holds the body."""
    first, band = abs(parameters[_REACH]), parameters[_BAND]
    if band <= 1e-12 * first:
        return np.inf
    loss, swings = np.pi * parameters[_RATE] / parameters[_OMEGA], first / (2 * band)
    return float(np.ceil(np.log1p(-swings * np.expm1(-loss)) / loss if loss > 1e-12 else swings))


def _motion(time: Array, parameters: Array, accelerating: bool) -> Array:
    """Half swings about alternate edges of the band; or their acceleration over -omega_n²."""
    centre, reach, turning, omega, rate, band = parameters
    half, first = np.pi / omega, abs(reach)
    loss, last = rate * half, _half_swings(parameters)
    done = np.clip(np.floor((time - turning) / half), 0, last)
    since = time - turning - done * half
    counts, index = np.arange(done.max(initial=0) + 1), done.astype(np.intp)
    sizes = first * np.exp(-loss * counts) - 2 * band * counts * exprel(-loss * counts) / exprel(
        -loss
    )
    lag = np.arctan2(rate, omega) * (-1 if accelerating else 1)
    shape = np.exp(-rate * np.maximum(since, -half)) * np.cos(omega * since - lag) / np.cos(lag)
    shape[done == last] = 0 if accelerating else 1
    sides = (np.sign(reach) * (-1.0) ** counts)[index]
    return result(centre + sides * (sizes[index] * shape + (0 if accelerating else band)))


@dataclass(frozen=True, kw_only=True)
class DecayFit:
    """What `fit_decay` finds. Each `_error` is one standard error.

    `loss` is "viscous", "dry", "both", or "undecided" if the record cannot tell. A kind that is
    not found has the value 0, and its error says how much of it could be hiding.
    `natural_frequency` is in rad/s and `decay_rate` in 1/s. `friction` is the dry force over the
    stiffness (m) for a record of position, and over the mass (m/s²) for one of acceleration.

    The fit runs from `start` to `end` (s), about the level `offset`, from a first half swing of
    `amplitude`. `noise` is the root mean square of the residuals. `misfit` is near 1 if they
    are random; above 3, the motion is not quite that of the model.
    """

    loss: str
    natural_frequency: float
    natural_frequency_error: float
    decay_rate: float
    decay_rate_error: float
    damping_ratio: float
    damping_ratio_error: float
    friction: float
    friction_error: float
    start: float
    end: float
    offset: float
    amplitude: float
    noise: float
    misfit: float
    _parameters: tuple[float, ...] = field(repr=False)
    _accelerating: bool = field(repr=False)

    def curve(self, t: ArrayLike) -> Array:
        """The fitted signal at time `t` (s), on the record's own clock, from `start` onwards."""
        t = finite("t", t)
        require(t >= self.start, "t", t, f"the fit starts at {self.start:g} s")
        since = t.ravel() - self.start
        fitted = _motion(since, np.array(self._parameters), self._accelerating)
        return result(np.reshape(fitted, t.shape))


@dataclass(frozen=True)
class _Trial:
    """One law, fitted: its parameters, their covariance for unit noise, and its residuals."""

    parameters: Array
    covariance: Array
    residuals: Array

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)


def _fit(time: Array, values: Array, guess: Array, law: str, accelerating: bool) -> _Trial:
    free = _FREE[law]

    def filled(some: Array) -> Array:
        parameters = np.zeros(6)
        parameters[free] = some
        return parameters

    low = np.array([-np.inf, -np.inf, -2 * np.pi, 0.5, 0, 0])[free]
    high = np.array([np.inf, np.inf, np.pi, 2, 2, np.inf])[free]
    found: Any = least_squares(
        lambda some: _motion(time, filled(some), accelerating) - values,
        np.clip(guess[free], low, high),
        bounds=(low, high),
        x_scale="jac",
        ftol=1e-3 / time.size,
        xtol=1e-12,
        max_nfev=60 if time.size <= _COMPARED else 5,
    )
    normal = found.jac.T @ found.jac
    scale = np.outer(*[np.sqrt(np.maximum(normal.diagonal(), 1e-100))] * 2)
    covariance = np.zeros((6, 6))
    covariance[np.ix_(free, free)] = (
        np.linalg.inv(normal / scale + 1e-13 * np.eye(len(free))) / scale
    )
    return _Trial(filled(found.x), covariance, found.fun)


def _variance(time: Array, trial: _Trial) -> tuple[float, float]:
    """The residuals' variance, and how much more of it than chance keeps time with the swings."""
    variance = trial.squares / (time.size - 6) + 1e-12
    stretch = (time // max(2 * np.pi, time[-1] / 16)).astype(np.intp)
    phase = trial.parameters[_OMEGA] * time
    sums = [np.bincount(stretch, trial.residuals * wave(phase)) for wave in (np.cos, np.sin)]
    return variance, float(np.square(sums).sum() / (variance * time.size))


def _record(time: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    time, values = finite("t", time), finite("values", values)
    if time.ndim != 1 or time.shape != values.shape or time.size < 20:
        raise ValueError(
            f"t has shape {time.shape} and values {values.shape}: "
            "a record needs two lists of equal length, with at least 20 samples"
        )
    require(np.diff(time) >= 0, "t", time[1:], "it is earlier than the sample before it")
    require(time[-1] > time[0], "t", time[-1], "the record must end after it starts")
    return time, values


def fit_decay(
    t: ArrayLike, values: ArrayLike, *, signal: Literal["position", "acceleration"] = "position"
) -> DecayFit:
    """Fit a spring with viscous and dry damping to a record of its free swings (Boulanger 11).

    Time `t` (s) may step unevenly. `values` are positions (m, or rad) or accelerations (m/s²), as
    `signal` says, and may have noise, an offset and a quiet lead-in. The fit starts at the first
    pass through the centre after the release. The errors widen if the residuals are not random;
    they take the record's clock and scale as exact.

    >>> time = np.linspace(0, 10, 500)
    >>> fit = fit_decay(time, 0.03 * np.exp(-0.25 * time) * np.cos(5 * time))
    >>> print(fit.loss, f"{fit.decay_rate:.3f} {fit.natural_frequency:.3f}")
    viscous 0.250 5.006
    """
    if signal not in ("position", "acceleration"):
        raise ValueError(f"signal = {signal!r}: it must be 'position' or 'acceleration'")
    t, values = _record(t, values)
    # The largest excursion may be the hand that ends the recording; if so, look before it.
    fits, end = list[DecayFit](), t[-1]
    for _ in range(4):
        count = np.searchsorted(t, end, side="right")
        if count < 20 or (fits and fits[-1].loss != "undecided"):
            break
        with suppress(NoSwings):
            fits.append(_fit_record(t[:count], values[:count], signal == "acceleration"))
            end = fits[-1].start
        end -= (t[-1] - t[0]) / 25
    if not fits:
        raise NoSwings
    return max(fits, key=lambda fit: (fit.end - fit.start) * fit.natural_frequency)


def _fit_record(time: Array, values: Array, accelerating: bool) -> DecayFit:
    origin = time[0]
    rough = find_swings(time - origin, values)
    start, end, size = origin + rough.start, origin + rough.end, abs(rough.reach)
    inside = (time >= start) & (time <= end)
    # From here on, the rough frequency and amplitude are the units.
    t, y = (time[inside] - start) * rough.omega, (values[inside] - rough.centre) / size
    if t.size < 12:
        raise NoSwings
    some = np.sort(np.random.default_rng(0).permutation(t.size)[:_COMPARED])

    rate, turning = rough.rate / rough.omega, (rough.turning - rough.start) * rough.omega
    guess = np.array([0, np.sign(rough.reach), turning, 1, rate, 1.2 * rate])
    trials = {law: _fit(t[some], y[some], guess, law, accelerating) for law in ("viscous", "dry")}
    if rate > 0.02 and (early := some[t[some] < 3 * np.pi]).size > 6:
        # After only a few swings, a long rest off centre can lead the search astray.
        guess = _fit(t[early], y[early], guess, "dry", accelerating).parameters
        again = _fit(t[some], y[some], guess, "dry", accelerating)
        trials["dry"] = min(trials["dry"], again, key=lambda trial: trial.squares)
    guess = (trials["viscous"].parameters + trials["dry"].parameters) / 2
    trials["both"] = _fit(t[some], y[some], guess, "both", accelerating)
    best = min(trials.values(), key=lambda trial: trial.squares).parameters
    # Where a body sticks is a matter of luck, so its last half swings are left out.
    phase, swings = (t - best[_TURNING]) * best[_OMEGA], _half_swings(best)
    usable = phase < np.pi * max(swings - 2, min(swings, 5))
    if accelerating:  # dry friction makes it jump at each turning point, which no sensor follows
        usable &= np.abs(np.sin(phase)) > 0.1
    some = some[usable[some]]
    if some.size < 12:
        raise NoSwings
    for law in ("viscous", "dry"):
        trials[law] = _fit(t[some], y[some], trials[law].parameters, law, accelerating)
    both = trials["both"] = _fit(t[some], y[some], best, "both", accelerating)

    variance, misfit = _variance(t[some], both)
    explained = np.var(y[some]) * some.size - both.squares
    if explained < max(80, 15 * misfit) * variance:
        raise NoSwings
    variance *= max(misfit, 1)
    enough = [
        law
        for law in ("viscous", "dry")
        if trials[law].squares - both.squares < _EVIDENCE**2 * variance
    ]
    law = enough[0] if len(enough) == 1 else "both"
    hidden, final = both.covariance * variance, trials[law]
    if usable.sum() > some.size:
        final = _fit(t[usable], y[usable], final.parameters, law, accelerating)
    noise, misfit = _variance(t[usable], final)
    covariance = final.covariance * noise * max(misfit, 1)
    for absent in {_RATE, _BAND} - set(_FREE[law]):
        covariance[absent, absent] = hidden[absent, absent]

    units = np.array([size, size, 1 / rough.omega, rough.omega, rough.omega, size])
    parameters = final.parameters * units
    parameters[_CENTRE] += rough.centre
    covariance = covariance * np.outer(units, units)
    errors = np.sqrt(covariance.diagonal())
    natural = float(np.hypot(parameters[_OMEGA], parameters[_RATE]))
    ratio = float(parameters[_RATE] / natural)
    along = np.array([0, 0, 0, parameters[_OMEGA] / natural, ratio, 0])
    across = (np.eye(6)[_RATE] - ratio * along) / natural
    return DecayFit(
        loss="undecided" if len(enough) == 2 else law,
        natural_frequency=natural,
        natural_frequency_error=float(np.sqrt(along @ covariance @ along)),
        decay_rate=float(parameters[_RATE]),
        decay_rate_error=float(errors[_RATE]),
        damping_ratio=ratio,
        damping_ratio_error=float(np.sqrt(across @ covariance @ across)),
        friction=float(parameters[_BAND]),
        friction_error=float(errors[_BAND]),
        start=float(start),
        end=float(time[inside][usable][-1]),
        offset=float(parameters[_CENTRE]),
        amplitude=float(abs(parameters[_REACH])),
        noise=float(np.sqrt(noise) * size),
        misfit=misfit,
        _parameters=tuple(parameters.tolist()),
        _accelerating=accelerating,
    )
