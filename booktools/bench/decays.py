"""Simulate records of dying swings, and measure how often `fit_decay`'s errors cover the truth.

Usage: python -m booktools.bench.decays [RECORDS OF EACH KIND]

The motion is stepped from Newton's law, and shares nothing with the model that is fitted.
"""

import math
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from mechlib._inputs import Array
from mechlib.vibration import DecayFit, fit_decay

Signal = Literal["position", "velocity", "acceleration"]
SIGNALS: tuple[Signal, ...] = ("position", "velocity", "acceleration")
#: A spring's pull over its stiffness in small swings.
SPRINGS: dict[str, Callable[[float], float]] = {
    "linear": lambda x: x,
    "pendulum": math.sin,
    "stiffening": lambda x: x + 0.2 * x**3,
    "slack": lambda x: x * (1 - 0.0125 * abs(x)),
}


@dataclass(frozen=True)
class Body:
    """x'' + 2 rate x' + drag x'|x'| + omega² (band sign(x') + spring(x)) = 0, from `first`."""

    omega: float
    first: float
    rate: float = 0.0
    band: float = 0.0
    drag: float = 0.0
    spring: str = "linear"

    def _pull(self, x: float, v: float, way: float) -> float:
        spring = SPRINGS[self.spring](x) + way * self.band
        return -(self.omega**2) * spring - (2 * self.rate + self.drag * abs(v)) * v

    def _step(self, x: float, v: float, way: float, h: float) -> tuple[float, float]:
        a = self._pull(x, v, way)
        b = self._pull(x + h / 2 * v, v + h / 2 * a, way)
        c = self._pull(x + h / 2 * (v + h / 2 * a), v + h / 2 * b, way)
        d = self._pull(x + h * (v + h / 2 * b), v + h * c, way)
        return x + h * v + h * h / 6 * (a + b + c), v + h / 6 * (a + 2 * b + 2 * c + d)

    def record(self, time: Array, signal: Signal = "position") -> Array:
        """The signal at each time, by Runge and Kutta's steps. The body is held until time 0."""
        now, x, v, way, h = 0.0, self.first, 0.0, -math.copysign(1, self.first), 0.06 / self.omega
        states, end = [(now, x, v)], time.max()
        while now <= end and (v or abs(SPRINGS[self.spring](x)) > self.band):
            step = h
            there, speed = self._step(x, v, way, step)
            if speed * way <= 0:  # stop at the turning point, where the friction reverses
                for _ in range(3):
                    step -= speed / self._pull(there, speed, way)
                    there, speed = self._step(x, v, way, step)
                speed, way = 0.0, -way
            now, x, v = now + max(step, 1e-9 * h), there, speed
            states.append((now, x, v))
        path = CubicHermiteSpline(*np.transpose(states))
        since = np.clip(time, 0, now)
        at, going = path(since), path(since, 1) * (since == time)
        if signal == "acceleration":
            pulls = np.vectorize(self._pull)(at, going, np.sign(going))
            return np.asarray(pulls * (since == time))
        return np.asarray(at if signal == "position" else going)


@dataclass(frozen=True)
class Trial:
    """A `body`'s record, in units that are `scale` times SI."""

    body: Body
    signal: Signal
    scale: float
    time: Array
    values: Array

    def fit(self) -> DecayFit:
        return fit_decay(self.time, self.values, signal=self.signal)

    def truth(self) -> dict[str, float]:
        body, order = self.body, SIGNALS.index(self.signal)
        return {
            "natural_frequency": body.omega,
            "decay_rate": body.rate,
            "friction": body.band * self.scale * body.omega**order,
            "drag": body.drag / self.scale,
        }

    def losses(self) -> tuple[str, ...]:
        sizes = {"viscous": self.body.rate, "dry": self.body.band, "square-law": self.body.drag}
        return tuple(name for name, size in sizes.items() if size)

    def misses(self, fit: DecayFit) -> dict[str, float]:
        """How many of its own standard errors each result lies from the truth."""
        return {
            name: (getattr(fit, name) - value) / getattr(fit, f"{name}_error")
            for name, value in self.truth().items()
        }


FAULTS = (
    *("none", "handling", "releases", "clipping", "stale", "jump", "spikes"),
    *("drift", "steps", "smoothing", "jitter"),
)


