"""The universal joint, or Hooke's joint (Poncelet II.71-74)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._angles import bounded, position
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, finite, non_negative, result

__all__ = ["JointMotion", "double_joint", "joint_acceleration", "universal_joint"]


@dataclass(frozen=True)
class JointMotion:
    """What the output shaft of a universal joint is doing."""

    #: The angle (rad) that it has turned through, counting whole turns.
    angle: Array
    #: Its speed over the input's. Without friction this is also input torque over output torque.
    speed_ratio: Array


@elementwise()
def universal_joint(angle: ArrayLike, *, bend: ArrayLike) -> JointMotion:
    """Motion of the output shaft when the input has turned through `angle` (Poncelet II.72).

    `bend` (rad) is the angle by which the shafts miss being in line. Both shafts' angles (rad)
    are zero when the input's arm of the cross stands square to the plane of the shafts.

    >>> output = universal_joint(np.radians(45), bend=np.radians(60))
    >>> print(f"{np.degrees(output.angle):.2f}°, {output.speed_ratio:.2f}")
    26.57°, 0.80
    """
    return _through(position("angle", angle), _bend("bend", bend))


@elementwise()
def joint_acceleration(angle: ArrayLike, *, bend: ArrayLike, speed: ArrayLike) -> Array:
    """Acceleration (rad/s²) of a `universal_joint`'s output, at a steady input `speed` (rad/s).

    >>> print(f"{joint_acceleration(np.radians(45), bend=np.radians(60), speed=10):.1f}")
    96.0
    """
    angle, bend = position("angle", angle), _bend("bend", bend)
    output = finite("speed", speed) * _through(angle, bend).speed_ratio
    return result(output**2 * np.sin(bend) * np.tan(bend) * np.sin(2 * angle))


@elementwise()
def double_joint(
    angle: ArrayLike, *, bend: ArrayLike, second_bend: ArrayLike, phase: ArrayLike = 0.0
) -> JointMotion:
    """Motion of the last of three shafts that two `universal_joint`s connect.

    `phase` (rad) is how far the middle shaft's second fork has turned past the plane of the second
    bend, when its first fork lies in the plane of the first. The last shaft's angle is zero when
    its arm stands square to the plane of the second bend.

    >>> print(f"{double_joint(1.0, bend=0.5, second_bend=0.5).speed_ratio:.3f}")
    1.000
    """
    middle = universal_joint(angle, bend=bend)
    entering = middle.angle + position("phase", phase) - np.pi / 2
    last = _through(entering, _bend("second_bend", second_bend))
    return JointMotion(
        result(last.angle + np.pi / 2), result(middle.speed_ratio * last.speed_ratio)
    )


def _bend(name: str, bend: ArrayLike) -> Array:
    bend = non_negative(name, bend, "it is the size of the angle between the shafts")
    bounded(bend < np.pi / 2, name, bend, "the joint locks when the bend reaches a right angle")
    return bend


def _through(angle: Array, bend: Array) -> JointMotion:
    # The input's arm, seen along the output shaft; dividing out its own turn leaves the lead.
    seen = np.cos(angle) + 1j * np.cos(bend) * np.sin(angle)
    return JointMotion(
        angle=result(angle + np.angle(seen * np.exp(-1j * angle))),
        speed_ratio=result(np.cos(bend) / np.abs(seen) ** 2),
    )
