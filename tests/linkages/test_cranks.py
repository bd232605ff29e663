import numpy as np
import pytest
from numpy.testing import assert_allclose

from mechlib.linkages import crank_torque

TURN = np.linspace(0, 2 * np.pi, 2001)


@pytest.mark.parametrize("rod", [0.21, 1.0, 1e4])
def test_torque_is_force_times_piston_travel_per_radian(rod):
    def height(angle):
        return 0.2 * np.cos(angle) + np.sqrt(rod**2 - (0.2 * np.sin(angle)) ** 2)

    descent = -height(TURN + 1e-20j).imag / 1e-20
    engine = {"force": 50, "crank": 0.2, "rod": rod}
    assert_allclose(crank_torque(TURN, **engine), 50 * np.maximum(descent, 0), atol=1e-9)
    assert_allclose(crank_torque(TURN, **engine, double_acting=True), 50 * abs(descent), atol=1e-9)


def test_twin_cranks_have_poncelets_extremes():
    twin = crank_torque(TURN, force=1, crank=1, double_acting=True, phases=(0, np.pi / 2))
    assert (twin.max() / 2, twin.min() / 2) == pytest.approx((0.7071, 0.5), abs=1e-4)


def test_a_rod_shorter_than_its_crank_is_refused():
    with pytest.raises(ValueError, match="rod = 0.1.*longer than the crank"):
        crank_torque(0, force=1, crank=0.2, rod=0.1)
