"""Get a plain number out of whatever a student has handed in."""

import cmath
import io
import warnings
from collections.abc import Mapping
from contextlib import redirect_stderr, redirect_stdout
from numbers import Number
from typing import Any

import numpy as np
import sympy as sp

#: The values allowed for a quantity: the two ends of an interval, or a range of whole numbers.
Allowed = tuple[float, float] | range


class Unusable(ValueError):
    """An answer has no value to judge. The message is for the student."""


def number(value: Any) -> float:
    """A finite real number, from a Python, NumPy or sympy one."""
    if isinstance(value, np.ndarray | list | tuple | sp.MatrixBase):
        items = np.asarray(value, dtype=object).ravel()
        if items.size != 1:
            raise Unusable(f"it holds {items.size} values, and one is wanted")
        value = items[0]
    if value is None or value is ...:
        raise Unusable("there is no answer yet")
    if isinstance(value, bool) or not isinstance(value, Number | sp.Expr):
        raise Unusable(f"it is of type {type(value).__name__}, and not a number")
    if names := sorted(str(symbol) for symbol in getattr(value, "free_symbols", ())):
        raise Unusable(f"it still depends on {', '.join(names)}")
    try:
        result = complex(value)  # type: ignore[arg-type]
    except (TypeError, OverflowError):
        raise Unusable("it cannot be worked out as a number") from None
    if not cmath.isfinite(result) or abs(result.imag) > 1e-9 * abs(result.real):
        raise Unusable("its value is NaN, infinite or complex")
    return result.real


def _evaluate(answer: Any, case: Mapping[str, float]) -> Any:
    if isinstance(answer, list | tuple) and len(answer) == 1:  # as `solve` returns it
        answer = answer[0]
    if isinstance(answer, sp.Equality):
        answer = answer.rhs
    if isinstance(answer, sp.Expr) and not isinstance(answer, sp.Lambda):
        # By name, so that a symbol declared again with other assumptions still counts.
        worked = answer.doit()
        values = {s: sp.sympify(case[str(s)]) for s in worked.free_symbols if str(s) in case}
        return worked.subs(values).evalf()
    return answer(**case) if callable(answer) else answer


def value_at(answer: Any, case: Mapping[str, float]) -> float:
    """The answer's value for these inputs. It runs silently: nbgrader fails a cell that warns."""
    sink = io.StringIO()
    try:
        with warnings.catch_warnings(), redirect_stdout(sink), redirect_stderr(sink):
            warnings.simplefilter("ignore")
            result = _evaluate(answer, case)
    except (Exception, SystemExit) as error:
        raise Unusable(f"it raised {type(error).__name__}: {str(error)[:200]}") from None
    return number(result)


def chosen(value: Any, allowed: Allowed) -> float:
    """A design's value, provided that it is one of those allowed."""
    result = number(value)
    if isinstance(allowed, range):
        if not result.is_integer() or int(result) not in allowed:
            raise Unusable(f"it must be a whole number from {allowed[0]} to {allowed[-1]}")
        return int(result)
    if not allowed[0] <= result <= allowed[1]:
        raise Unusable(f"it must lie between {allowed[0]:g} and {allowed[1]:g}, in SI units")
    return result
