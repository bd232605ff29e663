"""Flyball governors in equilibrium (Poncelet II.17-28, Kretz's note to II.28, and later forms)."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from mechlib._angles import bounded
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, field, finite, non_negative, positive, require, result
from mechlib.units import GRAVITY

__all__ = ["CentrifugalGovernor", "HartnellGovernor", "PorterGovernor"]

_Moving: TypeAlias = Literal["out", "in"] | None
_FRICTION_SIGN = {"out": 1, "in": -1, None: 0}
_MARGIN = 1e-9  # rad: how near to the ends of its travel an arm is searched


def _friction(force: float, moving: _Moving) -> float:
    """The part of the sleeve's resistance that opposes the opening of the arms."""
    if not isinstance(moving, str | None) or moving not in _FRICTION_SIGN:
        raise ValueError(f"moving = {moving!r}: it must be 'out', 'in' or None")
    return _FRICTION_SIGN[moving] * force


@dataclass(frozen=True, kw_only=True)
class CentrifugalGovernor:
    """Two balls, each of `mass` (kg), on light arms that work a sleeve (Poncelet II.17-28).

    Each ball is `arm` (m) from its pivot. A `link` (m) joins the sleeve to a point `hinge` (m)
    from the pivot; by default it is as long as `hinge`, which makes a rhombus. The sleeve has
    `sleeve_mass` (kg), and resists either motion with a `force` (N). Crossed arms have their
    pivots, and the ends of their links, `offset` (m) beyond the axis. An `overhead` linkage
    stands above the pivot, so its sleeve falls as the balls rise. The part of the arm that carries
    the hinge leans `bend` (rad) further from the vertical than the part that carries the ball.

    Angles are those of the balls' arms from the downward vertical. `moving` says whether the
    balls are about to move "out" or "in" against the force; with None, the force is left out.

    >>> watt = CentrifugalGovernor(mass=10, arm=0.6, hinge=0.4, force=10)
    >>> print(*(f"{watt.speed(0.7, moving=way):.2f}" for way in ("in", None, "out")))
    4.46 4.62 4.78
    """

    mass: float
    arm: float
    hinge: float
    link: float | None = None
    sleeve_mass: float = 0.0
    force: float = 0.0
    offset: float = 0.0
    bend: float = 0.0
    overhead: bool = False

    def __post_init__(self) -> None:
        field(self, "mass", positive, "the balls do the governing")
        field(self, "arm", positive, "the balls must swing")
        field(self, "hinge", positive, "a link at the pivot would not move the sleeve")
        field(self, "sleeve_mass", non_negative, "no sleeve weighs less than nothing")
        field(self, "force", non_negative, "the sleeve's resistance opposes its motion")
        field(self, "offset", non_negative, "it is measured beyond the axis, away from the ball")
        field(self, "bend", non_negative, "the links would cross the axis at small angles")
        if self.link is not None:
            field(self, "link", positive, "it joins the arm to the sleeve")
            reason = "a link shorter than `hinge` cannot close the linkage at every angle"
            require(self.link >= self.hinge, "link", self.link, reason)
        require(self.offset < self.arm, "offset", self.offset, "the balls cannot clear the axis")
        lowest, highest = self._travel
        bounded(lowest < highest, "bend", self.bend, "it leaves the arms no room to swing")

    @property
    def _travel(self) -> tuple[float, float]:
        return float(np.arcsin(self.offset / self.arm)), np.pi / 2 - self.bend

    def _checked(self, angle: ArrayLike) -> Array:
        angle = finite("angle", angle)
        lowest, highest = self._travel
        require(angle > lowest, "angle", angle, "the balls have not cleared the axis")
        bounded(angle < highest, "angle", angle, "the hinges would reach the level of the pivot")
        return angle

    def _heights(self, angle: Array) -> tuple[Array, Array]:
        """The vertical extents of the arm as far as its hinge, and of the link."""
        upper = self.hinge * np.cos(angle + self.bend)
        return upper, np.sqrt((self.link or self.hinge) ** 2 - self.hinge**2 + upper**2)

    def _speed_squared(self, angle: Array, moving: _Moving) -> Array:
        upper, lower = self._heights(angle)
        gearing = self.hinge * np.sin(angle + self.bend) * (1 + upper / lower)
        weight = self.sleeve_mass * GRAVITY * (-1 if self.overhead else 1)
        sleeve = (weight + _friction(self.force, moving)) * gearing / (2 * self.mass)
        out, down = self.arm * np.sin(angle), self.arm * np.cos(angle)
        return result((GRAVITY * out + sleeve) / ((out - self.offset) * down))

    @elementwise()
    def sleeve_distance(self, angle: ArrayLike) -> Array:
        """Vertical distance (m) between the pivot and the sleeve."""
        upper, lower = self._heights(self._checked(angle))
        return result(upper + lower)

    @elementwise()
    def speed(self, angle: ArrayLike, *, moving: _Moving = None) -> Array:
        """The speed (rad/s) that balances the arms at `angle`, stably or not."""
        angle = self._checked(angle)
        squared = self._speed_squared(angle, moving)
        reason = "even at rest the balls' weight cannot move the sleeve, so they never come down"
        require(squared > 0, "angle", angle, reason)
        return result(np.sqrt(squared))

    @elementwise()
    def angle(self, speed: ArrayLike, *, moving: _Moving = None) -> Array:
        """The angle (rad) at which the arms balance stably at `speed` (rad/s)."""
        speed = non_negative("speed", speed, "only its size matters")

        def excess(angle: float, target: float = 0.0) -> float:
            return float(self._speed_squared(np.asarray(angle), moving)) - target

        lowest, highest = self._travel[0] + _MARGIN, self._travel[1] - _MARGIN
        # Below the angle that needs the least speed, any balance is unstable.
        slowest = minimize_scalar(excess, bounds=(lowest, highest), options={"xatol": _MARGIN})
        reason = "nothing stops the balls short of the top of their travel, so they never come down"
        require(speed**2 < excess(highest), "speed", speed, reason)
        least = np.sqrt(max(slowest.fun, 0))
        reason = f"the balls never rise, because it takes {least:.4g} rad/s to hold them up"
        require(speed**2 > slowest.fun, "speed", speed, reason)
        roots = [brentq(excess, slowest.x, highest, (w**2,), xtol=1e-14) for w in speed.flat]
        return result(np.reshape(roots, speed.shape))


