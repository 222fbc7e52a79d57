import pint
import pytest

from plasticalc.errors import BadValueError
from plasticalc.inputs.text.numbers import read_quantity
from plasticalc.units import NONE, SI, US
from tests.helpers import exactly

UNITS = pint.UnitRegistry()
INSIDE = {"size": "mm", "length": "mm", "force": "N", "moment": "N*mm", "stress": "MPa"}
INSIDE |= {"line_load": "N/mm", "ei": "N*mm**2", "inertia": "mm**4", "modulus": "mm**3"}
INSIDE |= {"area": "mm**2", "curvature": "1/mm", "mass": "kg/mm", "total_mass": "kg"}
INSIDE |= {"warping": "mm**6"}


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *[("1e5", 1e5), ("2,5", 2.5), ("1/3", 1 / 3), ("1 1/2", 1.5), ("−4", -4), ("– 4", -4)],
        *[(".5", 0.5), ("010", 10), ("0,500", 0.5), ("1,500.5", 1500.5), ("1.500,5", 1500.5)],
        *[
            ("1 500", 1500),
            ("1,234,567", 1234567),
            ("1'500", 1500),
            ("2,5e3", 2500),
            ("2x10^5", 2e5),
        ],
    ],
)
def test_plain_numbers(typed, value):
    assert read_quantity(typed, "force", NONE) == exactly(value)


@pytest.mark.parametrize(
    ("quantity", "meaning", "spellings"),
    [
        ("moment", "kN*m", ["kNm", "kN.m", "kN-m", "kN·m", "KN m", "kN*m"]),
        ("moment", "kip*ft", ["k-ft", "kip-ft", "ft-kips", "kip·ft"]),
        ("moment", "kip*inch", ["kip-in", "in-k"]),
        ("stress", "MPa", ["N/mm2", "N/mm²", "N/mm^2", "mpa"]),
        ("stress", "ksi", ["ksi", "kip/in2"]),
        ("stress", "kN/cm**2", ["kN/cm2"]),
        ("stress", "psi", ["psi"]),
        ("force", "kip", ["kips", "k"]),
        ("force", "lbf", ["lbs", "lbf"]),
        ("force", "MN", ["MN"]),
        ("force", "metric_ton_force", ["tf"]),
        ("line_load", "kip/ft", ["klf", "k/ft"]),
        ("line_load", "lbf/ft", ["plf", "lb/ft"]),
        ("mass", "lb/ft", ["lb/ft"]),
        ("inertia", "cm**4", ["cm4", "cm⁴"]),
        ("ei", "kip*inch**2", ["kip-in2"]),
        ("length", "ft", ["'", "feet", "ft."]),
        ("size", "inch", ['"', "inches", "in."]),
    ],
)
def test_spellings_agree_with_pint(quantity, meaning, spellings):
    expected = UNITS.Quantity(3, meaning).m_as(INSIDE[quantity])
    assert [read_quantity(f"3 {unit}", quantity, US) for unit in spellings] == exactly(
        [expected] * len(spellings)
    )


@pytest.mark.parametrize("system", [SI, US])
def test_the_systems_agree_with_pint(system):
    for quantity, symbol in system.symbols.items():
        is_change = quantity == "temperature"  # a rise or a fall, so its zero does not matter
        unit, inside = (
            (f"delta_deg{symbol[-1]}", "delta_degC") if is_change else (symbol, INSIDE[quantity])
        )
        assert system.scales[quantity] == exactly(UNITS.Quantity(1, unit).m_as(inside))


@pytest.mark.parametrize("typed", ["12'-6\"", "12' 6\"", "12’6”", "12 ft 6 in", "12'-6.0in"])
def test_feet_and_inches(typed):
    assert read_quantity(typed, "length", SI) == exactly(3810)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,500", "write 1.500 or 1500"),
        *((typed, "not a finite number") for typed in ("nan", ".inf", "-Infinity")),
        *(
            (typed, "not a number")
            for typed in ("1/0", "1.2.3", "1,2,3", "4 5", "3-4", "ten", "1:30")
        ),
        ("1e999", "out of range"),
        ("5 mm", "a force is needed"),
        ("5k", "kips or thousands"),
        ("5 mN", "not a unit"),
        ("5 t", "not a unit"),
    ],
)
def test_what_is_never_guessed(typed, words):
    with pytest.raises(BadValueError, match=words):
        read_quantity(typed, "force", SI)
