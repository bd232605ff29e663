import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.springs import CoilSpring, LeafSpring, energy_density, spring_mass


@given(strain=st.floats(-0.01, 0.01))
def test_energy_is_the_area_under_hookes_line(strain):
    strains = np.linspace(0, strain, 11)
    area = np.trapezoid(200e9 * strains, strains)
    assert energy_density(200e9 * strain, modulus=200e9) == pytest.approx(area)


def test_form_factors_give_back_the_mass_of_real_springs():
    leaf = LeafSpring(leaves=5, width=0.08, thickness=0.01, length=0.5, modulus=206e9)
    coil = CoilSpring(turns=8, radius=0.05, wire_diameter=0.01, shear_modulus=80e9)
    masses = spring_mass(
        [leaf.energy(900), coil.energy(900)],
        resilience=energy_density(
            [leaf.stress(900), coil.stress(900, wahl=False)], modulus=[206e9, 80e9]
        ),
        density=7850,
        form_factor=[1 / 3, 1 / 2],
    )
    assert masses == pytest.approx([7850 * leaf.volume, 7850 * coil.volume])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("energy", -1),
        ("resilience", 0),
        ("density", np.nan),
        ("form_factor", 0),
        ("form_factor", 3),
    ],
)
def test_impossible_springs_are_refused(name, value):
    with pytest.raises(ValueError, match=f"^{name} = "):
        spring_mass(**{"energy": 1, "resilience": 1, "density": 1, name: value})


def test_a_modulus_must_be_positive():
    with pytest.raises(ValueError, match="modulus = 0"):
        energy_density(1, modulus=0)