def _body(random: np.random.Generator, cycles: float) -> Body:
    """Any spring, and any mixture of losses that leaves about a third to a twentieth of a swing."""
    spring, omega = str(random.choice(list(SPRINGS))), 10 ** random.uniform(0.3, 2.3)
    first = random.uniform(0.4, 1.4) * random.choice([-1, 1])
    shares = random.uniform(0.5, 1, 3) * [int(bit) for bit in f"{random.integers(1, 8):03b}"]
    shares, left = shares / shares.sum(), 1 / random.uniform(3, 20)
    return Body(
        omega,
        first,
        rate=-shares[0] * math.log(left) * omega / (2 * math.pi * cycles),
        band=shares[1] * abs(first) * (1 - left) / (4 * cycles) * (1 if shares[1] == 1 else 0.6),
        drag=shares[2]
        * (1 / left - 1) ** (1 if shares[2] == 1 else 0.6)
        * 3
        / (8 * abs(first) * cycles),
        spring=spring,
    )


def trial(seed: int, *faults: str) -> Trial:
    """15 to 150 cycles, with 8 to 60 samples in each, 0.2 to 3 % of noise, and `faults`."""
    random = np.random.default_rng([seed, *map(FAULTS.index, faults)])
    cycles, signal = 15 * 10 ** random.random(), SIGNALS[random.integers(3)]
    body = _body(random, cycles)
    period = 2 * math.pi / body.omega
    step, end = period / (8 * 7.5 ** random.random()), cycles * period
    lead = period * random.uniform(6, 20) if "handling" in faults else period * random.uniform(0, 3)
    time = np.arange(-lead, end, step)
    time += step * random.uniform(-0.3, 0.3, time.size) * random.integers(2)
    late = step * random.normal(0, 0.03, time.size) * ("jitter" in faults)
    values = body.record(time + late, signal)
    size = np.abs(values).max()

    def hand(count: int) -> Array:
        knots = np.linspace(0, count, 2 + int(count * step / period * random.uniform(1, 6)))
        heights = random.normal(0, size * random.uniform(0.3, 1.5), knots.size)
        return np.asarray(np.interp(np.arange(count), knots, heights))

    if "releases" in faults:
        for _ in range(random.integers(1, 3)):
            again = np.arange(-period * random.uniform(0.5, 3), end * random.uniform(0.3, 1), step)
            time = np.append(time, time[-1] + step + again - again[0])
            values = np.append(values, body.record(again, signal))
    if "handling" in faults:
        for part in (time < -period * random.uniform(0, 2), time > time[-1] - 0.1 * end):
            values[part] = hand(int(part.sum()))
    if "jump" in faults:
        lost = time > end * random.uniform(0.6, 0.95)
        shift = size * random.uniform(0.3, 2) * random.choice([-1, 1])
        values[lost] = values[lost] * random.integers(2) + shift
    if "drift" in faults:
        values += 0.3 * size * np.sin(random.uniform(1, 5) * time / end + random.uniform(0, 6))

    noise = random.normal(0, size * 0.002 * 15 ** random.random(), time.size)
    if "smoothing" in faults:
        noise = np.convolve(noise, np.ones(4) / 2, mode="same")
    values += noise
    if "steps" in faults:
        quantum = size / random.uniform(15, 100)
        values = np.round(values / quantum) * quantum
    if "clipping" in faults:
        values = values.clip(-size * random.uniform(0.5, 1.1), size * random.uniform(0.45, 0.8))
    if "spikes" in faults:
        values[random.integers(time.size, size=1 + time.size // 100)] += (
            size * 10 ** random.uniform(0, 2)
        )
    if "stale" in faults:
        for row in random.integers(10, time.size - 20, 4):
            values[row : row + random.integers(2, 12)] = values[row]
        for row in random.integers(10, time.size - 20, 3):
            time[row], values[row] = time[row - 5], values[row - 5]
    scale = 10 ** random.uniform(-2, 3)
    return Trial(
        body,
        signal,
        scale,
        time + random.uniform(0, 100),
        scale * (values + size * random.normal(0, 2)),
    )


def coverage(count: int) -> Iterator[str]:
    """A line for each kind of fault, and one for three faults at a time."""
    yield "Fault         refused   named  misnamed  within 1  within 2  past 4"
    for fault in (*FAULTS, "any three"):
        refused, named, wrong, misses = 0, 0, 0, list[float]()
        for seed in range(5000, 5000 + count):
            three = np.random.default_rng(seed).choice(FAULTS[1:], 3, replace=False)
            case = trial(seed, *([fault] if fault in FAULTS else three))
            try:
                fit = case.fit()
            except ValueError:
                refused += 1
                continue
            named += fit.losses == case.losses()
            wrong += not set(fit.losses) <= set(case.losses())
            misses += [miss for name, miss in case.misses(fit).items() if case.truth()[name]]
        one, two, four = (np.mean(np.abs(misses) < limit) for limit in (1, 2, 4))
        yield f"{fault:12}{refused:9}{named:8}{wrong:10}{one:10.0%}{two:10.0%}{1 - four:8.1%}"


if __name__ == "__main__":
    for line in coverage(int(sys.argv[1]) if sys.argv[1:] else 50):
        print(line, flush=True)
