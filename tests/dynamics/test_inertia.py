import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mechlib.dynamics import Body

BLOCK = Body.bar(length=2, width=1, depth=0.5, density=3)


def test_a_sphere_has_the_printed_moment_about_any_diameter():
    def diameter(x):
        return 2 * np.sqrt(x * (2 - x))

    ball = Body.bar(length=2, width=diameter, depth=diameter, density=1, section="ellipse")
    assert ball.mass == pytest.approx(4 * np.pi / 3)
    assert ball.inertia(axis=(1, 2, 3), through=(1, 0, 0)) == pytest.approx(0.4 * ball.mass)


def test_a_parabolic_plate_has_the_printed_moment():
    plate = Body.bar(length=3, width=lambda x: 2 * np.sqrt(x / 3), depth=1e-6, density=1e6)
    assert plate.inertia(axis=(1, 0, 0)) == pytest.approx(3 * 2**3 / 30, rel=1e-10)


def test_a_hoop_has_the_printed_moment():
    angle = np.linspace(0, 2 * np.pi, 4001)
    hoop = Body.wire(2 * np.c_[np.cos(angle), np.sin(angle), 0 * angle], area=1, density=1)
    assert hoop.inertia(axis=(1, 0, 0)) == pytest.approx(np.pi * 2**3, rel=1e-5)


def test_a_holed_and_turned_bar_agrees_with_counting_cells():
    ticks = (np.arange(100) + 0.5) / 100
    x, y, z = np.meshgrid(2 * ticks, ticks - 0.5, ticks - 0.5)
    solid = ~((x > 0.4) & (x < 1) & (np.abs(y - 0.2) < 0.1) & (np.abs(z) < 0.3))
    cos, sin = np.cos(0.7), np.sin(0.7)
    cells = np.c_[(x * cos - y * sin)[solid], (x * sin + y * cos)[solid], z[solid]]
    counted = (np.cross(cells - (1, 0, 2), np.array([1, 2, 2]) / 3) ** 2).sum() * 2e-6

    hole = Body.bar(length=0.6, width=0.2, depth=0.6, density=1).moved((0.4, 0.2, 0))
    body = (Body.bar(length=2, width=1, depth=1, density=1) - hole).turned(0.7)
    assert body.inertia(axis=(1, 2, 2), through=(1, 0, 2)) == pytest.approx(counted, rel=1e-4)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(0.05, 0.95), st.floats(0, 2))
def test_a_tapered_bar_is_the_sum_of_its_pieces(cut, tip):
    middle = 1 + (tip - 1) * cut
    whole = Body.bar(length=1, width=(1, tip), depth=0.3, density=5)
    first = Body.bar(length=cut, width=(1, middle), depth=0.3, density=5)
    second = Body.bar(length=1 - cut, width=(middle, tip), depth=0.3, density=5)
    joined = first + second.moved((cut, 0, 0))
    assert joined.centre == pytest.approx(whole.centre)
    assert joined.tensor == pytest.approx(whole.tensor)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Body.bar(length=-1, width=1, depth=1, density=1), "length = -1"),
        (lambda: Body.bar(length=1, width=(1, -1), depth=1, density=1), "width = -1"),
        (lambda: Body.bar(length=1, width=(1, 2, 3), depth=1, density=1), "a pair"),
        (lambda: Body.bar(length=1, width=0, depth=1, density=1), "no section"),
        (lambda: Body.bar(length=1, width=1, depth=1, density=1, section="star"), "choose from"),
        (lambda: Body.wire([(0, 0), (1, 1)], area=1, density=1), "rows of"),
        (lambda: Body.wire([(0, 0, 0)] * 2, area=1, density=1), "coincide"),
        (lambda: BLOCK.inertia(axis=(0, 0, 0)), "direction"),
        (lambda: BLOCK.moved((1, 2)), "three components"),
        (lambda: BLOCK - BLOCK, "all of its body"),
        (
            lambda: BLOCK - Body.bar(length=1, width=1, depth=0.5, density=3).moved((9, 0, 0)),
            "hole",
        ),
    ],
)
def test_impossible_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
