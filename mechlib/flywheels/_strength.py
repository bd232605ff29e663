"""The stresses and forces in a spinning rim (Poncelet II.78-82)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._elementwise import elementwise
from mechlib._inputs import Array, field, finite, non_negative, positive, require, result

__all__ = ["Rim"]


def _half_angle(arms: ArrayLike) -> Array:
    count = finite("arms", arms)
    require(count == np.round(count), "arms", count, "it must be a whole number")
    require(count >= 3, "arms", count, "fewer than three cannot hold segments by pulling on them")
    return np.pi / count


@dataclass(frozen=True, kw_only=True)
class Rim:
    """A flywheel's rim of rectangular section and the given `density` (kg/m³).

    `radius` is its mean radius, `depth` its size along a radius and `width` along the shaft (m).
    Speeds are in rad/s, and may have either sign.

    >>> rim = Rim(radius=2.5, depth=0.2, width=0.2, density=7100)
    >>> print(f"{rim.mass:.0f} kg, {rim.hoop_stress(8) / 1e6:.2f} MPa")
    4461 kg, 2.84 MPa
    """

    radius: float
    depth: float
    width: float
    density: float

    def __post_init__(self) -> None:
        for name in ("radius", "depth", "width"):
            field(self, name, positive, "it is a size")
        field(self, "density", positive, "matter has mass")
        require(
            self.depth < 2 * self.radius,
            "depth",
            self.depth,
            f"a rim of mean radius {self.radius:g} m would have no hole left",
        )

    @property
    def mass(self) -> float:
        """Mass (kg), without the arms."""
        return 2 * math.pi * self.radius * self.depth * self.width * self.density

    @property
    def inertia(self) -> float:
        """Moment of inertia (kg·m²) about the shaft, without the arms (II.150)."""
        return self.mass * (self.radius**2 + self.depth**2 / 4)

    @elementwise()
    def hoop_stress(self, speed: ArrayLike) -> Array:
        """Tension (Pa) round a thin rim in one piece, with no help from its arms (II.80)."""
        return result(self.density * (finite("speed", speed) * self.radius) ** 2)

    @elementwise()
    def speed_limit(self, stress: ArrayLike) -> Array:
        """The speed at which `hoop_stress` reaches an allowed `stress` (Pa) (II.80).

        Arms, joints and flaws all make a real wheel fail sooner.
        """
        stress = non_negative("stress", stress, "spinning puts a rim in tension")
        return result(np.sqrt(stress / self.density) / self.radius)

    @elementwise()
    def peak_stress(self, speed: ArrayLike, *, poisson: ArrayLike) -> Array:
        """Hoop stress (Pa) at the inner edge of a rim of any depth, where it is greatest.

        This is the plane-stress solution for Poisson's ratio `poisson`, and is not Poncelet's.
        """
        speed, poisson = finite("speed", speed), finite("poisson", poisson)
        stable = (poisson > -1) & (poisson <= 0.5)
        require(stable, "poisson", poisson, "an elastic solid has a ratio above -1 and up to 0.5")
        inner, outer = self.radius - self.depth / 2, self.radius + self.depth / 2
        square = ((3 + poisson) * outer**2 + (1 - poisson) * inner**2) / 4
        return result(self.density * speed**2 * square)

    @elementwise()
    def arm_pull(self, speed: ArrayLike, *, arms: ArrayLike) -> Array:
        """Pull (N) on each of the `arms` of a thin rim in loose segments, jointed at them (II.81).

        Weight is left out: Poncelet adds that of one segment for the lowest arm.
        """
        tension = self.hoop_stress(speed) * self.depth * self.width
        return result(2 * tension * np.tan(_half_angle(arms)))

    @elementwise()
    def bending_stress(self, speed: ArrayLike, *, arms: ArrayLike) -> Array:
        """Bending stress (Pa) midway along those segments, which II.82 leaves to the reader."""
        bulge = self.radius * (1 / np.cos(_half_angle(arms)) - 1)
        return result(6 * self.hoop_stress(speed) * bulge / self.depth)

    @elementwise()
    def arm_moment(self, torque: ArrayLike, *, arms: ArrayLike, hub_radius: ArrayLike) -> Array:
        """Bending moment (N·m) where each of the `arms` leaves a hub of `hub_radius` (m).

        They share a `torque` (N·m) between hub and rim (II.79). Each is taken as a cantilever,
        pinned at the rim's mean radius; a rigid joint there would lessen the moment a little.

        >>> rim = Rim(radius=2.5, depth=0.2, width=0.2, density=7100)
        >>> print(f"{rim.arm_moment(60e3, arms=6, hub_radius=0.5):.0f}")
        8000
        """
        count, hub = finite("arms", arms), non_negative("hub_radius", hub_radius, "it is a size")
        require((count >= 1) & (count % 1 == 0), "arms", count, "give a whole number, 1 or more")
        require(hub < self.radius - self.depth / 2, "hub_radius", hub, "it must fit inside the rim")
        return result(finite("torque", torque) / count * (1 - hub / self.radius))
