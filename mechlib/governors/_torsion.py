"""Two shafts joined by springs, whose twist may work the gate (Poncelet II.36-48)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from mechlib._elementwise import elementwise
from mechlib._inputs import (
    Array,
    field,
    finite,
    non_negative,
    positive,
    real,
    require,
    result,
    single,
)

__all__ = ["RegulatorMotion", "SpringDrum", "SpringRegulator"]


@dataclass(frozen=True, kw_only=True)
class SpringDrum:
    """A coupling of flat radial leaves, pushed at their tips (Poncelet II.39-41).

    Each has a `length`, `width` and `thickness` (m) and Young's `modulus` (Pa), and bends little.
    A `force` (N) is the total at all the tips.

    >>> drum = SpringDrum(leaves=32, length=0.5, width=0.2, thickness=0.005, modulus=200e9)
    >>> print(f"{drum.stiffness:.0f} N/m, {drum.stress(8e3) / 1e6:.0f} MPa")
    320000 N/m, 150 MPa
    """

    leaves: int
    length: float
    width: float
    thickness: float
    modulus: float

    def __post_init__(self) -> None:
        for name in ("leaves", "length", "width", "thickness", "modulus"):
            field(self, name, positive, "the drum drives through real leaves")
        require(self.leaves % 1 == 0, "leaves", self.leaves, "it must be a whole number")

    @property
    def stiffness(self) -> float:
        """The force over the deflection of the tips (N/m)."""
        return self.leaves * self.modulus * self.width * (self.thickness / self.length) ** 3 / 4

    @elementwise()
    def stress(self, force: ArrayLike) -> Array:
        """The bending stress (Pa) at the hub, where it is greatest."""
        each = non_negative("force", force, "the lugs can only push") / self.leaves
        return result(6 * each * self.length / (self.width * self.thickness**2))


@dataclass(frozen=True)
class RegulatorMotion:
    """The state of a `SpringRegulator`, measured at the tips of its leaves."""

    #: The force (N) that the leaves carry, and the motor's force (N).
    tension: Array
    force: Array
    #: The velocities (m/s) of the motor's side and of the load's.
    driving_velocity: Array
    driven_velocity: Array


@dataclass(frozen=True, kw_only=True)
class SpringRegulator:
    """A motor and its load, joined by leaf springs (Kretz's note to Poncelet II.46).

    Everything is referred to the tips of the leaves: each mass (kg) is a moment of inertia over
    the square of their radius, and `stiffness` is in N/m. The gate brings the motor's force
    towards the leaves' with the time constant `lag` (s), which is our extension. Zero is an
    instant gate, and infinity a gate left alone. Stops engage at a tension of `limit` (N).

    >>> drive = SpringRegulator(driving_mass=20e3, driven_mass=5e3, stiffness=4e5, lag=0.2)
    >>> later = drive.response(60.0, force=8e3, load=12e3, velocity=4.0)
    >>> print(f"{later.force:.0f} N, {later.driving_velocity:.2f} m/s")
    12000 N, 3.96 m/s
    """

    driving_mass: float
    driven_mass: float
    stiffness: float
    lag: float = np.inf
    limit: float = np.inf

    def __post_init__(self) -> None:
        field(self, "driving_mass", positive, "the motor's side has inertia")
        field(self, "driven_mass", positive, "the load's side has inertia")
        field(self, "stiffness", positive, "the leaves resist bending")
        field(self, "lag", real)
        field(self, "limit", real)
        require(self.lag >= 0, "lag", self.lag, "the gate cannot move before the leaves do")
        require(self.limit > 0, "limit", self.limit, "the leaves must be able to carry a force")

    @elementwise()
    def response(
        self,
        t: ArrayLike,
        *,
        force: float,
        load: float,
        velocity: float,
        tension: float | None = None,
        slip: float = 0.0,
    ) -> RegulatorMotion:
        """Simulate the motion against a constant `load` (N), to the times `t` (s).

        At t = 0 the motor gives `force` (N) and moves at `velocity` (m/s), which is faster than
        the load's side by `slip` (m/s). The leaves carry `tension` (N), by default equal to
        `force`. It is an error if they go slack, if they reach the stops, or if a shaft stalls.
        """
        times = non_negative("t", t, "the motion starts at t = 0")
        force, load = single("force", finite("force", force)), single("load", finite("load", load))
        velocity = single("velocity", positive("velocity", velocity, "the machine is running"))
        slip = single("slip", finite("slip", slip))
        require(slip < velocity, "slip", slip, "the load's side must be running forwards too")
        tension = force if tension is None else single("tension", finite("tension", tension))
        require(tension > 0, "tension", tension, "the lugs must be pressing on the leaves")
        require(tension < self.limit, "tension", tension, "the leaves are already on their stops")

        def rates(_: float, state: Array) -> list[float]:
            carried, motor, driving, driven = state
            loading = self.stiffness * (driving - driven)
            return [
                loading,
                (carried - motor) / self.lag if self.lag else loading,
                (motor - carried) / self.driving_mass,
                (carried - load) / self.driven_mass,
            ]

        def margins(state: Array) -> dict[str, float]:
            return {
                "the lugs leave the leaves": state[0],
                "the leaves reach their stops": self.limit - state[0],
                "the machine stalls": min(state[2:]),
            }

        def fails(_: float, state: Array) -> float:
            return min(margins(state).values())

        fails.terminal = True  # type: ignore[attr-defined]
        start = [tension, force if self.lag else tension, velocity, velocity - slip]
        span = (0.0, times.max(initial=0.0))
        run = solve_ivp(
            rates, span, start, "LSODA", events=fails, dense_output=True, rtol=1e-11, atol=1e-11
        )
        if run.status:
            left = margins(run.y[:, -1])
            cause = min(left, key=left.__getitem__) if run.success else run.message
            raise ValueError(f"load = {load:g}: {cause} at t = {run.t[-1]:.3g} s")
        states = run.sol(times.ravel()) if times.size else np.empty((4, 0))
        return RegulatorMotion(*(result(row.reshape(times.shape)) for row in states))
