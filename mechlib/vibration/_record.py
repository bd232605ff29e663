"""Find the free swings in a record, and size them up roughly enough to start a fit."""

from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len, rfft
from scipy.ndimage import median_filter, uniform_filter1d

from mechlib._inputs import Array


class NoSwings(ValueError):
    """The record holds nothing that can be fitted."""

    def __str__(self) -> str:
        return (
            "no free swings stand out from the noise: the record needs two cycles or more, with "
            "six or more samples in each. Check the column, and cut off any handling"
        )


@dataclass(frozen=True)
class Swings:
    """From `start` to `end`, about `centre + reach * cos(omega (t - turning))`, fading at `rate`."""

    start: float
    end: float
    centre: float
    reach: float
    turning: float
    omega: float
    rate: float


def _crossing(away: Array) -> int:
    """The first return to the centre after the first excursion that is nearly the largest."""
    peak = int(np.argmax(np.abs(away) >= 0.9 * np.abs(away).max()))
    back = np.flatnonzero(away[peak:] * away[peak] < 0)
    if not back.size or away.size - peak - back[0] < 10:
        raise NoSwings
    return peak + int(back[0])


def _strongest(away: Array) -> float:
    """The strongest frequency, in radians to a sample, that makes a whole cycle or more."""
    size = next_fast_len(4 * away.size, real=True)
    power = np.abs(rfft(away - away.mean(), size))
    power[: size // away.size + 1] = 0
    return float(2 * np.pi * max(int(power.argmax()), 1) / size)


def find_swings(time: Array, values: Array) -> Swings:
    """Skip the quiet time and the release, and estimate what follows."""
    steps = np.diff(time)
    count = min(round((time[-1] - time[0]) / np.median(steps[steps > 0])) + 1, 2 * time.size)
    grid, step = np.linspace(time[0], time[-1], count, retstep=True)
    even = np.interp(grid, time, values)
    centre = float(np.median(even[-(count // 4) :]))
    away = even - centre
    cycle = 2 * np.pi / _strongest(away[_crossing(median_filter(away, 3)) :])
    # Knowing the period, smooth away the noise and any spikes, and look again.
    calm = uniform_filter1d(median_filter(away, 3) if cycle > 12 else away, int(cycle / 8) + 1)
    first = _crossing(calm)
    away, grid = away[first:], grid[first:]
    turn = _strongest(away)
    width = round(2 * np.pi / turn)
    if width < 5 or away.size < 1.5 * width:
        raise NoSwings

    # The complex amplitude of each stretch of one period.
    total = np.cumsum(np.append(0, away * np.exp(-1j * turn * np.arange(away.size))))
    amplitude = 2 * (total[width:] - total[:-width]) / width
    size = np.abs(amplitude)
    halved = np.flatnonzero(size < size[0] / 2)
    later = int(halved[0]) if halved.size else size.size - 1
    if size[0] < 0.08 * np.abs(calm).max() or not later:
        raise NoSwings
    rate = np.log(np.clip(size[0] / max(size[later], size[0] / 4), 1.001, None)) / (later * step)
    # The release is the turning point that comes about a quarter of a cycle before the start.
    phase = np.angle(amplitude[0])
    sign, omega = (1 if phase >= 0 else -1), turn / step
    return Swings(
        start=grid[0],
        end=min(grid[-1], grid[0] + 10 / rate + 2 * width * step),
        centre=float(away[: away.size // width * width].mean()) + centre,
        reach=sign * size[0] * np.exp(rate * 0.7 * width * step),
        turning=grid[0] - phase % np.pi / omega,
        omega=omega,
        rate=rate,
    )
