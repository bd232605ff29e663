"""Python's side of the numerical routines. `routines.js` takes the same steps."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np

from mechlib._inputs import Array

Function: TypeAlias = Callable[..., list[Any]]
#: A finished routine, to be read at some arguments.
Reader: TypeAlias = Callable[..., Any]
Entry: TypeAlias = Mapping[str, Any]

_BISECTIONS = 52
_TIE = 1e-9


def even(low: float, high: float, steps: int) -> Array:
    """The ends of `steps` even intervals, rounded exactly as the page rounds them."""
    points: Array = low + (high - low) * np.arange(steps + 1) / steps
    points[-1] = high
    return points


def _sampled(body: Function, points: Array) -> Array:
    return np.broadcast_to(np.asarray(body(points)[0], dtype=float), points.shape)


def _between(values: Array, low: float, high: float, at: Any) -> Any:
    place = (at - low) / (high - low) * (len(values) - 1) if high != low else 0 * at
    return np.interp(place, np.arange(len(values)), values)


def _integral(entry: Entry, body: Function, low: float, high: float) -> Reader:
    width = (high - low) / entry["steps"]
    middles = even(low, high, entry["steps"])[:-1] + width / 2
    offset = width / np.sqrt(12)
    strips = (_sampled(body, middles - offset) + _sampled(body, middles + offset)) * width / 2
    return partial(_between, np.concatenate([[0.0], np.cumsum(strips)]), low, high)


def _peak(entry: Entry, body: Function, low: float, high: float) -> Reader:
    points = even(low, high, entry["steps"])
    values = _sampled(body, points)
    top = values.max()
    reached = points[values >= top - _TIE * np.abs(values).max()]
    return lambda part: np.where(part, reached[0] if reached.size else np.nan, top)


def _root(entry: Entry, body: Function, low: float, high: float) -> Reader:
    points = even(low, high, entry["steps"])
    signs = np.sign(_sampled(body, points))
    brackets = np.flatnonzero(signs[:-1] * signs[1:] <= 0)
    if not brackets.size:
        return lambda: np.float64("nan")
    first = brackets[0]
    near, far = points[first], points[first + 1]
    for _ in range(_BISECTIONS):
        middle = (near + far) / 2
        near, far = (middle, far) if body(middle)[0] * signs[first] > 0 else (near, middle)
    return lambda: (near + far) / 2


def _ode(entry: Entry, body: Function, low: float, high: float, *start: float) -> Reader:
    size, step = len(start), (high - low) / entry["steps"]

    def rates(time: float, state: Array) -> Array:
        return np.array(body(time, *state)[:size], dtype=float)

    states = [np.array(start)]
    for time in even(low, high, entry["steps"])[:-1]:
        state = states[-1]
        k1 = rates(time, state)
        k2 = rates(time + step / 2, state + step / 2 * k1)
        k3 = rates(time + step / 2, state + step / 2 * k2)
        k4 = rates(time + step, state + step * k3)
        state = state + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
        states.append(np.array(body(time + step, *state)[size:], dtype=float))
    history = np.transpose(states)
    return lambda time, index: _between(history[int(index)], low, high, time)


def _table(entry: Entry, body: Function) -> Reader:
    from scipy.interpolate import RegularGridInterpolator  # slow to import, and seldom used

    grids = entry["grids"]
    values = np.reshape(entry["values"], [len(grid) for grid in grids])
    table = RegularGridInterpolator(grids, values, bounds_error=False)

    def read(*at: Any) -> Any:
        held = [np.clip(x, grid[0], grid[-1]) for x, grid in zip(at, grids, strict=True)]
        points = np.stack(np.broadcast_arrays(*held), axis=-1)
        return table(points).reshape(points.shape[:-1])

    return read


def _round_up(entry: Entry, body: Function) -> Reader:
    def read(value: Any) -> Any:
        decade = 10.0 ** np.floor(np.log10(value))
        lead = value / decade - _TIE
        return decade * np.select([lead <= 1, lead <= 2, lead <= 5], [1, 2, 5], 10)

    return read


_KINDS: dict[str, Callable[..., Reader]] = {
    "integral": _integral,
    "peak": _peak,
    "root": _root,
    "ode": _ode,
    "table": _table,
    "roundUp": _round_up,
}


def routine(entry: Entry, functions: Sequence[Function]) -> Callable[[list[Any], list[Any]], Any]:
    """Return what compiled code calls: it runs the routine for new parameters, then reads it."""

    @lru_cache(maxsize=512)
    def run(*parameters: np.float64) -> Reader:
        setup = map(np.float64, functions[entry["setup"]](*parameters))
        return _KINDS[entry["kind"]](entry, partial(functions[entry["body"]], *parameters), *setup)

    def call(parameters: list[Any], at: list[Any]) -> Any:
        if not any(np.ndim(parameter) for parameter in parameters):
            return run(*map(np.float64, parameters))(*at)
        rows = np.broadcast(*parameters, *at)
        split = len(parameters)
        return np.reshape([run(*row[:split])(*row[split:]) for row in rows], rows.shape)

    return call
