"""A blow between two parts of a machine, with friction in their supports (Poncelet IV.5-10)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mechlib._elementwise import elementwise
from mechlib._inputs import Array, finite, non_negative, positive, real, require, result

__all__ = ["Blow", "collide"]


@dataclass(frozen=True)
class Blow:
    """The two velocities after a blow (m/s), its `impulse` (N·s), and the energy lost (J).

    `crushed` is lost at the contact, `rubbed` in the striker's supports, and `struck_rubbed` in
    those of the other part.
    """

    velocity: Array
    struck_velocity: Array
    impulse: Array
    crushed: Array
    rubbed: Array
    struck_rubbed: Array

    @property
    def loss(self) -> Array:
        """All the kinetic energy (J) that the blow destroys."""
        return self.crushed + self.rubbed + self.struck_rubbed


@elementwise()
def collide(
    *,
    mass: ArrayLike,
    velocity: ArrayLike,
    struck_mass: ArrayLike,
    struck_velocity: ArrayLike = 0.0,
    restitution: ArrayLike = 0.0,
    drag: ArrayLike = 0.0,
    struck_drag: ArrayLike = 0.0,
) -> Blow:
    """One part overtakes and strikes another (Poncelet IV.7-10).

    Masses (kg) and velocities (m/s) are reckoned at the contact, along its normal: a turning
    part's mass is its inertia over its arm squared. Each part's supports resist with its `drag`
    times the contact force. The contact gives back `restitution` squared of the work that it
    took in. If the striker rebounds, its friction reverses. A `struck_mass` of `np.inf` is a
    wall, or any part whose velocity the blow cannot change.

    >>> blow = collide(mass=3.0, velocity=2.0, struck_mass=1.0)
    >>> print(f"{blow.struck_velocity:.1f} m/s, {blow.loss:.1f} J")
    1.5 m/s, 1.5 J
    >>> print(collide(mass=3.0, velocity=2.0, struck_mass=np.inf, restitution=0.5).velocity)
    -1.0
    """
    mass = positive("mass", mass, "a blow needs inertia")
    other = real("struck_mass", struck_mass)
    require(other > 0, "struck_mass", other, "it must be positive, because a blow needs inertia")
    velocity, ahead = finite("velocity", velocity), finite("struck_velocity", struck_velocity)
    require(velocity >= ahead, "velocity", velocity, "the striker never overtakes the other part")
    bounce = non_negative("restitution", restitution, "the parts cannot pass through each other")
    require(bounce <= 1, "restitution", bounce, "a contact cannot give back more than it took")
    drag = non_negative("drag", drag, "friction opposes sliding")
    require((drag < 1) | (other < np.inf), "drag", drag, "the striker jams against the wall")
    held = non_negative("struck_drag", struck_drag, "friction opposes sliding")
    require(held < 1, "struck_drag", held, "the part jams: friction grows as fast as the blow")
    require(
        (ahead >= 0) | (drag + held == 0),
        "struck_velocity",
        ahead,
        "with rough supports, the parts must not be moving towards each other",
    )

    # Changes of velocity per unit impulse. A rebounding striker may be held fast by its friction.
    slows, rebounds, gains = (1 + drag) / mass, np.maximum(1 - drag, 0) / mass, (1 - held) / other
    closing = velocity - ahead
    whole = (1 + bounce) * closing / (slows + gains)
    forward = np.where(drag > 0, np.minimum(whole, velocity / slows), whole)
    # The work still stored when the striker stops drives the parts apart at a different rate.
    parting = forward * (slows + gains) - closing
    stored = np.maximum((bounce * closing) ** 2 - parting**2, 0) / (slows + gains)
    final = np.sqrt(parting**2 + stored * (rebounds + gains))
    backward = np.where(forward < whole, (final - parting) / (rebounds + gains), 0)

    impulse = forward + backward
    return Blow(
        velocity=result(velocity - slows * forward - rebounds * backward),
        struck_velocity=result(ahead + gains * impulse),
        impulse=result(impulse),
        crushed=result((1 - bounce**2) * closing**2 / (2 * (slows + gains))),
        rubbed=result(
            drag * (forward * (velocity - slows * forward / 2) + rebounds * backward**2 / 2)
        ),
        struck_rubbed=result(held * impulse * (ahead + gains * impulse / 2)),
    )
