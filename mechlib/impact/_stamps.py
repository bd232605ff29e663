"""A cam shaft, and the work that it spends on a stamp (Poncelet IV.11-24)."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import simpson

from mechlib._inputs import Array, field, finite, non_negative, part, positive, require, single
from mechlib.friction import guide_forces
from mechlib.impact._collisions import Blow, collide
from mechlib.units import GRAVITY

__all__ = ["CamShaft", "EnergyAccount", "Stamp"]

_OPPOSES = "friction opposes sliding"
_SAMPLES = 201


@dataclass(frozen=True, kw_only=True)
class EnergyAccount:
    """The work (J) `supplied` to a cam shaft for one stroke, and the six places where it goes.

    The tool gets `raised` as height and `thrown` as speed. The blow loses `crushed` at the
    contact. Friction takes the rest: in the tool's `supports` (guides or pivot), on the face of
    the `cam`, and in the shaft's `journals`. `blow` is the part of `supplied` that restores the
    shaft's speed after the blow.
    """

    supplied: float
    blow: float
    raised: float
    thrown: float
    crushed: float
    supports: float
    cam: float
    journals: float

    @property
    def efficiency(self) -> float:
        """The tool's energy over the work supplied."""
        return (self.raised + self.thrown) / self.supplied


@dataclass(frozen=True, kw_only=True)
class CamShaft:
    """A level shaft of `inertia` (kg·m²), with evenly spaced `cams` that strike at `radius` (m).

    Its journals carry a steady `load` (N), and `friction_arm` (m) is their radius times their
    coefficient of friction. The drive pushes downwards at `drive_radius` (m); the default is a
    pure torque. `cam_friction` is the coefficient on the cams' faces.

    >>> CamShaft(inertia=300, radius=0.4, cams=3, load=15e3, friction_arm=0.004).cams
    3
    """

    inertia: float
    radius: float
    cams: int
    load: float = 0.0
    friction_arm: float = 0.0
    drive_radius: float | None = None
    cam_friction: float = 0.0

    def __post_init__(self) -> None:
        field(self, "inertia", positive, "the shaft strikes with its inertia")
        field(self, "radius", positive, "the cams stand out from the axis")
        cams = single("cams", positive("cams", self.cams, "the shaft needs a cam"))
        require(cams % 1 == 0, "cams", cams, "it must be a whole number")
        object.__setattr__(self, "cams", int(cams))
        field(self, "load", non_negative, "it is a weight")
        field(self, "friction_arm", non_negative, _OPPOSES)
        field(self, "cam_friction", non_negative, _OPPOSES)
        if self.drive_radius is not None:
            field(self, "drive_radius", finite)
            require(
                self.drive_radius > self.friction_arm,
                "drive_radius",
                self.drive_radius,
                "the shaft jams, because the drive acts inside the friction circle",
            )

    def _strike(self, speed: float, mass: float, drag: float) -> Blow:
        """The dead blow on a tool at rest, for which the shaft's mean speed is `speed`."""

        def at(velocity: float) -> Blow:
            return collide(
                mass=self.inertia / self.radius**2,
                velocity=velocity,
                struck_mass=mass,
                drag=self.friction_arm / self.radius,
                struck_drag=drag,
            )

        return at(2 * speed * self.radius / (1 + float(at(1.0).velocity)))

    def _idle_angle(self, working: float) -> float:
        idle = 2 * np.pi / self.cams - working
        require(idle > 0, "cams", self.cams, "the next cam arrives before the lift is over")
        return idle

    def _drive(self, torque: Array, pressing: Array) -> tuple[Array, Array]:
        """The driving torque and the journals' friction torque, given what the cam meets."""
        arm, load = self.friction_arm, self.load + pressing
        reach = np.inf if self.drive_radius is None else self.drive_radius
        # The journals may bear downwards or upwards: the true case is the one that costs more.
        driving = np.maximum(
            (torque + arm * load) / (1 - arm / reach), (torque - arm * load) / (1 + arm / reach)
        )
        return driving, arm * np.abs(load + driving / reach)

    def _account(
        self,
        blow: Blow,
        mass: float,
        *,
        angle: Array,
        force: Array,
        sliding: Array,
        downwards: bool,
        raised: float,
        supports: float,
    ) -> EnergyAccount:
        """Add up a stroke, from the cam's `force` and its `sliding` (m/rad) at each `angle`."""
        rubbing = self.cam_friction * force * sliding
        driving, journals = self._drive(force * self.radius + rubbing, force * (-1) ** downwards)
        idling = self._idle_angle(angle[-1]) * float(self._drive(np.zeros(1), np.zeros(1))[0][0])
        shaft, after = self.inertia / self.radius**2, float(blow.velocity)
        drop = float(blow.impulse) * (1 + self.friction_arm / self.radius) / shaft
        restoring = shaft * drop * (after + drop / 2)
        return EnergyAccount(
            supplied=restoring + float(simpson(driving, x=angle)) + idling,
            blow=restoring,
            raised=raised,
            thrown=mass * after**2 / 2,
            crushed=float(blow.crushed),
            supports=float(blow.struck_rubbed) + supports,
            cam=float(simpson(rubbing, x=angle)),
            journals=float(blow.rubbed + simpson(journals, x=angle)) + idling,
        )


