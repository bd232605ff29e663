"""Compare a derived formula with another route, and stop the build if they disagree."""

import inspect
import zlib
from collections.abc import Callable, Iterator, Mapping
from html import escape
from typing import Any

import numpy as np
import sympy as sp
from IPython.display import display

from mechlib._inputs import Array
from mechlib.teaching._output import Html

#: No check may be so loose that an error of 1 % would pass it.
LOOSEST = 5e-3
_DRAWS_PER_CASE = 200


class CheckError(AssertionError):
    """A result disagrees with the route that was meant to confirm it."""


def _report(result: str, finding: str) -> None:
    markup = (
        f'<p class="mech-check" data-result="{escape(result)}" style="font-size:0.85em">'
        f"✓ <b>{escape(result)}</b> {escape(finding)}</p>"
    )
    display(Html(markup, f"✓ {result} {finding}"))


def _by_name(result: str, source: Any, ranges: Mapping[str, Any]) -> Callable[..., Any]:
    """Turn a formula, function or constant into a function of one case's named values."""

    def known(names: list[str]) -> list[str]:
        if missing := [name for name in names if name not in ranges]:
            raise ValueError(f"{result}: give a range or a value for {', '.join(missing)}")
        return names

    parts = source if isinstance(source, tuple | list) else [source]
    if any(isinstance(part, sp.Basic | sp.MatrixBase) for part in parts):
        formula = sp.Tuple(*source) if parts is source else source
        symbols = sorted(formula.free_symbols, key=str)
        names = known([symbol.name for symbol in symbols])
        function = sp.lambdify(symbols, formula, ["scipy", "numpy"], docstring_limit=0)
        return lambda case: function(*(np.float64(case[name]) for name in names))
    if callable(source):
        every = inspect.signature(source).parameters.values()
        parameters = [p for p in every if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
        names = known([p.name for p in parameters if p.default is p.empty or p.name in ranges])
        if any(p.kind is p.VAR_KEYWORD for p in every):
            names = list(ranges)
        return lambda case: source(**{name: case[name] for name in names})
    return lambda case: source


def _cases(result: str, ranges: Mapping[str, Any], draws: int) -> Iterator[dict[str, Any]]:
    random = np.random.default_rng(zlib.crc32(result.encode()))

    def draw(values: Any) -> Any:
        if isinstance(values, tuple):
            return float(random.uniform(float(values[0]), float(values[1])))
        if isinstance(values, range | list):
            return values[random.integers(len(values))]
        return float(values)

    for _ in range(draws):
        yield {name: draw(values) for name, values in ranges.items()}


def _evaluate(result: str, side: str, function: Callable[..., Any], cases: list[Any]) -> Array:
    with np.errstate(all="ignore"):
        values = np.array([np.asarray(function(case), dtype=complex).ravel() for case in cases])
    if not values.size:
        raise CheckError(f"{result}: the {side} gives no values to compare")
    bad = ~np.isfinite(values) | (np.abs(values.imag) > 1e-9 * np.abs(values).max())
    if bad.any():
        row = int(bad.any(axis=1).argmax())
        raise CheckError(f"{result}: the {side} is not a finite real number at {cases[row]}")
    return values.real


def check(
    result: str,
    derived: Any,
    reference: Any,
    /,
    *,
    against: str = "mechlib",
    rtol: float = 1e-9,
    samples: int = 60,
    where: Any = True,
    **ranges: Any,
) -> None:
    """Confirm that `derived` equals `reference`, and say so in one line; otherwise raise.

    `result` is the result's id, which also seeds the random cases. `derived` is a sympy
    expression, a tuple of them, or numbers. `reference` is numbers, or a function that is
    called once for each case with the values that its parameters name. `against` tells the
    reader what the reference is.

    Each further keyword is a symbol's name with its values: a tuple `(low, high)` to draw
    from evenly, a list or `range` to pick from, or one number. `where`, a sympy condition or
    a function, rejects unphysical cases.

    A difference is measured against the reference value, or against the mean size of that
    value over the cases if this is larger, so a curve may pass through zero.

    >>> x = sp.Symbol("x")
    >>> check("demo", sp.diff(x**2, x), lambda x: x + x, x=(0, 3), against="x + x")
    ✓ demo agrees with x + x to the last digit in 60 random cases.
    """
    if not 0 < rtol <= LOOSEST:
        raise ValueError(f"{result}: rtol = {rtol:g} must be above 0 and at most {LOOSEST:g}")
    if isinstance(reference, sp.Basic) and reference.free_symbols:
        raise ValueError(f"{result}: the reference must be numerical; for identities use vanishes")
    formula, other, allowed = (
        _by_name(result, part, ranges) for part in (derived, reference, where)
    )
    varied = any(isinstance(values, tuple | range | list) for values in ranges.values())
    wanted = samples if varied else min(samples, 1)
    drawn = filter(allowed, _cases(result, ranges, wanted * _DRAWS_PER_CASE))
    cases = [case for _, case in zip(range(wanted), drawn, strict=False)]
    if not cases or len(cases) < wanted:
        raise CheckError(f"{result}: only {len(cases)} of {wanted} cases could be drawn")

    ours = _evaluate(result, "derived result", formula, cases)
    theirs = _evaluate(result, "reference", other, cases)
    if ours.shape != theirs.shape and 1 not in (ours.shape[1], theirs.shape[1]):
        raise CheckError(f"{result}: {ours.shape[1]} values against {theirs.shape[1]}")
    ours, theirs = np.broadcast_arrays(ours, theirs)
    separate = varied or isinstance(derived, tuple)  # a tuple's members may differ in unit
    size = np.maximum(np.abs(theirs), np.abs(theirs).mean(axis=0 if separate else None))
    if not size.all():
        raise CheckError(f"{result}: the reference is always zero; compare the two sides instead")
    differences = np.abs(ours - theirs) / size
    worst = np.unravel_index(differences.argmax(), differences.shape)
    if differences[worst] > rtol:
        raise CheckError(
            f"{result} disagrees with {against}: {ours[worst]:.12g} against {theirs[worst]:.12g} "
            f"at {cases[worst[0]]}; the relative difference {differences[worst]:.2g} "
            f"exceeds {rtol:g}"
        )
    largest = differences[worst]
    closeness = f"to a relative difference of {largest:.0e}" if largest else "to the last digit"
    extent = f" at {ours.size} points" if ours.size > 1 else ""
    _report(
        result,
        f"agrees with {against} {closeness}{f' in {wanted} random cases' if varied else extent}.",
    )


def vanishes(result: str, residual: Any, meaning: str) -> None:
    """Prove that `residual` is identically zero, and say in one line what that means.

    >>> x = sp.Symbol("x")
    >>> vanishes("demo", sp.sin(x).diff(x, 2) + sp.sin(x), "satisfies the equation")
    ✓ demo satisfies the equation: the residual simplifies to 0.
    """
    parts = list(residual) if isinstance(residual, tuple | list | sp.MatrixBase) else [residual]
    if not parts:
        raise CheckError(f"{result}: there is no residual to simplify")
    for part in parts:
        if (expanded := sp.expand(part)) != 0 and (left := sp.simplify(expanded)) != 0:
            raise CheckError(f"{result}: the residual does not vanish, but leaves {left}")
    _report(result, f"{meaning}: the residual simplifies to 0.")
