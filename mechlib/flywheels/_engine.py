"""An engine whose piston, rod and beam have weight and inertia (Poncelet II.95-105)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize_scalar

from mechlib._angles import position
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, field, finite, non_negative, positive, require, result, single
from mechlib.flywheels._sizing import required_inertia
from mechlib.linkages import LinkageMotion, beam_engine, slider_crank
from mechlib.units import GRAVITY

__all__ = ["PistonEngine"]


def _least(value: Callable[[Array], Array]) -> float:
    """The least value in a turn: found on a grid, and then refined."""
    grid, step = np.linspace(0, 2 * np.pi, 1440, endpoint=False, retstep=True)
    near = grid[value(grid).argmin()]
    best = minimize_scalar(value, bounds=(near - step, near + step), options={"xatol": 1e-9})
    return float(min(best.fun, value(near)))


@dataclass(frozen=True, kw_only=True)
class PistonEngine:
    """A vertical engine driving the constant torque that takes all its work (Poncelet II.95).

    Lengths are in m, masses in kg and inertias in kg·m²; angles (rad) run from the top. The
    constant `force` (N) drives the piston through the first half turn, and through the second too
    if `double_acting`. The rod's centre of mass is `rod_centre` from the crank pin, and
    `rod_inertia` is about that point; each defaults to a uniform bar's. `crank_mass` is the shaft's
    unbalance, as a mass at the pin, negative for a counterweight; only its weight counts, for its
    inertia is part of the wheel's.
    Give `beam` and `link` for the layout of `mechlib.linkages.beam_engine`, with a balanced beam
    (II.103). A `gravity` (m/s²) of zero leaves out the weights and keeps the inertia.

    >>> engine = PistonEngine(crank=0.4, rod=2.0, force=20e3, piston_mass=200, rod_mass=150)
    >>> print(f"{engine.reduced_inertia(0.0):.0f} to {engine.reduced_inertia(np.pi / 2):.0f}")
    8 to 56
    """

    crank: float
    rod: float
    force: float
    double_acting: bool = True
    piston_mass: float = 0.0
    rod_mass: float = 0.0
    rod_centre: float | None = None
    rod_inertia: float | None = None
    crank_mass: float = 0.0
    beam: float | None = None
    link: float | None = None
    beam_inertia: float = 0.0
    gravity: float = GRAVITY

    def __post_init__(self) -> None:
        for name in ("crank", "rod", "crank_mass"):
            field(self, name, finite)
        field(self, "force", non_negative, "it drives the piston")
        field(self, "gravity", non_negative, "it acts downwards")
        for name in ("piston_mass", "rod_mass", "beam_inertia"):
            field(self, name, non_negative, "no part has less than no mass")
        if self.rod_inertia is not None:
            field(self, "rod_inertia", non_negative, "no part has less than no mass")
        if (self.beam is None) != (self.link is None):
            raise ValueError(f"beam = {self.beam}, link = {self.link}: a beam engine needs both")
        if self.beam is None:
            require(not self.beam_inertia, "beam_inertia", self.beam_inertia, "there is no beam")
        else:
            field(self, "beam", finite)
            field(self, "link", finite)
        self._motion(0.0)  # refuses a linkage that cannot close
        if self.rod_centre is not None:
            field(self, "rod_centre", finite)
            between = 0 <= self.rod_centre <= self.rod
            require(between, "rod_centre", self.rod_centre, "it must lie between the pins")

    def _at_centre(self, at_pin: Array, at_end: Array) -> Array:
        """The motion of the rod's centre of mass, from those of its two ends."""
        share = 0.5 if self.rod_centre is None else self.rod_centre / self.rod
        return (1 - share) * at_pin + share * at_end

    def _motion(self, angle: ArrayLike) -> LinkageMotion:
        if self.beam is None or self.link is None:
            return slider_crank(angle, crank=self.crank, rod=self.rod)
        return beam_engine(angle, crank=self.crank, rod=self.rod, beam=self.beam, link=self.link)

    @elementwise()
    def reduced_inertia(self, angle: ArrayLike) -> Array:
        """The inertia (kg·m²) that piston, rod and beam add to the shaft's (II.96, II.103)."""
        now = self._motion(angle)
        centre = self._at_centre(now.pin_velocity, now.rod_end_velocity)
        turning = self.rod_mass * self.rod**2 / 12 if self.rod_inertia is None else self.rod_inertia
        return result(
            self.piston_mass * now.arm**2
            + self.rod_mass * np.sum(centre**2, axis=-1)
            + turning * now.rod_rate**2
            + self.beam_inertia * now.beam_rate**2
        )

    @elementwise()
    def surplus_work(self, angle: ArrayLike) -> Array:
        """The work (J) of the force and the weights since the top, less the load's (II.96-97)."""
        angle = position("angle", angle) % (2 * np.pi)
        now, top, stroke = self._motion(angle), self._motion(0.0), 2 * self.crank
        returned = (stroke - now.travel) * self.double_acting
        driven = np.where(angle <= np.pi, now.travel, stroke + returned)
        taken = stroke * (1 + self.double_acting) * angle / (2 * np.pi)
        pin_fall, end_fall = (top.pin - now.pin)[..., 1], (top.rod_end - now.rod_end)[..., 1]
        fallen = (
            self.crank_mass * pin_fall
            + self.rod_mass * self._at_centre(pin_fall, end_fall)
            + self.piston_mass * (now.travel if self.beam is None else -now.travel)
        )
        return result(self.force * (driven - taken) + self.gravity * fallen)

    @elementwise()
    def speed(self, angle: ArrayLike, *, inertia: float, start_speed: float) -> Array:
        """The shaft's speed (rad/s), given its `start_speed` at the top (II.96).

        `inertia` (kg·m²) is that of the wheel and all that turns with it. An engine that cannot
        complete a turn is refused, whatever `angle` is asked for.
        """
        wheel = single("inertia", non_negative("inertia", inertia, "a wheel has mass"))
        start = single("start_speed", positive("start_speed", start_speed, "the shaft is turning"))
        energy = (wheel + self.reduced_inertia(0.0)) * start**2 / 2
        require(
            energy + _least(self.surplus_work) > 0,
            "inertia",
            wheel,
            f"the engine stalls, for at start_speed = {start:g} it has too little energy to "
            "complete a turn",
        )
        doubled = 2 * (energy + self.surplus_work(angle))
        return result(np.sqrt(doubled / (wheel + self.reduced_inertia(angle))))

    def required_inertia(self, *, mean_speed: float, fluctuation: float) -> float:
        """The least inertia (kg·m²) of a wheel that holds the speed within a band (II.98).

        `mean_speed` (rad/s) is the middle of the band and `fluctuation` is (max - min) / mean.
        The result is zero if the moving parts are flywheel enough.
        """
        middle = single("mean_speed", finite("mean_speed", mean_speed))
        width = single("fluctuation", finite("fluctuation", fluctuation))
        per_joule = required_inertia(1.0, mean_speed=middle, fluctuation=width)

        def for_wheel(angle: Array, edge: int) -> Array:
            """The work left for the wheel if the parts move at one edge of the band."""
            speed = middle * (1 + edge * width / 2)
            return self.surplus_work(angle) - self.reduced_inertia(angle) * speed**2 / 2

        swing = -_least(lambda at: -for_wheel(at, 1)) - _least(lambda at: for_wheel(at, -1))
        return float(max(swing, 0.0) * per_joule)
