"""The groove of a fusee, as the envelope of its cord."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from mechlib._inputs import Array, field, non_negative, positive, require, result
from mechlib.fusee._springs import LinearSpring


@dataclass(frozen=True, kw_only=True)
class Fusee:
    """A fusee that delivers a constant `torque` (N·m) as its spring runs down (Tiercy 3).

    `setup` (rad) is how far the `spring` is still wound when the cord has all left the fusee.
    `barrel_radius` and `centre_distance` are in m, and `friction` (N·m) is the mean friction
    moment at the fusee's axis. Each method takes the angle (rad) wound on, from the big end.

    A set-up too small for any groove to exist is refused. A groove can exist and still be too
    large to pass the barrel: see `clearance`.

    >>> fusee = Fusee(torque=1.0, spring=LinearSpring(stiffness=0.1), setup=4.0,
    ...               barrel_radius=0.02, centre_distance=0.05)
    >>> print(f"{fusee.lever_arm(1.0):.5f} {fusee.radius(1.0):.5f} {fusee.least_setup:.3f}")
    0.03333 0.03525 3.765
    """

    torque: float
    spring: LinearSpring
    setup: float
    barrel_radius: float
    centre_distance: float
    friction: float = 0.0

    def __post_init__(self) -> None:
        field(self, "torque", positive, "a cord can only pull")
        field(self, "setup", non_negative, "it is counted from the slack spring")
        field(self, "barrel_radius", positive, "it is a length")
        field(self, "centre_distance", positive, "it is a length")
        field(self, "friction", non_negative, "friction can only take energy away")
        require(
            self.centre_distance > self.barrel_radius,
            "centre_distance",
            self.centre_distance,
            f"the fusee's axis must lie outside the barrel, of radius {self.barrel_radius:g} m",
        )
        least = self.least_setup
        require(
            self.setup > least,
            "setup",
            self.setup,
            "the spring is so slack that no groove can give the cord the lever arm it needs; "
            f"this fusee needs a set-up of more than {least:.6g} rad "
            f"({least / (2 * np.pi):.4g} turns)",
        )

    @property
    def least_setup(self) -> float:
        """The set-up (rad) at which the big end of the groove runs off to infinity."""

        def margin(wound: float) -> float:
            arm, slope = self._arm_and_slope(np.asarray(wound))
            return float(self.centre_distance**2 - (arm - self.barrel_radius) ** 2 - slope**2)

        high = 1.0
        while margin(high) <= 0:
            high *= 2
        while margin(high / 2) > 0:
            high /= 2
        return float(brentq(margin, high / 2, high, xtol=1e-14 * high))

    @property
    def clearance(self) -> float:
        """Gap (m) between the big end and the barrel; negative if they would collide."""
        return self.centre_distance - self.barrel_radius - float(self.radius(0.0))

    def barrel_angle(self, angle: ArrayLike) -> Array:
        """How far (rad) the spring is wound from slack."""
        angle = non_negative("angle", angle, "the groove starts at the big end, at angle 0")
        work = (self.torque + self.friction) * angle
        return self.spring.angle(self.spring.energy(self.setup) + work)

    def lever_arm(self, angle: ArrayLike) -> Array:
        """Distance (m) from the fusee's axis to the straight part of the cord."""
        return self._arm_and_slope(self.barrel_angle(angle))[0]

    def radius(self, angle: ArrayLike) -> Array:
        """Distance (m) from the fusee's axis to the point where the cord leaves the groove."""
        return result(np.hypot(*self.groove(angle)))

    def free_cord(self, angle: ArrayLike) -> Array:
        """Length (m) of the straight cord between the barrel and the groove."""
        _, span, overhang = self._cord(angle)
        return result(span + overhang)

    def groove(self, angle: ArrayLike) -> Array:
        """Plan of the groove (m): x and y, stacked along the first axis.

        The axes turn with the fusee. At angle 0 the barrel lies on the positive x axis and the
        cord passes above both centres; winding turns the fusee anticlockwise.
        """
        arm, span, overhang = self._cord(angle)
        normal = np.arctan2(span, arm - self.barrel_radius) - np.asarray(angle, dtype=float)
        point = (arm + 1j * overhang) * np.exp(1j * normal)
        return np.stack([point.real, point.imag])

    def _arm_and_slope(self, wound: Array) -> tuple[Array, Array]:
        """The lever arm, and its rate of change with the fusee's angle."""
        moment = self.spring.torque(wound)
        ratio = (self.torque + self.friction) / moment
        arm = self.barrel_radius * ratio
        return result(arm), result(-arm * ratio * self.spring.slope(wound) / moment)

    def _cord(self, angle: ArrayLike) -> tuple[Array, Array, Array]:
        """The lever arm, then the cord from its foot to the barrel and to the groove."""
        arm, slope = self._arm_and_slope(self.barrel_angle(angle))
        span = np.sqrt(self.centre_distance**2 - (arm - self.barrel_radius) ** 2)
        return arm, span, -slope * span / (span + slope)