def _speed_against(inward: Array, mass: float, radius: Array) -> Array:
    """The speed at which a ball needs just this controlling force."""
    require(inward > 0, "radius", radius, "even at rest nothing draws the balls in from there")
    return result(np.sqrt(inward / (mass * radius)))


@dataclass(frozen=True, kw_only=True)
class PorterGovernor:
    """Two balls of `mass` (kg), each at the joint of an `arm` and a `link` (m). Our extension.

    The arm's pivot is `pivot_radius` (m) from the axis, and the link's pin on the sleeve is
    `sleeve_radius` (m) from it; each is negative if it lies beyond the axis from its ball.
    `sleeve_mass`, `force` and `moving` are as in `CentrifugalGovernor`.

    >>> porter = PorterGovernor(mass=4, arm=0.4, link=0.4, sleeve_mass=35, pivot_radius=0.03)
    >>> print(f"{porter.speed(0.2):.2f} rad/s, {porter.sleeve_distance(0.2):.3f} m")
    15.74 rad/s, 0.708 m
    """

    mass: float
    arm: float
    link: float
    sleeve_mass: float = 0.0
    force: float = 0.0
    pivot_radius: float = 0.0
    sleeve_radius: float = 0.0

    def __post_init__(self) -> None:
        field(self, "mass", positive, "the balls do the governing")
        field(self, "arm", positive, "the balls must swing")
        field(self, "link", positive, "it joins the ball to the sleeve")
        field(self, "sleeve_mass", non_negative, "no sleeve weighs less than nothing")
        field(self, "force", non_negative, "the sleeve's resistance opposes its motion")
        field(self, "pivot_radius", finite)
        field(self, "sleeve_radius", finite)

    def _leanings(self, radius: ArrayLike) -> tuple[Array, Array, Array]:
        """The radius, and the angles of the arm and the link from the vertical."""
        radius = positive("radius", radius, "the balls must clear the axis")
        upper = (radius - self.pivot_radius) / self.arm
        lower = (radius - self.sleeve_radius) / self.link
        require(np.abs(upper) < 1, "radius", radius, "the arms cannot reach it")
        require(np.abs(lower) < 1, "radius", radius, "the links cannot reach it")
        return radius, np.arcsin(upper), np.arcsin(lower)

    @elementwise()
    def sleeve_distance(self, radius: ArrayLike) -> Array:
        """Depth (m) of the sleeve's pins below the pivots, with the balls at `radius` (m)."""
        _, upper, lower = self._leanings(radius)
        return result(self.arm * np.cos(upper) + self.link * np.cos(lower))

    @elementwise()
    def speed(self, radius: ArrayLike, *, moving: _Moving = None) -> Array:
        """The speed (rad/s) that balances the balls at `radius` (m), stably or not."""
        radius, upper, lower = self._leanings(radius)
        half = (self.sleeve_mass * GRAVITY + _friction(self.force, moving)) / 2
        inward = (self.mass * GRAVITY + half) * np.tan(upper) + half * np.tan(lower)
        return _speed_against(inward, self.mass, radius)


