"""Involute gears in today's terms: their mesh, least teeth and forces (after Poncelet II.124-128).

The pressure angle defaults to the standard 20°, and the `addendum`, in modules, to 1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._angles import bounded
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, finite, non_negative, positive, real, require, result

__all__ = ["SpurMesh", "ToothForce", "least_teeth", "spur_mesh", "tooth_force", "virtual_teeth"]

_STANDARD = np.pi / 9


@dataclass(frozen=True)
class SpurMesh:
    """Two gears as they are mounted. Lengths are in m, and the `pressure_angle` in rad.

    `radius` and `mate_radius` are those of the circles that roll together. The path of contact
    is `approach` before the pitch point and `recess` after it. Their sum over the `base_pitch`
    is the `contact_ratio`, which must exceed 1 for steady running.
    """

    radius: Array
    mate_radius: Array
    pressure_angle: Array
    base_pitch: Array
    approach: Array
    recess: Array
    contact_ratio: Array


@dataclass(frozen=True)
class ToothForce:
    """The whole `normal` force between two gears, and its three components, all in N."""

    tangential: Array
    radial: Array
    axial: Array
    normal: Array


def _acute(name: str, value: ArrayLike, reason: str) -> Array:
    angle = non_negative(name, value, "it is the size of an angle")
    bounded(angle < np.pi / 2, name, angle, reason)
    return angle


def _pressure(value: ArrayLike) -> Array:
    angle = positive("pressure_angle", value, "the base circle lies inside the pitch circle")
    return _acute("pressure_angle", angle, "at a right angle the teeth pass no torque")


@elementwise()
def spur_mesh(
    *,
    teeth: ArrayLike,
    mate_teeth: ArrayLike,
    module: ArrayLike,
    pressure_angle: ArrayLike = _STANDARD,
    addendum: ArrayLike = 1.0,
    centre_distance: ArrayLike | None = None,
) -> SpurMesh:
    """The mesh of a driver with so many `teeth` and its mate (extends Poncelet II.124-125).

    `module` and `centre_distance` are in m; the second defaults to the sum of the pitch radii.
    The counts need not be whole, so that `virtual_teeth` will serve. Teeth that interfere are
    refused; teeth that come to a point are not noticed.

    >>> print(f"{spur_mesh(teeth=20, mate_teeth=50, module=0.004).contact_ratio:.3f}")
    1.656
    """
    teeth = positive("teeth", teeth, "a gear has teeth")
    mates = positive("mate_teeth", mate_teeth, "a gear has teeth")
    module = positive("module", module, "a tooth has some size")
    height = module * positive("addendum", addendum, "a tooth stands above its pitch circle")
    cosine, radii = np.cos(_pressure(pressure_angle)), (module * teeth / 2, module * mates / 2)
    nominal = radii[0] + radii[1]
    distance = nominal if centre_distance is None else finite("centre_distance", centre_distance)
    require(distance > nominal * (1 - 1e-9), "centre_distance", distance, "the teeth would jam")
    working = np.arccos(np.minimum(nominal / distance, 1) * cosine)
    between = distance * np.sin(working)
    ours, theirs = (np.sqrt((r + height) ** 2 - (r * cosine) ** 2) for r in radii)
    require(ours + theirs > between, "centre_distance", distance, "the involutes never touch")
    for name, count, reach in (("teeth", teeth, theirs), ("mate_teeth", mates, ours)):
        reason = "so few teeth interfere: the other gear's tips reach below their involutes"
        require(reach < between * (1 + 1e-9), name, count, reason)
    share, step = radii[0] / nominal, np.pi * module * cosine
    paths = theirs - (1 - share) * between, ours - share * between
    found = share * distance, (1 - share) * distance, working, step, *paths, sum(paths) / step
    return SpurMesh(*map(result, np.broadcast_arrays(*found)))


@elementwise()
def least_teeth(
    *, ratio: ArrayLike, pressure_angle: ArrayLike = _STANDARD, addendum: ArrayLike = 1.0
) -> Array:
    """The count at which a pinion just escapes interference: round it up (extends II.124).

    `ratio` is the wheel's count over the pinion's, and is infinite for a rack.

    >>> print(least_teeth(ratio=[1, 4, np.inf]).round(1))
    [12.3 15.4 17.1]
    """
    ratio = real("ratio", ratio)
    require(ratio >= 1, "ratio", ratio, "it is at least 1, since the pinion is the smaller gear")
    height = positive("addendum", addendum, "a tooth stands above its pitch circle")
    slope = (2 + 1 / ratio) * np.sin(_pressure(pressure_angle)) ** 2
    return result(2 * height * (1 + np.sqrt(1 + slope / ratio)) / slope)


@elementwise()
def virtual_teeth(teeth: ArrayLike, *, cone_angle: ArrayLike) -> Array:
    """The count of the spur gear whose tooth a bevel gear takes (Poncelet II.128).

    `cone_angle` (rad) is the half-angle of the pitch cone.

    >>> print(f"{virtual_teeth(20, cone_angle=np.pi / 3):.0f}")
    40
    """
    cone = _acute("cone_angle", cone_angle, "a flat gear takes the tooth of a rack")
    return result(positive("teeth", teeth, "a gear has teeth") / np.cos(cone))


@elementwise()
def tooth_force(
    torque: ArrayLike,
    *,
    radius: ArrayLike,
    pressure_angle: ArrayLike = _STANDARD,
    cone_angle: ArrayLike = 0.0,
) -> ToothForce:
    """The force on smooth, straight teeth that pass a `torque` (N·m) (extends Poncelet II.124).

    `radius` (m) is the pitch radius, at the middle of the face for a bevel gear, whose pitch cone
    has the half-angle `cone_angle` (rad). Whichever way the torque acts, the radial force is
    towards the axis, and the axial force away from the cone's apex.

    >>> print(f"{tooth_force(50, radius=0.04).radial:.0f} N")
    455 N
    """
    useful = finite("torque", torque) / positive("radius", radius, "a gear has some size")
    cone = non_negative("cone_angle", cone_angle, "it is the size of an angle")
    bounded(cone <= np.pi / 2, "cone_angle", cone, "beyond a right angle the gear is internal")
    apart = np.abs(useful) * np.tan(_pressure(pressure_angle))
    found = useful, apart * np.cos(cone), apart * np.sin(cone), np.hypot(useful, apart)
    return ToothForce(*map(result, np.broadcast_arrays(*found)))