def running(shaft: CamShaft, speed: float) -> float:
    """Check a shaft and its speed, and return the speed."""
    part("shaft", shaft, CamShaft)
    return single("speed", positive("speed", speed, "the shaft must turn"))


@dataclass(frozen=True, kw_only=True)
class Stamp:
    """A stamp of `mass` (kg) that an involute cam raises through `lift` (Poncelet IV.11-24).

    Its guides are `length` apart, with the coefficient `friction`. The cam meets it level with
    the shaft, at `offset` from the stem's axis and `height` above the lower guide (all in m).

    >>> stamp = Stamp(mass=40, lift=0.35, offset=0.4, height=0.5, length=1.2, friction=0.15)
    >>> account = stamp.account(CamShaft(inertia=300, radius=0.4, cams=3), speed=1.5)
    >>> print(f"{account.supplied:.0f} J, {account.efficiency:.0%}")
    168 J, 86%
    """

    mass: float
    lift: float
    offset: float
    height: float
    length: float
    friction: float = 0.0

    def __post_init__(self) -> None:
        field(self, "mass", positive, "a stamp works by its weight")
        field(self, "lift", positive, "the cam must raise the stamp")
        field(self, "offset", non_negative, "it is a distance from the axis")
        field(self, "height", finite)
        field(self, "length", positive, "the guides stand apart")
        field(self, "friction", non_negative, _OPPOSES)

    def account(self, shaft: CamShaft, *, speed: float) -> EnergyAccount:
        """The work of one stroke: blow, lift, and idling until the next cam.

        `speed` (rad/s) is the mean of the shaft's speeds just before and just after the blow.
        The blow has no rebound, and inertia is ignored in the lift, so the shaft's speed should
        vary little: `fluctuation` says how much it does.
        """
        speed = running(shaft, speed)
        rise = np.linspace(0, self.lift, _SAMPLES)
        weight = self.mass * GRAVITY
        forces = guide_forces(
            weight,
            offset=self.offset,
            height=self.height + rise,
            length=self.length,
            friction=self.friction,
            cam_friction=shaft.cam_friction,
        )
        rubbing = self.friction * (np.abs(forces.upper) + np.abs(forces.lower))
        blow = shaft._strike(speed, self.mass, rubbing[0] / forces.force[0])
        thrown = speed * shaft.radius
        flight = (thrown + np.sqrt(thrown**2 + 2 * GRAVITY * self.lift)) / GRAVITY
        require(
            speed * flight <= shaft._idle_angle(self.lift / shaft.radius),
            "speed",
            speed,
            "the next cam arrives before the stamp has fallen",
        )
        return shaft._account(
            blow,
            self.mass,
            angle=rise / shaft.radius,
            force=forces.force,
            sliding=rise,
            downwards=False,
            raised=weight * self.lift,
            supports=float(simpson(rubbing, x=rise)),
        )

    def fluctuation(self, shaft: CamShaft, *, speed: float) -> float:
        """Estimate the range of the shaft's speed over its mean `speed`, under a steady drive.

        The blow is harder than `account` supposes by about this fraction. At 2 the shaft stalls,
        and that is refused. The lift is taken to slow the shaft, as it does in any usual mill.

        >>> stamp = Stamp(mass=40, lift=0.35, offset=0.4, height=0.5, length=1.2)
        >>> print(f"{stamp.fluctuation(CamShaft(inertia=320, radius=0.4, cams=3), speed=1):.2f}")
        0.26
        """
        speed = running(shaft, speed)
        # What only turns the shaft in its journals is spent as fast as it is supplied.
        work = self.account(replace(shaft, load=0, drive_radius=None), speed=speed).supplied
        idle = shaft._idle_angle(self.lift / shaft.radius) * shaft.cams / (2 * np.pi)
        found = idle * work / (shaft.inertia * speed**2)
        require(found < 2, "speed", speed, "the shaft stalls: it has too little energy for a lift")
        return found
