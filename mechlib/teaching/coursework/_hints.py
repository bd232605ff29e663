"""The checks that students see. They hold no answer, and raise nothing at a wrong one."""

import hashlib
import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from mechlib.teaching.coursework._values import Allowed, Unusable, chosen, number, value_at

_STEP = 0.002  # the relative width of the band of values that share a fingerprint
_RPM, _DEGREES, _KGF = 30 / math.pi, 180 / math.pi, 9.80665
_FACTORS = {
    2.0: "a factor of 2. Kinetic energy is half the force vive mv², and a radius half a diameter",
    _RPM: "the factor between rpm and rad/s",
    _RPM**2: "the square of the factor between rpm and rad/s",
    _DEGREES: "the factor between degrees and radians",
    _KGF: "a factor of g. Forces are in newtons and not kgf, and masses in kg",
    2 * math.pi: "a factor of 2π, as between turns and radians",
    1000.0: "a factor of 1000. Use metres, kilograms and newtons",
}
_MISREAD = {"rad/s": ("rpm", _RPM), "rad": ("degrees", _DEGREES), "N": ("kgf", 1 / _KGF)}


def _digest(value: float, shift: int = 0) -> str:
    band = f"{value > 0}{round(math.log(abs(value)) / _STEP) + shift}" if value else "zero"
    return hashlib.sha256(band.encode()).hexdigest()[:10]


def _agrees(value: float, expected: str) -> bool:
    return math.isfinite(value) and any(_digest(value, n) == expected for n in (-1, 0, 1))


def fingerprint(answer: Any, case: Mapping[str, float]) -> str:
    """A digest of the model answer's value in one trial case, for an author to give `self_check`.

    A search could recover that one value, to three figures, but not the formula.

    >>> fingerprint(lambda m, v: m * v**2 / 2, {"m": 2, "v": 3}) == fingerprint(9, {})
    True
    """
    return _digest(value_at(answer, case))


def _slips(
    answer: Any, value: float, case: Mapping[str, float], units: Mapping[str, str]
) -> Iterator[tuple[float, str]]:
    """What the value would have been without each of the usual slips."""
    for name, unit in units.items():
        other, factor = _MISREAD[unit]
        with suppress(Unusable):
            hint = f"It seems to read {name} in {other}, but {name} is given in {unit}."
            yield value_at(answer, {**case, name: case[name] * factor}), hint
    yield -value, "The size is right, but look at the sign."
    for factor, cause in _FACTORS.items():
        for corrected in (value * factor, value / factor):
            yield corrected, f"It is out by {cause}."


def self_check(
    answer: Any,
    expected: str,
    case: Mapping[str, float],
    *,
    units: Mapping[str, str] | None = None,
) -> None:
    """Say whether an answer is right in one trial case, and if not, whether a usual slip is why.

    `expected` is the model answer's `fingerprint`, and `case` gives the symbols or arguments by
    name. `units` names those in "rad/s", "rad" or "N", which students misread as rpm, degrees
    or kgf.

    >>> self_check(lambda m, v: m * v**2, fingerprint(9, {}), {"m": 2, "v": 3})  # doctest: +ELLIPSIS
    Not yet. It is out by a factor of 2. Kinetic energy is half the force vive mv², ...
    """
    for name, unit in (units or {}).items():
        if name not in case or unit not in _MISREAD:
            raise ValueError(f"units: {name}={unit!r} must name an input in {', '.join(_MISREAD)}")
    try:
        value = value_at(answer, case)
    except Unusable as reason:
        print(f"Nothing to check: {reason}.")
        return
    if _agrees(value, expected):
        print("Right in this trial case. The marking tries others.")
        return
    hints = (hint for v, hint in _slips(answer, value, case, units or {}) if _agrees(v, expected))
    print("Not yet.", next(hints, "It is none of the usual slips: try a limiting case by hand."))


def check_design(**choices: tuple[Any, Allowed]) -> None:
    """Say whether each choice, given as `name=(value, allowed)`, is among the allowed values.

    >>> check_design(radius=(40, (0.01, 0.1)))
    radius: it must lie between 0.01 and 0.1, in SI units. Is it in mm, rpm, degrees or kgf?
    """
    faults = []
    for name, (value, allowed) in choices.items():
        hint = ""
        try:
            number(value)
            hint = "" if isinstance(allowed, range) else " Is it in mm, rpm, degrees or kgf?"
            chosen(value, allowed)
        except Unusable as reason:
            faults.append(f"{name}: {reason}.{hint}")
    print("\n".join(faults) or "These values are allowed. Test them against each requirement.")
