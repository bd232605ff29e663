from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from mechlib.springs import Helix

SPRING = Helix(
    length=2, free_height=0.3, free_angle=40, torsional_rigidity=1.0, bending_rigidity=1.3
)


def curvature_and_twist(height, angle, step=1e-4):
    """Measured from the turning of three chords of the wire."""
    s = step * np.arange(4) / 2
    radius = np.sqrt(4 - height**2) / angle
    chords = np.diff([radius * np.cos(angle * s), radius * np.sin(angle * s), height * s]).T
    normals = np.cross(chords[:-1], chords[1:])
    sizes = np.linalg.norm(normals, axis=1)
    return sizes[0] / step**3, np.linalg.norm(np.cross(*normals)) / sizes.prod() / step


def test_energy_is_that_of_the_measured_wire():
    bend, twist = np.subtract(curvature_and_twist(1.2, 35), curvature_and_twist(0.3, 40))
    assert SPRING.energy(height=1.2, angle=35) == pytest.approx(1.3 * bend**2 + twist**2, rel=1e-5)


@given(height=st.floats(0.1, 1.8), angle=st.floats(20, 60))
def test_loads_and_stiffness_are_slopes(height, angle):
    def slopes(method, h=1e-6):
        return [
            (
                method(height=height + dx, angle=angle + da)
                - method(height=height - dx, angle=angle - da)
            )
            / (2 * h)
            for dx, da in h * np.eye(2)
        ]

    at = {"height": height, "angle": angle}
    assert_allclose(
        [SPRING.force(**at), SPRING.torque(**at)], slopes(SPRING.energy), rtol=1e-6, atol=1e-6
    )
    assert_allclose(
        SPRING.stiffness(**at), [slopes(SPRING.force), slopes(SPRING.torque)], rtol=1e-6, atol=1e-6
    )


def test_wilberforces_spring_bounces_with_his_period():
    spring = Helix(
        length=14.08,
        free_height=0.2,
        free_angle=300 * np.pi,
        torsional_rigidity=0.0177,
        bending_rigidity=0.023,
    )
    stiffness = spring.stiffness(height=0.78, angle=300 * np.pi)[0, 0]
    assert 2 * np.pi * np.sqrt((0.267 + 0.1305 / 3) / stiffness) == pytest.approx(1.475, rel=5e-3)


def test_impossible_helices_are_refused():
    with pytest.raises(ValueError, match="height = 2: a wire 2 m long is pulled straight"):
        SPRING.force(height=[1, 2], angle=40)
    with pytest.raises(ValueError, match="stay coiled"):
        SPRING.torque(height=1, angle=0)
    with pytest.raises(ValueError, match="single number"):
        SPRING.stiffness(height=[1, 1.1], angle=40)
    with pytest.raises(ValueError, match="free_height"):
        replace(SPRING, free_height=3)
