"""EN 1993-1-10, Table 2.1: the greatest thickness against brittle fracture."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from plasticalc.codes.checks import Check, Kind, NotCoveredError, Resistance, compare
from plasticalc.codes.terms import Term, given, least
from plasticalc.errors import InputError
from plasticalc.sections.materials import Steel

_TEMPERATURES = (10, 0, -10, -20, -30, -40, -50)  # °C
# In mm, at the table's most severe stress, 0.75 fy.
_ROWS = {
    ("S235", "JR"): (60, 50, 40, 35, 30, 25, 20),
    ("S235", "J0"): (90, 75, 60, 50, 40, 35, 30),
    ("S235", "J2"): (125, 105, 90, 75, 60, 50, 40),
    ("S275", "JR"): (55, 45, 35, 30, 25, 20, 15),
    ("S275", "J0"): (75, 65, 55, 45, 35, 30, 25),
    ("S275", "J2"): (110, 95, 75, 65, 55, 45, 35),
    ("S275", "M N"): (135, 110, 95, 75, 65, 55, 45),
    ("S275", "ML NL"): (185, 160, 135, 110, 95, 75, 65),
    ("S355", "JR"): (40, 35, 25, 20, 15, 15, 10),
    ("S355", "J0"): (60, 50, 40, 35, 25, 20, 15),
    ("S355", "J2"): (90, 75, 60, 50, 40, 35, 25),
    ("S355", "K2 M N"): (110, 90, 75, 60, 50, 40, 35),
    ("S355", "ML NL"): (155, 130, 110, 90, 75, 60, 50),
    ("S420", "M N"): (95, 80, 65, 55, 45, 35, 30),
    ("S420", "ML NL"): (135, 115, 95, 80, 65, 55, 45),
    ("S460", "M N"): (90, 70, 60, 50, 40, 30, 25),
    ("S460", "ML NL"): (125, 105, 90, 70, 60, 50, 40),
}
_THICKNESSES = {
    (grade, subgrade): row for (grade, names), row in _ROWS.items() for subgrade in names.split()
}


def greatest_thickness(row: Sequence[float], temperature: Term) -> Term:
    """Return t max in mm. It is linear between the table's columns, as note 1 allows."""
    upper = next(k for k, colder in enumerate(_TEMPERATURES[1:]) if temperature >= colder)
    warm = given("t_warmer", row[upper], "size")
    cold = given("t_colder", row[upper + 1], "size")
    share = (_TEMPERATURES[upper] - least(temperature, _TEMPERATURES[0])) / 10
    return (warm - (warm - cold) * share).named("t_max", "size")


def toughness(temperature: float | None, steel: Steel) -> Iterator[Check]:
    """Yield the check of one part's thickness against Table 2.1, if a temperature is given.

    The reference temperature TEd is in °C. The table runs from -50 to 10 °C.
    """
    if temperature is None:
        return
    quality = steel.quality
    if quality is None or not quality.subgrade:
        raise NotCoveredError("brittle fracture: the material names no subgrade, as S355J2 does")
    name = quality.grade[:4] + quality.subgrade
    if (row := _THICKNESSES.get((quality.grade, quality.subgrade))) is None:
        raise NotCoveredError(f"brittle fracture: {name} is not in the table here")
    outside = f"brittle fracture at {temperature:g} °C: the table runs from -50 to 10 °C"
    if temperature < _TEMPERATURES[-1]:
        raise NotCoveredError(outside)
    limit = Resistance(greatest_thickness(row, given("T_Ed", temperature)), "1-10, Table 2.1")
    thickness = given("t", quality.thickness, "size")
    check = compare(Kind.TOUGHNESS, "thickness against fracture", thickness, limit)
    if check.fails and temperature > _TEMPERATURES[0]:  # the warmest column can only clear it
        raise NotCoveredError(outside)
    yield check


def toughness_at(temperature: float | None) -> Callable[[Steel], Iterator[Check]]:
    """Return the clause for one temperature, which must be one that steel could stand in."""
    if temperature is not None and not -273 < temperature < 100:
        raise InputError(f"temperature: {temperature:g} is not a reference temperature in °C")
    return partial(toughness, temperature)
