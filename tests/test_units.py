import pint
import pytest

from mechlib.units import from_si, to_si


@pytest.mark.parametrize(
    ("ours", "pints"),
    [
        ("kgf·m/s", "kgf*m/s"),
        ("horse", "metric_horsepower"),
        ("rpm", "rpm"),
        ("°", "degree"),
        ("kgf/mm²", "kgf/mm**2"),
        ("g·cm^2", "g*cm**2"),
        ("dyn/cm²", "dyn/cm**2"),
        ("erg", "erg"),
        ("ozf in", "ozf*inch"),
        ("W/(m·s)", "W/(m*s)"),
        ("1/min", "1/minute"),
        ("s⁻¹", "1/s"),
        ("turns", "turn"),
        ("%", "percent"),
        ("kWh", "kWh"),
        ("L/min", "L/minute"),
        ("", ""),
    ],
)
def test_sizes_agree_with_pint(ours, pints):
    expected = pint.Quantity(3.0, pints).to_base_units().magnitude
    assert to_si(3, ours) == pytest.approx(expected, rel=1e-12)
    assert from_si(expected, ours) == pytest.approx(3, rel=1e-12)


def test_an_unknown_unit_is_named():
    with pytest.raises(ValueError, match="'furlong' is not a unit"):
        to_si(1, "kg/furlong")