@dataclass(frozen=True, kw_only=True)
class HartnellGovernor:
    """Two balls of `mass` (kg) on bell cranks that lift a sleeve against a spring. Our extension.

    Each crank is pivoted `pivot_radius` (m) from the axis. Its `ball_arm` (m) stands at right
    angles to its `sleeve_arm` (m). The spring has `stiffness` (N/m), and pushes with `preload` (N)
    when the ball arms are upright. Without `obliquity`, the moment of a ball's weight is left out,
    as it often is by hand. `sleeve_mass`, `force` and `moving` are as in `CentrifugalGovernor`.

    >>> sizes = dict(mass=1.5, ball_arm=0.12, sleeve_arm=0.08, pivot_radius=0.12)
    >>> print(f"{HartnellGovernor(**sizes, stiffness=16e3, preload=972).speed(0.12):.2f}")
    42.43
    """

    mass: float
    ball_arm: float
    sleeve_arm: float
    pivot_radius: float
    stiffness: float
    preload: float
    sleeve_mass: float = 0.0
    force: float = 0.0
    obliquity: bool = True

    def __post_init__(self) -> None:
        field(self, "mass", positive, "the balls do the governing")
        field(self, "ball_arm", positive, "the balls must swing")
        field(self, "sleeve_arm", positive, "a roller at the pivot would not move the sleeve")
        field(self, "pivot_radius", positive, "the balls must clear the axis")
        field(self, "stiffness", non_negative, "a spring resists being compressed")
        field(self, "preload", non_negative, "the spring can only push")
        field(self, "sleeve_mass", non_negative, "no sleeve weighs less than nothing")
        field(self, "force", non_negative, "the sleeve's resistance opposes its motion")

    @elementwise()
    def speed(self, radius: ArrayLike, *, moving: _Moving = None) -> Array:
        """The speed (rad/s) that balances the balls at `radius` (m), stably or not."""
        radius = positive("radius", radius, "the balls must clear the axis")
        sine = (radius - self.pivot_radius) / self.ball_arm
        require(np.abs(sine) < 1, "radius", radius, "the ball arms cannot reach it")
        spring = self.preload + self.stiffness * self.sleeve_arm * sine
        require(spring >= 0, "radius", radius, "the sleeve would have left the spring")
        load = spring + self.sleeve_mass * GRAVITY + _friction(self.force, moving)
        toppling = self.mass * GRAVITY * np.tan(np.arcsin(sine)) if self.obliquity else 0
        inward = load * self.sleeve_arm / (2 * self.ball_arm) - toppling
        return _speed_against(inward, self.mass, radius)
