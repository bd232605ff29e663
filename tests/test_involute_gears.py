import numpy as np
import pytest

from mechlib.gearing import belt_path, least_teeth, spur_mesh, tooth_force, virtual_teeth

PAIR = {"teeth": 20, "mate_teeth": 50, "module": 0.004}


@pytest.mark.parametrize("distance", [0.14, 0.141, 0.1425])
def test_the_path_is_the_part_of_a_crossed_belt_inside_both_tip_circles(distance):
    bases = np.array([0.04, 0.1]) * np.cos(np.radians(20))
    belt = belt_path(radius=bases[0], mate_radius=bases[1], centre_distance=distance, crossed=True)
    slope, along = np.pi - belt.wrap / 2, np.linspace(-0.02, 0.02, 400_001)
    points = 1j * distance * 2 / 7 + along * np.exp(1j * slope)
    inside = along[(abs(points) < 0.044) & (abs(points - 1j * distance) < 0.104)]
    mesh = spur_mesh(**PAIR, centre_distance=distance)
    assert mesh.pressure_angle == pytest.approx(slope)
    assert (mesh.radius, mesh.mate_radius) == pytest.approx((distance * 2 / 7, distance * 5 / 7))
    assert (-mesh.approach, mesh.recess) == pytest.approx(inside[[0, -1]], abs=2e-7)
    assert 20 * mesh.base_pitch == pytest.approx(2 * np.pi * bases[0])
    assert mesh.contact_ratio == pytest.approx(np.ptp(inside) / mesh.base_pitch, rel=1e-4)


def test_least_teeth_are_the_familiar_counts():
    against_a_rack = least_teeth(ratio=np.inf, pressure_angle=np.radians([14.5, 20, 25]))
    assert np.ceil(against_a_rack).tolist() == [32, 18, 12]
    assert np.ceil(least_teeth(ratio=1)) == 13
    assert least_teeth(ratio=1e9) == pytest.approx(least_teeth(ratio=np.inf))


@pytest.mark.parametrize("ratio", [1, 2.5, 8])
def test_at_the_least_count_contact_starts_on_the_base_circle(ratio):
    form = {"pressure_angle": 0.3, "addendum": 0.8}
    count = least_teeth(ratio=ratio, **form)
    mesh = spur_mesh(teeth=count, mate_teeth=ratio * count, module=1, **form)
    start = 1j * mesh.radius - mesh.approach * np.exp(0.3j)
    assert abs(start) == pytest.approx(mesh.radius * np.cos(0.3), rel=1e-12)
    with pytest.raises(ValueError, match="interfere"):
        spur_mesh(teeth=0.999 * count, mate_teeth=ratio * count, module=1, **form)


def test_square_bevels_exchange_their_radial_and_axial_forces():
    cone = np.arctan(1 / 3)
    pinion = tooth_force(10, radius=0.02, cone_angle=cone)
    wheel = tooth_force(-30, radius=0.06, cone_angle=np.pi / 2 - cone)
    assert (pinion.tangential, wheel.tangential) == pytest.approx((500, -500))
    assert (pinion.axial, pinion.radial) == pytest.approx((wheel.radial, wheel.axial))
    assert pinion.radial == pytest.approx(3 * pinion.axial)
    assert pinion.normal == pytest.approx(np.linalg.norm([500, pinion.radial, pinion.axial]))


def test_a_spur_gear_is_pushed_along_a_tangent_to_its_base_circle():
    force = tooth_force(50, radius=0.04, pressure_angle=0.4)
    assert force.normal * 0.04 * np.cos(0.4) == pytest.approx(50)
    assert force.axial == 0


def test_virtual_teeth_fill_the_unrolled_back_cone():
    # A rim of radius 3, whose back cone is 4 high, unrolls to a sector of radius 5.
    assert virtual_teeth(30, cone_angle=np.arctan2(4, 3)) == pytest.approx(50)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: spur_mesh(**PAIR | {"teeth": 12}), "^teeth = 12.*interfere"),
        (lambda: spur_mesh(teeth=50, mate_teeth=12, module=1), "^mate_teeth = 12.*interfere"),
        (lambda: spur_mesh(**PAIR, centre_distance=0.139), "jam"),
        (lambda: spur_mesh(**PAIR, centre_distance=0.15), "never touch"),
        (lambda: spur_mesh(**PAIR, pressure_angle=20), "degrees"),
        (lambda: least_teeth(ratio=0.5), "smaller gear"),
        (lambda: virtual_teeth(20, cone_angle=45), "degrees"),
        (lambda: tooth_force(1, radius=1, cone_angle=2), "internal"),
    ],
)
def test_impossible_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
