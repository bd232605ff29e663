import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mechlib.friction import linear_radical


def test_gosselins_table():
    rule = linear_radical(least_ratio=[0, 1, 3])
    assert rule.alpha == pytest.approx([0.82840, 0.96046, 0.99350], abs=5e-5)
    assert rule.beta == pytest.approx([0.82840, 0.39783, 0.16123], abs=5e-5)
    assert rule.error == pytest.approx([0.17160, 0.03954, 0.00650], abs=5e-5)


def test_poncelets_rule_for_a_difference():
    rule = linear_radical(least_ratio=2, difference=True)
    assert (rule.alpha, rule.beta) == pytest.approx((1.018623, -0.272944), abs=1e-5)


@given(st.floats(1.05, 5), st.floats(1.1, 50), st.sampled_from([1, -1]))
def test_the_error_has_three_equal_alternating_extremes(low, factor, sign):
    rule = linear_radical(least_ratio=low, greatest_ratio=low * factor, difference=sign < 0)
    b = np.linspace(1 / (low * factor), 1 / low, 4001)
    error = sign * ((rule.alpha + rule.beta * b) / np.sqrt(1 + sign * b**2) - 1)
    assert [-error[0], error.max(), -error[-1]] == pytest.approx([rule.error] * 3, rel=1e-4)


def test_a_known_ratio_needs_no_approximation():
    rule = linear_radical(least_ratio=0.75, greatest_ratio=0.75)
    assert (3 * rule.alpha + 4 * rule.beta, rule.error) == pytest.approx((5, 0))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"least_ratio": -1}, "sizes"),
        ({"least_ratio": 2, "greatest_ratio": 1}, "below"),
        ({"least_ratio": 2, "greatest_ratio": np.nan}, "number"),
        ({"least_ratio": 1, "difference": True}, "must exceed"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ValueError, match=words):
        linear_radical(**arguments)
