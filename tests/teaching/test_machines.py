"""The shared machines are whole at every setting, and show what their arguments say."""

import numpy as np
import pytest
import sympy as sp

from mechlib import linkages
from mechlib.fusee import Fusee, LinearSpring
from mechlib.teaching import Explorer, Slider, machines, solid
from mechlib.teaching.picture.model import undefined
from mechlib.teaching.picture.solids import camera

angle = sp.Symbol("angle", real=True)


def moving(parts):
    controls = [Slider(angle, "angle", 0, 8, 1, unit="turns")]
    return Explorer("A machine", solid.Scene(parts), controls=controls, description="A machine.")


def bodies(explorer, turns, origin):
    parts = explorer._model.frame([turns])["panels"][0]["parts"]
    seen = camera.surfaces(explorer._spec["panels"][0]["solid"], parts, {})
    return [body for body in seen if origin in body.piece["origin"]]


@pytest.mark.parametrize("name", machines.__all__)
def test_a_machine_moves_and_is_never_undefined(name):
    explorer = moving(getattr(machines, name)(angle))
    frames = [explorer._model.frame([turns]) for turns in (0, 0.3, 8)]
    assert [undefined(explorer._spec, frame) for frame in frames] == [[], [], []]
    assert frames[0] != frames[1]


def test_the_clocks_groove_has_the_designed_radius():
    design = Fusee(
        torque=0.6,
        spring=LinearSpring(stiffness=0.05),
        setup=4 * np.pi,
        barrel_radius=0.025,
        centre_distance=0.06,
    )
    x, _, z = bodies(moving(machines.fusee_clock(angle)), 0, "Rope")[0].points[:8].mean(axis=0)
    assert np.hypot(x, z) == pytest.approx(design.radius(0), rel=1e-3)


def test_the_engines_rim_has_the_mass_asked_for():
    wheel = bodies(moving(machines.steam_engine(angle, rim_mass=1234)), 0, "SpokedWheel")
    assert 7200 * wheel[0].mesh.volume == pytest.approx(1234, rel=0.01)


def test_the_beam_engines_piston_moves_as_the_linkage_does():
    explorer = moving(machines.beam_engine(angle))

    def height(turns):
        (piston,) = [
            b
            for b in bodies(explorer, turns, "Shaft")
            if b.piece["material"] == "brass"
            and b.points[:, 0].max() < -3
            and b.points[:, 1].max() < 1
        ]
        return piston.points[:, 1].mean()

    motion = linkages.beam_engine(0.4 * np.pi, crank=0.5, rod=2.5, beam=2, link=0.8)
    assert height(0.2) - height(0) == pytest.approx(motion.travel, abs=1e-4)
