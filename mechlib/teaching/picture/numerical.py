"""Integrals, extremes, roots, ODEs and tables that the page works out as the sliders move.

Each function returns an ordinary sympy expression, so results can be combined, nested and
substituted into. They have a value only inside an `Explorer` or a `Figure`.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from sympy.core.symbol import Str

from mechlib._inputs import finite

#: A variable with its lower and upper limits, as `sympy.integrate` takes them.
Span: TypeAlias = tuple[sp.Symbol, Any, Any]


class Numerical(sp.Expr):
    """A routine's result, read at some arguments.

    `routine` is JSON that names the routine and its constants. `body` is what it evaluates
    again and again, a function of the `bound` symbols. `setup` is evaluated once: limits and
    starting values.
    """

    is_commutative = True
    is_number = False

    def __new__(
        cls, routine: Str, bound: sp.Tuple, body: sp.Tuple, setup: sp.Tuple, at: sp.Tuple
    ) -> "Numerical":
        made: Numerical = sp.Expr.__new__(cls, routine, bound, body, setup, at)
        return made

    @property
    def parameters(self) -> set[sp.Symbol]:
        """The symbols whose change means running the routine again."""
        _, bound, body, setup, _ = self.args
        return set((body.free_symbols - set(bound)) | setup.free_symbols)

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.parameters | set(self.args[4].free_symbols)

    def has(self, *patterns: Any) -> bool:
        # sympy lifts any Piecewise out of a condition, and would take bound variables with it.
        return patterns != (sp.Piecewise,) and bool(super().has(*patterns))

    def _eval_is_extended_real(self) -> bool:
        return True


def _call(
    routine: Mapping[str, Any],
    variables: Sequence[sp.Symbol],
    body: Sequence[Any],
    setup: Sequence[Any],
    at: Sequence[Any] = (),
) -> Numerical:
    if routine.get("steps", 1) < 1:
        raise ValueError(f"steps = {routine['steps']}: at least one step is needed")
    # Private copies of the variables, so that substituting for them outside leaves the body be.
    bound = {variable: sp.Dummy(real=True) for variable in variables}
    return Numerical(
        Str(json.dumps(routine)),
        sp.Tuple(*bound.values()),
        sp.Tuple(*body).xreplace(bound),
        sp.Tuple(*setup),
        sp.Tuple(*at),
    )


def running_integral(integrand: Any, over: Span, *, steps: int = 720) -> sp.Expr:
    """The integral from the lower limit up to the variable, as an expression in that variable.

    It is straight between `steps` even intervals, and constant outside the limits.
    """
    return _call({"kind": "integral", "steps": steps}, over[:1], [integrand], over[1:], over[:1])


def integral(integrand: Any, over: Span, *, steps: int = 360) -> sp.Expr:
    """The definite integral, by two Gauss points in each of `steps` intervals."""
    return _call({"kind": "integral", "steps": steps}, over[:1], [integrand], over[1:], over[2:])


def _peak(value: Any, over: Span, steps: int, part: int) -> sp.Expr:
    return _call({"kind": "peak", "steps": steps}, over[:1], [value], over[1:], [part])


def maximum(value: Any, over: Span, *, steps: int = 720) -> sp.Expr:
    """The greatest value at the ends of `steps` even intervals."""
    return _peak(value, over, steps, 0)


def minimum(value: Any, over: Span, *, steps: int = 720) -> sp.Expr:
    """The least value at the ends of `steps` even intervals."""
    return -_peak(-value, over, steps, 0)


def argmax(value: Any, over: Span, *, steps: int = 720) -> sp.Expr:
    """Where `maximum` is first reached."""
    return _peak(value, over, steps, 1)


def argmin(value: Any, over: Span, *, steps: int = 720) -> sp.Expr:
    """Where `minimum` is first reached."""
    return _peak(-value, over, steps, 1)


def root(value: Any, over: Span, *, steps: int = 16) -> sp.Expr:
    """The first zero: bisected within the first of `steps` intervals that brackets one.

    With no change of sign it is NaN, so guard it with a fault `Message` or with `when`.
    """
    return _call({"kind": "root", "steps": steps}, over[:1], [value], over[1:])


def stepped(
    rates: Mapping[sp.Symbol, Any],
    *,
    start: Mapping[sp.Symbol, Any],
    over: Span,
    steps: int = 1000,
    after_step: Mapping[sp.Symbol, Any] | None = None,
) -> tuple[sp.Expr, ...]:
    """Solve first-order ODEs by Runge-Kutta steps; return each state as a function of time.

    `rates` maps each state's symbol to its derivative and `start` to its first value.
    `after_step` maps states to the values that replace them after every step, all at once:
    this is how a part meets a stop.
    """
    stops = after_step or {}
    if set(start) != set(rates) or not set(stops) <= set(rates):
        raise ValueError(
            f"start must name exactly the states {list(rates)}, and after_step no other"
        )
    body = [*rates.values(), *(stops.get(state, state) for state in rates)]
    setup = [*over[1:], *(start[state] for state in rates)]
    call = _call({"kind": "ode", "steps": steps}, [over[0], *rates], body, setup)
    return tuple(call.func(*call.args[:4], sp.Tuple(over[0], i)) for i in range(len(rates)))


def lookup(grids: Mapping[Any, ArrayLike], values: ArrayLike) -> sp.Expr:
    """Interpolate a precomputed table linearly, holding its edge values beyond the grids.

    `grids` maps an expression to its rising grid, one for each axis of `values`.
    """
    axes = [finite("grid", grid) for grid in grids.values()]
    data = finite("values", values)
    if any(axis.ndim != 1 or axis.size < 2 or (np.diff(axis) <= 0).any() for axis in axes):
        raise ValueError("each grid must rise, through at least two values")
    if data.shape != (shape := tuple(axis.size for axis in axes)):
        raise ValueError(f"values has shape {data.shape}, but the grids need {shape}")
    routine = {
        "kind": "table",
        "grids": [axis.tolist() for axis in axes],
        "values": [float(f"{value:.8g}") for value in data.ravel()],
    }
    return _call(routine, [], [], [], list(grids))


def round_up(value: Any) -> sp.Expr:
    """The next of 1, 2 or 5 times a power of ten: a limit for an axis that has to rescale."""
    return _call({"kind": "roundUp"}, [], [], [], [value])
