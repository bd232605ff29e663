import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

from mechlib.friction import journal_torque, pivot_torque, rolling_resistance, wheel_resistance

CART = {"radius": 0.6, "journal_radius": 0.025, "journal_friction": 0.12}


def contact(angle, friction):
    """Force on a clockwise journal, per unit of normal force, at this angle from the bottom."""
    return (1j + friction) * np.exp(1j * angle)


@given(st.floats(0, 2), st.sampled_from([-1, 1]))
def test_a_journal_settles_where_its_forces_balance(friction, side):
    angle = brentq(lambda a: contact(a, friction).real, -0.1, 1.5, xtol=1e-14)
    normal = 500 / contact(angle, friction).imag
    torque = journal_torque(side * 500, radius=0.02, friction=friction)
    assert torque == pytest.approx(friction * normal * 0.02, abs=1e-9)


@given(st.floats(0, 0.4), st.floats(0.4, 1.4), st.floats(0, 1.4))
def test_two_flats_balance_and_never_beat_a_bore(friction, ahead, behind):
    faces = np.array([contact(ahead, friction), contact(-behind, friction)])
    normals = np.linalg.solve([faces.real, faces.imag], [0, 500])
    torque = journal_torque(500, radius=0.02, friction=friction, flats=(ahead, behind))
    assert torque == pytest.approx(friction * normals.sum() * 0.02, abs=1e-9)
    assert torque >= journal_torque(500, radius=0.02, friction=friction) - 1e-12


@given(st.floats(0, 0.09))
def test_a_collar_is_the_sum_of_its_rings(inner):
    rings = quad(lambda s: s * s, inner, 0.1)[0] / quad(lambda s: s, inner, 0.1)[0]
    torque = pivot_torque(-100, radius=0.1, inner_radius=inner, friction=0.2)
    assert torque == pytest.approx(20 * rings)


def test_a_thin_collar_rubs_at_its_radius_and_arrays_broadcast():
    torques = pivot_torque(1, radius=0.3, inner_radius=[0, 0.3], friction=1)
    assert torques == pytest.approx([0.2, 0.3])


def test_poncelets_cart_skids_on_ice_beyond_his_rolling_arm():
    cart = CART | {"weight": 300, "friction": 0.014}
    assert wheel_resistance(2200, arm=0.0057, **cart) / 2500 == pytest.approx(0.0139, abs=5e-5)
    with pytest.raises(ValueError, match="skids"):
        wheel_resistance(2200, arm=0.0059, **cart)


@given(st.floats(0, 1), st.floats(0, 0.05))
def test_the_work_of_the_pull_is_what_the_ground_and_axle_take(friction, arm):
    pull = wheel_resistance(900, arm=arm, weight=100, **CART | {"journal_friction": friction})
    ground = rolling_resistance(1000, radius=0.6, arm=arm, height=0.6)
    axle = journal_torque(np.hypot(900, pull), radius=0.025, friction=friction) / 0.6
    assert pull == pytest.approx(ground + axle)


@given(st.floats(0, 0.5))
def test_a_free_wheel_pushes_a_step_along_its_radius_and_needs_no_grip(step):
    pull = wheel_resistance(1000, step=step, friction=0, **CART | {"journal_friction": 0})
    assert np.cos(np.arctan2(pull, 1000)) == pytest.approx(1 - step / 0.6)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: journal_torque(1, radius=1, friction=-1), "friction"),
        (lambda: journal_torque(np.nan, radius=1, friction=1), "load"),
        (lambda: journal_torque(1, radius=1, friction=0.5, flats=(0.2, 1)), "climbs"),
        (lambda: journal_torque(1, radius=1, friction=0.5, flats=(2, 2)), "make a V"),
        (lambda: journal_torque(1, radius=1, friction=0.5, flats=1), "two angles"),
        (lambda: pivot_torque(1, radius=1, inner_radius=2, friction=1), "hole"),
        (lambda: wheel_resistance(1, step=0.599, **CART), "jams"),
        (lambda: wheel_resistance(1, step=0.1, friction=0.001, **CART), "skids"),
        (lambda: wheel_resistance(1, **CART | {"radius": 0.02}), "eye"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()
