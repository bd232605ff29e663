import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

from mechlib.gearing import belt_path, driven_angle, mating_profile, pitch_cone_angle

PULLEYS = {"radius": 0.5, "mate_radius": 0.2, "centre_distance": 1.1}


def involute(base, roll):
    """A thread unwound from the top of a circle, so that the tooth's side faces right."""
    points = 1j * base * np.exp(1j * roll) * (1 - 1j * roll)
    return np.column_stack([points.real, points.imag])


def test_an_open_belt_is_the_hull_of_its_pulleys():
    rim = np.exp(2j * np.pi * np.arange(4000) / 4000)
    points = np.concatenate([0.5 * rim, 1.1 + 0.2 * rim])
    hull = ConvexHull(np.column_stack([points.real, points.imag]))
    belt = belt_path(**PULLEYS)
    assert belt.length == pytest.approx(hull.area, rel=1e-6)
    assert belt.wrap == pytest.approx(2 * np.pi * np.sum(hull.vertices < 4000) / 4000, rel=1e-3)
    assert belt.ratio == 2.5


def test_a_crossed_belt_reverses_and_depends_on_the_sum_of_the_radii():
    belt = belt_path(radius=[0.5, 0.9], mate_radius=[0.5, 0.1], centre_distance=2, crossed=True)
    assert belt.length == pytest.approx(2 * np.sqrt(3) + 4 * np.pi / 3)
    assert belt.mate_wrap == pytest.approx(4 * np.pi / 3)
    assert belt.ratio == pytest.approx([-1, -9])


@given(st.floats(0.1, 3), st.floats(0.1, 10))
def test_cones_roll_without_slipping(shafts, ratio):
    cone = pitch_cone_angle(shaft_angle=shafts, ratio=ratio)
    assert 0 < cone < shafts
    assert np.sin(cone) == pytest.approx(ratio * np.sin(shafts - cone))


def test_a_radial_flank_mates_with_an_epicycloid():
    flank = np.column_stack([np.zeros(30), np.linspace(0.7, 1, 30)])
    mate = mating_profile(flank, radius=1, mate_radius=3)
    turn = np.arccos(flank[:, 1]) / 3
    rolled = -1j * (3.5 * np.exp(1j * turn) - 0.5 * np.exp(7j * turn))
    assert mate.profile @ [1, 1j] == pytest.approx(rolled)


@given(st.floats(0.5, 0.7), st.floats(0, 0.4))
def test_any_profile_drives_its_mate_steadily(lean, bend):
    height = np.linspace(-0.15, 0.15, 1501)
    tooth = np.column_stack([-lean * height - bend * height**2, 3 + height])
    mate = mating_profile(tooth, radius=3, mate_radius=4)
    angle = mate.angle[200:-200:100]
    pushed = driven_angle(angle, profile=tooth, mate=mate.profile, centre_distance=7)
    assert pushed == pytest.approx(angle * 3 / 4, abs=1e-7)


@pytest.mark.parametrize("distance", [5.3, 5.4, 5.5])
def test_involutes_keep_their_ratio_at_any_distance(distance):
    roll, angle = np.linspace(0.05, 0.8, 4001), np.linspace(-0.05, 0.1, 7)
    pushed = driven_angle(
        angle, profile=involute(3, roll), mate=-involute(2, roll), centre_distance=distance
    )
    assert np.diff(pushed) / np.diff(angle) == pytest.approx(1.5, rel=1e-5)


RADIAL = [(0, 0.8), (0, 0.9), (0, 1.1)]
SIZES = {"radius": 1, "mate_radius": 1}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: belt_path(**PULLEYS | {"centre_distance": 0.6}), "overlap"),
        (lambda: pitch_cone_angle(shaft_angle=90, ratio=2), "straight angle"),
        (lambda: mating_profile(RADIAL, **SIZES), "misses the pitch circle"),
        (lambda: mating_profile([0, 1, 2], **SIZES), "rows"),
        (lambda: mating_profile([(0, 1), (0, 1), (0, 2)], **SIZES), "twice"),
        (lambda: driven_angle(0, profile=RADIAL, mate=RADIAL, centre_distance=9), "do not reach"),
        (
            lambda: driven_angle(0, profile=RADIAL, mate=[*RADIAL, (0, 1)], centre_distance=2),
            "folds back",
        ),
    ],
)
def test_impossible_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
