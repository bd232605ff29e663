from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.springs import CoilSpring

SPRING = CoilSpring(turns=10, radius=0.015, wire_diameter=0.002, shear_modulus=80e9)


@given(turns=st.floats(1, 20), radius=st.floats(0.005, 0.05), load=st.floats(0.1, 100))
def test_against_the_energy_of_short_straight_pieces(turns, radius, load):
    spring = replace(SPRING, turns=turns, radius=radius)
    angle = np.linspace(0, 2 * np.pi * turns, 20_001)
    points = radius * np.column_stack([np.cos(angle), np.sin(angle), 1e-3 * angle])
    pieces = np.diff(points, axis=0)
    lengths = np.linalg.norm(pieces, axis=1)
    torques = (np.cross(points[1:], [0, 0, load]) * pieces).sum(axis=1) / lengths
    energy = (torques**2 * lengths).sum() / (2 * 80e9 * np.pi * 0.001**4 / 2)
    assert spring.wire_length == pytest.approx(lengths.sum(), rel=1e-4)
    assert spring.energy(load) == pytest.approx(energy, rel=1e-4)
    assert spring.deflection(load) == pytest.approx(2 * energy / load, rel=1e-4)


def test_straight_wire_stress_is_modulus_times_surface_strain():
    twist = SPRING.deflection(7) / SPRING.radius / SPRING.wire_length
    assert SPRING.stress(-7, wahl=False) == pytest.approx(80e9 * twist * 0.001)


@pytest.mark.parametrize("index", [3, 4, 6, 10, 30])
def test_wahls_factor_is_close_to_the_series_from_elasticity(index):
    spring = replace(SPRING, radius=index * 0.001)
    series = 1 + 5 / (4 * index) + 7 / (8 * index**2) + 1 / index**3
    assert spring.stress(1) / spring.stress(1, wahl=False) == pytest.approx(series, rel=0.02)


@pytest.mark.parametrize("wahl", [True, False])
def test_safe_load_reaches_the_stress(wahl):
    loads = SPRING.safe_load([0, 4e8], wahl=wahl)
    assert SPRING.stress(loads, wahl=wahl) == pytest.approx([0, 4e8])


@pytest.mark.parametrize(
    ("name", "value"),
    [("turns", 0), ("radius", -1), ("wire_diameter", 0.03), ("shear_modulus", np.nan)],
)
def test_impossible_springs_are_refused(name, value):
    with pytest.raises(ValueError, match=f"^{name} = "):
        replace(SPRING, **{name: value})
