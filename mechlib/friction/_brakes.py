"""Block and band brakes worked by a lever: today's forms of the brakes of Poncelet II.2-3."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._angles import bounded
from mechlib._elementwise import elementwise
from mechlib._inputs import Array, field, finite, non_negative, positive, require, result

__all__ = ["BandBrake", "BlockBrake"]


@dataclass(frozen=True, kw_only=True)
class _LeverBrake(ABC):
    radius: float
    friction: float
    lever: float

    def __post_init__(self) -> None:
        field(self, "radius", positive, "the friction needs a lever arm")
        field(self, "friction", positive, "a smooth brake gives no torque")
        field(self, "lever", positive, "the applied force needs a lever arm")

    @abstractmethod
    def _arm(self, reverse: bool) -> float:
        """The moment that the lever needs for each newton of friction on the drum."""

    @property
    def self_locking(self) -> bool:
        """Whether friction alone holds the brake on while the drum turns forwards."""
        return self._arm(False) <= 0

    @elementwise()
    def force(self, torque: ArrayLike, *, reverse: bool = False) -> Array:
        """Force (N) on the lever for a `torque` (N·m); negative if it must be held off."""
        torque = non_negative("torque", torque, "use reverse=True for the other way round")
        return result(torque / self.radius * self._arm(reverse) / self.lever)

    @elementwise()
    def torque(self, force: ArrayLike, *, reverse: bool = False) -> Array:
        """Torque (N·m) on the slipping drum, for a `force` (N) on the lever."""
        force = non_negative("force", force, "it would lift the brake off")
        arm = self._arm(reverse)
        require(arm > 0, "friction", self.friction, "the brake self-locks, whatever the force")
        return result(force * self.lever * self.radius / arm)


@dataclass(frozen=True, kw_only=True)
class BlockBrake(_LeverBrake):
    """A short block, fixed to a lever, that rubs a drum of the given `radius` (m).

    The arms (m) about the lever's pivot are `lever` for the applied force, `normal_arm` for the
    normal force, and `friction_arm`, which is positive if forward turning helps to apply it.

    >>> brake = BlockBrake(radius=0.15, friction=0.4, lever=0.8, normal_arm=0.2, friction_arm=0.2)
    >>> print(f"{brake.torque(100):.1f} N·m, {brake.torque(100, reverse=True):.1f} in reverse")
    40.0 N·m, 17.1 in reverse
    """

    normal_arm: float
    friction_arm: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        field(self, "normal_arm", positive, "the lever must move the block towards the drum")
        field(self, "friction_arm", finite)

    def _arm(self, reverse: bool) -> float:
        return self.normal_arm / self.friction + self.friction_arm * (1 if reverse else -1)


@dataclass(frozen=True, kw_only=True)
class BandBrake(_LeverBrake):
    """A limp band that touches a drum of the given `radius` (m) over the angle `wrap` (rad).

    The arms (m) about the lever's pivot are `lever` for the applied force, and `slack_arm` and
    `tight_arm` for the band's ends, named as for forward turning. `tight_arm` is zero in a simple
    brake, positive in a differential one, and negative if both ends pull against the force.

    >>> brake = BandBrake(radius=0.15, friction=0.3, lever=0.6, wrap=np.pi, slack_arm=0.3)
    >>> print(f"{brake.torque(100):.1f} N·m, {brake.torque(100, reverse=True):.1f} in reverse")
    47.0 N·m, 18.3 in reverse
    """

    wrap: float
    slack_arm: float
    tight_arm: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        field(self, "wrap", positive, "the band must touch the drum")
        bounded(self.wrap <= 8 * np.pi, "wrap", self.wrap, "that is over four turns of band")
        field(self, "slack_arm", finite)
        field(self, "tight_arm", finite)
        reason = "it must exceed tight_arm, or the lever would not tighten the band"
        require(self.slack_arm > self.tight_arm, "slack_arm", self.slack_arm, reason)

    def _arm(self, reverse: bool) -> float:
        tight = float(-1 / np.expm1(-self.friction * self.wrap))  # for each newton of friction
        against, helping = (tight, tight - 1) if reverse else (tight - 1, tight)
        return against * self.slack_arm - helping * self.tight_arm
