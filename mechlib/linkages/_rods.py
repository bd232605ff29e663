"""Positions, velocities and accelerations in a slider-crank and a beam engine (Poncelet II.60-70)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._angles import position
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, finite, non_negative, positive, require, result

__all__ = [
    "LinkageAcceleration",
    "LinkageMotion",
    "beam_engine",
    "inertia_torque",
    "slider_crank",
    "slider_crank_acceleration",
]


@dataclass(frozen=True)
class LinkageMotion:
    """Where an engine's parts are, and how far they move for each radian of the crank.

    The shaft is at the origin, y is up, and the crank turns clockwise from the top. Points and
    velocities hold (x, y) on their last axis. Multiply a velocity or a rate by the crank's speed
    to have it per second.
    """

    #: The piston's distance (m) from where it is when the crank is at the top.
    travel: Array
    #: Its travel per radian (m), negative on the return. A force along `travel` has this lever arm.
    arm: Array
    #: The crank pin (m), and its velocity (m/rad).
    pin: Array
    pin_velocity: Array
    #: The far end of the connecting rod (m), and its velocity (m/rad).
    rod_end: Array
    rod_end_velocity: Array
    #: The rod's anticlockwise turn per radian of the crank.
    rod_rate: Array
    #: The beam's anticlockwise tilt (rad), and its turn per radian; zero where there is no beam.
    beam_angle: Array
    beam_rate: Array


@dataclass(frozen=True)
class LinkageAcceleration:
    """The accelerations in a slider-crank, with the directions of `LinkageMotion`."""

    #: The piston's acceleration (m/s²) towards the shaft.
    piston: Array
    #: The rod's anticlockwise angular acceleration (rad/s²).
    rod: Array


def _pair(x: Array, y: Array) -> Array:
    return np.stack([x, y], axis=-1)


def _crank_and_rod(angle: ArrayLike, crank: ArrayLike, rod: ArrayLike) -> tuple[Array, ...]:
    crank, rod = positive("crank", crank, "it is a length"), finite("rod", rod)
    require(
        rod > crank, "rod", rod, "the shaft cannot turn unless the rod is longer than the crank"
    )
    return np.broadcast_arrays(position("angle", angle), crank, rod)


@elementwise()
def slider_crank(angle: ArrayLike, *, crank: ArrayLike, rod: ArrayLike) -> LinkageMotion:
    """Motion of a piston that slides on the vertical above the shaft (Poncelet II.61-65).

    `angle` (rad) is counted from the top, and `crank` and `rod` are lengths in m. The piston's
    `travel` is downwards.

    >>> motion = slider_crank(np.pi / 2, crank=0.3, rod=0.5)
    >>> print(f"{motion.travel:.2f} m, {motion.arm:.2f} m/rad")
    0.40 m, 0.30 m/rad
    """
    angle, crank, rod = _crank_and_rod(angle, crank, rod)
    x, y = crank * np.sin(angle), crank * np.cos(angle)
    rise = np.sqrt(rod**2 - x**2)
    arm, zero = x * (1 + y / rise), np.zeros_like(x)
    return LinkageMotion(
        travel=result(crank - y + x**2 / (rod + rise)),
        arm=result(arm),
        pin=_pair(x, y),
        pin_velocity=_pair(y, -x),
        rod_end=_pair(zero, y + rise),
        rod_end_velocity=_pair(zero, -arm),
        rod_rate=result(y / rise),
        beam_angle=result(zero),
        beam_rate=result(zero.copy()),
    )


@elementwise()
def slider_crank_acceleration(
    angle: ArrayLike,
    *,
    crank: ArrayLike,
    rod: ArrayLike,
    speed: ArrayLike,
    acceleration: ArrayLike = 0.0,
) -> LinkageAcceleration:
    """Exact accelerations of the piston and rod of a `slider_crank` (our extension of II.61-65).

    The crank turns at `speed` (rad/s), which is growing at `acceleration` (rad/s²).

    >>> print(f"{slider_crank_acceleration(0, crank=0.05, rod=0.2, speed=100).piston:.0f} m/s²")
    625 m/s²
    """
    now = slider_crank(angle, crank=crank, rod=rod)
    square, gain = finite("speed", speed) ** 2, finite("acceleration", acceleration)
    x, y, rate = now.pin[..., 0], now.pin[..., 1], now.rod_rate
    rise = now.rod_end[..., 1] - y
    turning = x * (rate**2 - 1) / rise
    return LinkageAcceleration(
        piston=result(square * (y + x * turning + rise * rate**2) + gain * now.arm),
        rod=result(square * turning + gain * rate),
    )


@elementwise()
def inertia_torque(
    angle: ArrayLike,
    *,
    crank: ArrayLike,
    rod: ArrayLike,
    speed: ArrayLike,
    piston_mass: ArrayLike,
    rod_mass: ArrayLike = 0.0,
    rod_centre: ArrayLike | None = None,
    rod_inertia: ArrayLike | None = None,
) -> Array:
    """Torque (N·m) that the inertia of piston and rod adds to a `slider_crank`'s driving torque.

    The crank turns at a steady `speed` (rad/s); masses are in kg, and weight is left out. The rod's
    centre of mass is `rod_centre` (m) from the crank pin, and `rod_inertia` (kg·m²) is about that
    centre. Each defaults to a uniform bar's. This is our extension of Poncelet II.65.

    >>> print(f"{inertia_torque(np.pi / 2, crank=0.3, rod=0.5, speed=10, piston_mass=4):.1f}")
    27.0
    """
    angle, crank, rod = _crank_and_rod(angle, crank, rod)
    piston = non_negative("piston_mass", piston_mass, "it is a mass")
    mass = non_negative("rod_mass", rod_mass, "it is a mass")
    centre = rod / 2 if rod_centre is None else finite("rod_centre", rod_centre)
    require((centre >= 0) & (centre <= rod), "rod_centre", centre, "it must lie between the pins")
    own = mass * rod**2 / 12 if rod_inertia is None else rod_inertia
    own = non_negative("rod_inertia", own, "it is a moment of inertia")
    now = slider_crank(angle, crank=crank, rod=rod)
    rates = slider_crank_acceleration(angle, crank=crank, rod=rod, speed=speed)
    # The rod is a mass at each pin, and the moment of inertia that those two leave over.
    sliding, left_over = piston + mass * centre / rod, own - mass * centre * (rod - centre)
    return result(-sliding * rates.piston * now.arm - left_over * rates.rod * now.rod_rate)


@elementwise()
def beam_engine(
    angle: ArrayLike, *, crank: ArrayLike, rod: ArrayLike, beam: ArrayLike, link: ArrayLike
) -> LinkageMotion:
    """Motion of a piston that drives the crank through a rocking beam (Poncelet II.66-70).

    `angle` (rad) is counted from the top; the rest are lengths in m. `beam` is each of the beam's
    two equal arms. Its pivot is up and to the left, placed so that the rod is vertical at both
    dead centres and the beam tilts equally either way. The piston hangs from the far end by a
    `link`, on the vertical that halves that end's sideways sway. Its `travel` is upwards.

    >>> motion = beam_engine(np.pi, crank=0.5, rod=3.0, beam=2.0, link=1.0)
    >>> print(f"stroke {motion.travel:.2f} m, tilt {np.degrees(motion.beam_angle):.1f}°")
    stroke 1.00 m, tilt -14.5°
    """
    angle, crank, rod, beam, link = np.broadcast_arrays(
        *_crank_and_rod(angle, crank, rod), finite("beam", beam), finite("link", link)
    )
    require(beam > crank, "beam", beam, "an arm no longer than the crank cannot span the stroke")
    offset = np.sqrt(beam**2 - crank**2)
    sway = (beam - offset) / 2
    require(link > sway, "link", link, "it is too short to reach the piston as the beam sways")

    x, y = crank * np.sin(angle), crank * np.cos(angle)
    reach = np.hypot(x + offset, y - rod)  # from the pivot to the pin
    opening = np.arccos(np.clip((beam**2 + reach**2 - rod**2) / (2 * beam * reach), -1, 1))
    tilt = np.arctan2(y - rod, x + offset) + opening
    out, up = beam * np.cos(tilt), beam * np.sin(tilt)
    across, rise = out - offset - x, rod + up - y  # along the rod, from the pin

    # Neither the rod nor the link stretches, so each one's ends move equally along it.
    rate = (across * y - rise * x) / (rise * out - across * up)
    aside = offset + sway - out
    drop = np.sqrt(link**2 - aside**2)
    return LinkageMotion(
        travel=result(crank - up + np.sqrt(link**2 - sway**2) - drop),
        arm=result(-rate * (out - up * aside / drop)),
        pin=_pair(x, y),
        pin_velocity=_pair(y, -x),
        rod_end=_pair(out - offset, rod + up),
        rod_end_velocity=_pair(-rate * up, rate * out),
        rod_rate=result((across * (rate * out + x) + rise * (rate * up + y)) / rod**2),
        beam_angle=result(tilt),
        beam_rate=result(rate),
    )
