"""Tensions in a block and tackle, and in a driving belt (Poncelet III.61-69)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from mechlib._angles import bounded
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, non_negative, positive, require, result, single
from mechlib.friction._bearings import journal_torque
from mechlib.friction._ropes import Rope, capstan_ratio, checked_rope

__all__ = ["BeltTensions", "belt_power", "belt_tensions", "tackle_tensions"]

_OPPOSES = "friction opposes sliding"


def _size(name: str, value: float) -> float:
    return single(name, positive(name, value, "it is a size"))


def _amount(name: str, value: float, reason: str) -> float:
    return single(name, non_negative(name, value, reason))


def tackle_tensions(
    load: float,
    *,
    strands: int,
    radius: ArrayLike,
    journal_radius: float = 0.0,
    journal_friction: float = 0.0,
    rope: Rope | None = None,
    lowering: bool = False,
) -> Array:
    """Tensions (N) along a tackle, from the tied end to the hand (Poncelet III.65-67).

    `strands` parallel strands carry `load` (N), and one more comes off the fixed block to the
    hand, so the last tension is the pull. `radius` (m) is measured to the middle of the rope: one
    value, or one for each sheave from the tied end. `journal_radius` (m) is that of a sheave's
    eye. With no `rope`, bending costs nothing.

    >>> pull = tackle_tensions(800.0, strands=4, radius=0.06, journal_radius=0.01,
    ...                        journal_friction=0.15)[-1]
    >>> print(f"{pull:.0f}")
    226
    """
    load = _amount("load", load, "it is a weight")
    count = single("strands", positive("strands", strands, "something must carry the load"))
    require(count % 1 == 0, "strands", count, "it must be a whole number")
    radii = positive("radius", radius, "it is a size")
    if radii.shape not in ((), (count,)):
        raise ValueError(f"radius has shape {radii.shape}: give one value, or one for each sheave")
    journal = _amount("journal_radius", journal_radius, "it is a size")
    rubbing = _amount("journal_friction", journal_friction, _OPPOSES)
    arm = float(journal_torque(1.0, radius=journal, friction=rubbing))
    rope = checked_rope(rope, "constant", "proportional")
    require(radii > journal, "radius", radii, "a sheave must be larger than its eye")

    # Each tension is fixed + share × the first. In lowering, the other strand winds on.
    fixed, share = [0.0], [1.0]
    for r in np.broadcast_to(radii, int(count)):
        on, off, toll = r + arm + rope.proportional / 2, r - arm, rope.constant / 2
        if lowering:
            on, off, toll = off, on, -toll
        fixed.append((fixed[-1] * on + toll) / off)
        share.append(share[-1] * on / off)
    first = (load - sum(fixed[:-1])) / sum(share[:-1])
    tensions: Array = np.array(fixed) + first * np.array(share)
    require(tensions >= 0, "load", load, "it is too light to bend the rope, so a strand goes slack")
    return tensions


@dataclass(frozen=True)
class BeltTensions:
    """The tensions (N) in the `tight` and `slack` strands of a belt."""

    tight: float
    slack: float


def belt_tensions(
    torque: float,
    *,
    rest_tension: float,
    radius: float,
    driver_radius: float,
    centre_distance: float,
    friction: float,
    load: float = 0.0,
    journal_radius: float = 0.0,
    journal_friction: float = 0.0,
    rope: Rope | None = None,
) -> BeltTensions:
    """Tensions in an open belt that turns a shaft against `torque` (N·m) (Poncelet III.61-64).

    The driven drum has `radius`, and the driver lies level with it at `centre_distance` (m). The
    upper strand is the tight one. Both strands have `rest_tension` (N) when idle, and `friction`
    is the belt's on the drums. `load` (N) is the weight on the driven shaft's journals, whose
    whole reaction is found exactly. With no `rope`, bending costs nothing.

    >>> belt_tensions(50.0, rest_tension=400, radius=0.25, driver_radius=0.25,
    ...               centre_distance=3, friction=0.28).tight
    500.0
    """
    torque = _amount("torque", torque, "the driven shaft resists")
    rest = single("rest_tension", positive("rest_tension", rest_tension, "a loose belt slips"))
    radius, driver = _size("radius", radius), _size("driver_radius", driver_radius)
    distance = _size("centre_distance", centre_distance)
    load = _amount("load", load, "it is a weight")
    require(distance > radius + driver, "centre_distance", distance, "the drums would overlap")
    journal = _amount("journal_radius", journal_radius, "it is a size")
    rubbing = _amount("journal_friction", journal_friction, _OPPOSES)
    arm = float(journal_torque(1.0, radius=journal, friction=rubbing))
    belt = checked_rope(rope, "stiffness_moment")
    require(radius > journal, "radius", radius, "a drum must be larger than its journal")
    slope = np.arcsin((driver - radius) / distance)
    grip = capstan_ratio(
        friction=_amount("friction", friction, _OPPOSES), angle=np.pi - 2 * abs(slope)
    )

    def surplus(change: float) -> float:
        reaction = np.hypot(load - 2 * change * np.sin(slope), 2 * rest * np.cos(slope))
        resisting = torque + belt.stiffness_moment(rest - change) + arm * reaction
        return float(2 * change * radius - resisting)

    most = float(rest * (grip - 1) / (grip + 1))
    require(surplus(most) >= 0, "rest_tension", rest, "the belt slips before the shaft can turn")
    change = brentq(surplus, 0, most, xtol=1e-14 * rest)
    return BeltTensions(rest + change, rest - change)


@elementwise()
def belt_power(
    speed: ArrayLike,
    *,
    tight_tension: ArrayLike,
    friction: ArrayLike,
    angle: ArrayLike,
    mass_per_length: ArrayLike = 0.0,
    groove_angle: ArrayLike = np.pi,
) -> Array:
    """Power (W) at which a belt that runs at `speed` (m/s) slips (Poncelet III.63, extended).

    `tight_tension` (N) is the whole tension of the tight strand, of which `mass_per_length`
    (kg/m) times the square of the speed is centrifugal and gives no grip. `angle` (rad) is the
    smaller wrap. `groove_angle` (rad) is the whole angle between a V-belt's flanks, or π for a
    flat belt. The power is greatest when a third of the tension is centrifugal.

    >>> power = belt_power(20.0, tight_tension=400, friction=0.25, angle=2.9,
    ...                    mass_per_length=0.12, groove_angle=np.radians(38))
    >>> print(f"{power:.0f}")
    6281
    """
    speed = non_negative("speed", speed, "it is measured the way that the belt runs")
    tension = positive("tight_tension", tight_tension, "a loose belt slips")
    mass = non_negative("mass_per_length", mass_per_length, "it is a mass")
    wrap = non_negative("angle", angle, "it is the amount of wrap")
    bounded(wrap <= 2 * np.pi, "angle", wrap, "a belt wraps a pulley by less than a turn")
    groove = positive("groove_angle", groove_angle, "a belt would jam between parallel flanks")
    bounded(groove <= np.pi, "groove_angle", groove, "no groove is wider than a flat rim's π")
    wedged = non_negative("friction", friction, _OPPOSES) / np.sin(groove / 2)
    pressing = tension - mass * speed**2
    require(pressing >= -1e-12 * tension, "speed", speed, "the belt would lift off its pulleys")
    return result(-np.maximum(pressing, 0) * np.expm1(-wedged * wrap) * speed)
