"""Convert the sources' units, and everyday ones, to and from SI.

A unit is written as it is printed: factors joined by `·`, `*` or a space, powers as
superscripts or with `^`, and `/` before each divisor, as in `kgf·m/s` or `W/(m·s)`.
`kg` is always a mass: the sources' kilogram of force is `kgf`. `horse` is the metric
horsepower of 75 kgf·m/s (Poncelet I.7).
"""

import re
from functools import cache

from numpy.typing import ArrayLike
from scipy import constants

from mechlib._inputs import Array, real, result

__all__ = ["GRAVITY", "from_si", "to_si"]

#: Standard gravity, m/s². Poncelet's own value, for Paris, is 9.8088 or 9.809.
GRAVITY: float = constants.g

_PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "": 1.0, "c": 1e-2, "m": 1e-3, "µ": 1e-6, "μ": 1e-6}
_METRIC = {"g": 1e-3, "gf": GRAVITY / 1e3, "Wh": 3600.0, "L": 1e-3} | dict.fromkeys(
    ["m", "s", "N", "J", "W", "Pa", "Hz", "rad"], 1.0
)
_SIZES: dict[str, float] = {
    **{p + name: f * size for p, f in _PREFIXES.items() for name, size in _METRIC.items()},
    **dict.fromkeys(["°", "deg", "degree", "degrees"], constants.degree),
    **dict.fromkeys(["turn", "turns", "rev"], 2 * constants.pi),
    "1": 1.0,
    "K": 1.0,
    "%": 0.01,
    "min": constants.minute,
    "h": constants.hour,
    "rpm": 2 * constants.pi / 60,
    "t": 1e3,
    "tf": 1e3 * GRAVITY,
    "horse": 75 * GRAVITY,
    "bar": constants.bar,
    "dyn": constants.dyn,
    "erg": constants.erg,
    "in": constants.inch,
    "ft": constants.foot,
    "lb": constants.pound,
    "lbf": constants.pound_force,
    "ozf": constants.pound_force / 16,
}
_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", "^")


@cache
def _size(unit: str) -> float:
    size = 1.0
    for position, group in enumerate(unit.split("/")):
        for factor in re.findall(r"[^·*\s()]+", group):
            parts = re.fullmatch(r"(1|[^\d-]+)(-?\d+)?", factor.translate(_POWERS))
            if parts is None or parts[1] not in _SIZES:
                raise ValueError(f"unit = {unit!r}: {factor!r} is not a unit that mechlib knows")
            size *= _SIZES[parts[1]] ** (int(parts[2] or 1) * (-1 if position else 1))
    return size


def to_si(value: ArrayLike, unit: str) -> Array:
    """Return `value`, given in `unit`, in SI units and radians.

    >>> print(f"{to_si(1, 'horse'):.1f} W, {to_si(12, 'kgf/mm²'):.3g} Pa")
    735.5 W, 1.18e+08 Pa
    """
    return result(real("value", value) * _size(unit))


def from_si(value: ArrayLike, unit: str) -> Array:
    """Return `value`, given in SI units and radians, in `unit`.

    >>> print(f"{from_si(6.2832, 'rpm'):.1f}")
    60.0
    """
    return result(real("value", value) / _size(unit))
