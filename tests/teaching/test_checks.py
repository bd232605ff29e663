import numpy as np
import pytest
import sympy as sp

from mechlib.teaching import CheckError, check, vanishes

x, y = sp.symbols("x y", real=True)


def test_agreement_prints_one_line(capsys):
    check("T1a", (x * y, sp.sin(x)), lambda x, y: (y * x, np.sin(x)), x=(-3, 3), y=range(1, 5))
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("✓ T1a agrees with mechlib")
    assert line.endswith("in 60 random cases.")


@pytest.mark.parametrize("size", [1e-15, 1, 1e15])
def test_one_per_cent_fails_at_any_size_and_the_loosest_tolerance(size):
    with pytest.raises(CheckError, match="T1a disagrees.*'x'"):
        check("T1a", size * sp.sin(x), lambda x: 1.01 * size * np.sin(x), x=(-3, 3), rtol=5e-3)


def test_a_large_member_of_a_tuple_does_not_hide_a_small_one():
    with pytest.raises(CheckError):
        check("T1a", (1e9 * x, x), lambda x: (1e9 * x, 1.01 * x), x=(1, 2))
    with pytest.raises(CheckError):
        check("T1a", (1e9, 1.0), (1e9, 1.01))


@pytest.mark.parametrize(
    ("derived", "reference", "options", "words"),
    [
        (sp.sqrt(x), lambda x: abs(x) ** 0.5, {"x": (-1, 1)}, "derived result is not a finite"),
        (x, lambda x: np.nan, {"x": (0, 1)}, "reference is not a finite"),
        (x + sp.I, lambda x: x, {"x": (0, 1)}, "real number"),
        (x, lambda x: x, {"x": (0, 1), "samples": 0}, "only 0"),
        (x, lambda x: x, {"x": (0, 1), "where": x > 2}, "only 0"),
        ([], [], {}, "no values"),
        ([1, 2, 3], [1, 2], {}, "3 values against 2"),
        (0, 0, {}, "always zero"),
    ],
)
def test_a_check_that_shows_nothing_fails(derived, reference, options, words):
    with pytest.raises(CheckError, match=words):
        check("T1a", derived, reference, **options)


def test_misuse_is_explained():
    with pytest.raises(ValueError, match="range or a value for y"):
        check("T1a", x * y, lambda x: x, x=(0, 1))
    with pytest.raises(ValueError, match="rtol"):
        check("T1a", x, lambda x: x, x=(0, 1), rtol=0.02)
    with pytest.raises(ValueError, match="numerical"):
        check("T1a", x, x, x=(0, 1))


def test_cases_are_seeded_and_filtered():
    seen = []
    for _ in range(2):
        check("T1a", x, lambda x: seen.append(x) or x, x=(-1, 1), where=x > 0, samples=5)
    assert seen[:5] == seen[5:]
    assert min(seen) > 0


def test_a_residual_that_stays_fails():
    with pytest.raises(CheckError, match="leaves"):
        vanishes("T1a", [x - x, sp.sin(x) ** 2 - sp.cos(x) ** 2], "is an identity")
