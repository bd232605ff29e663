import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import (
    COULOMB_ROPES,
    ShaftForce,
    bearing_loads,
    tackle_tensions,
    windlass_effort,
)

ROPE = COULOMB_ROPES["white 30"]
SHAFT = {"radius": 0.4, "journal_radius": 0.02, "journal_friction": 0.15}
angles, places = st.floats(-4, 4), st.floats(-1, 2)


def test_the_lever_rule():
    forces = [
        ShaftForce(force=400, position=0.25),
        ShaftForce(force=400, angle=np.pi / 2, position=0),
    ]
    assert bearing_loads(forces) == pytest.approx([500, 100])
    assert bearing_loads([]).tolist() == [0, 0]


@given(angles, places, st.booleans())
def test_no_friction_gives_the_ideal_machine(angle, position, lowering):
    load = [ShaftForce(force=800, radius=0.1)]
    how = {"angle": angle, "position": position, "lowering": lowering, "journal_friction": 0}
    assert windlass_effort(load, **SHAFT | how) == pytest.approx(200)


@given(angles, places, angles, places, st.floats(0, 1))
def test_friction_only_takes_work_and_takes_what_the_bearings_lose(alpha, p, beta, q, friction):
    load = [ShaftForce(force=800, radius=0.1, angle=beta, position=q), ShaftForce(force=200)]
    how = {"angle": alpha, "position": p, "journal_friction": friction}
    how["journal_radius"] = (0.02, 0.03)
    up, down = (windlass_effort(load, lowering=way, **SHAFT | how) for way in (False, True))
    assert down - 1e-9 <= 200 <= up + 1e-9
    loads = bearing_loads([*load, ShaftForce(force=up, angle=alpha, position=p)])
    lost = friction / np.hypot(1, friction) * loads @ [0.02, 0.03]
    assert 0.4 * up == pytest.approx(80 + lost)


def test_a_windlass_with_equal_radii_is_a_pulley():
    pull = tackle_tensions(
        900, strands=1, radius=0.4, journal_radius=0.02, journal_friction=0.15, rope=ROPE
    )[-1]
    effort = windlass_effort([ShaftForce(force=900, radius=0.4)], rope=ROPE, **SHAFT)
    assert effort == pytest.approx(pull)


def test_stiffness_moves_to_the_strand_that_winds_on():
    forces = [ShaftForce(force=900, radius=0.12), ShaftForce(force=500, radius=-0.1)]
    smooth = SHAFT | {"journal_friction": 0, "rope": ROPE, "torque": 2}
    up, down = (windlass_effort(forces, lowering=way, **smooth) for way in (False, True))
    assert 0.4 * up == pytest.approx(58 + 2 + ROPE.stiffness_moment(900))
    assert 0.4 * down == pytest.approx(58 - 2 - ROPE.stiffness_moment(500))


def test_nearly_equal_drums_lock_themselves():
    forces = [ShaftForce(force=900, radius=0.12), ShaftForce(force=900, radius=-0.118)]
    assert windlass_effort(forces, lowering=True, **SHAFT) < 0
    assert windlass_effort([], **SHAFT) == 0


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ShaftForce(force=-1), "slack"),
        (lambda: ShaftForce(force=1, angle=np.nan), "angle"),
        (lambda: windlass_effort([100], **SHAFT), "ShaftForce"),
        (lambda: windlass_effort([], position=-100, **SHAFT), "jams"),
        (lambda: windlass_effort([], torque=-1, **SHAFT), "resistance"),
        (lambda: windlass_effort([], **SHAFT | {"journal_friction": [0.1] * 3}), "two bearings"),
        (lambda: windlass_effort([], **SHAFT | {"journal_friction": -0.1}), "journal_friction"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()
