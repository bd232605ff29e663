from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.springs import LeafSpring
from mechlib.units import GRAVITY

WAGON = LeafSpring(leaves=8, width=0.21, thickness=0.015, length=1.25, modulus=2.7e10 * GRAVITY)


def test_boulangers_example():
    load = WAGON.safe_load(1.35e7 * GRAVITY)
    assert load / GRAVITY == pytest.approx(680, abs=0.5)
    assert WAGON.deflection(load) == pytest.approx(15 * (1 - np.cos(1.25 / 15)), rel=1e-3)


@given(leaves=st.integers(1, 15), load=st.floats(1, 1e4))
def test_against_slices_of_the_pointed_leaves(leaves, load):
    spring = replace(WAGON, leaves=leaves)
    dx = spring.length / 3000
    x = (np.arange(3000) + 0.5) * dx
    taper = (spring.leaf_lengths[:, None] - x) / (spring.length / leaves)
    width = spring.width * np.clip(taper, 0, 1).sum(axis=0)
    moment = load * (spring.length - x)
    curvature = moment / (spring.modulus * width * spring.thickness**3 / 12)
    assert spring.volume == pytest.approx(width.sum() * spring.thickness * dx)
    assert spring.deflection(load) == pytest.approx((curvature * (spring.length - x)).sum() * dx)
    assert spring.energy(load) == pytest.approx((moment * curvature).sum() * dx / 2)
    faces = spring.modulus * curvature * spring.thickness / 2
    assert np.allclose(faces, spring.stress(load))


def test_a_reversed_load_reverses_only_the_deflection():
    assert WAGON.deflection([-5, 5]).sum() == 0
    assert WAGON.stress(-5) == WAGON.stress(5) > 0


@pytest.mark.parametrize(
    ("name", "value"),
    [("leaves", 0), ("leaves", 2.5), ("width", -1), ("length", np.inf), ("modulus", "steel")],
)
def test_impossible_springs_are_refused(name, value):
    with pytest.raises(ValueError, match=f"^{name} = "):
        replace(WAGON, **{name: value})


def test_impossible_loads_are_refused():
    with pytest.raises(ValueError, match="load = nan"):
        WAGON.deflection(np.nan)
    with pytest.raises(ValueError, match="stress = -1"):
        WAGON.safe_load(-1)
