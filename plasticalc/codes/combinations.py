"""The combinations of load cases that each loading standard asks for, at the ultimate limit state.

A combination maps each case to its factor. Dead cases all take one factor. Any of the live cases
may act together, and the cases of every other kind are alternatives.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import combinations, product
from typing import NamedTuple

Factors = dict[str, float]
Choices = list[Factors]  # of which one is taken
_ABSENT: Choices = [{}]
_FIGURES = 10  # so that 1.5 × 0.7 is 1.05


class CaseKind(StrEnum):
    DEAD = "dead"
    LIVE = "live"
    ROOF = "roof"
    SNOW = "snow"
    CRANE = "crane"
    WIND = "wind"
    SEISMIC = "seismic"


DEAD, LIVE, ROOF, SNOW, CRANE, WIND, SEISMIC = CaseKind


class Psi(NamedTuple):
    """These are ψ0, ψ1 and ψ2 of EN 1990."""

    combination: float
    frequent: float
    lasting: float


class LoadCase(NamedTuple):
    kind: CaseKind
    psi: Psi | None = None  # in place of the standard's
    sds: float | None = None  # of an earthquake under ASCE 7, for its vertical effect
    presses_down: bool = False  # an earthquake's own loads may hold its vertical effect


class Standard(NamedTuple):
    name: str
    annex: str | None = None
    equation: str = "6.10"

    @property
    def title(self) -> str:
        return _TITLES[self.name] + (" with the UK annex" if self.annex else "")

    def suits(self, code_title: str) -> bool:
        """Return whether a design code's resistances are calibrated for these load factors."""
        has_same_annex = bool(self.annex) == ("UK annex" in code_title)
        return code_title.startswith(_CODES[self.name]) and has_same_annex


_TITLES = {"en1990": "EN 1990", "asce7-16": "ASCE 7-16", "asce7-22": "ASCE 7-22", "is800": "IS 800"}
_CODES = {"en1990": "EN 1993", "asce7-16": "AISC", "asce7-22": "AISC", "is800": "IS 800"}
STANDARDS = tuple(_TITLES)
# EN 1990 Table A1.1: an office, and snow up to 1,000 m. A crane's ψ2 depends on its own weight, so
# it takes the most that it can be.
_PSI = {
    LIVE: Psi(0.7, 0.5, 0.3),
    ROOF: Psi(0.0, 0.0, 0.0),
    SNOW: Psi(0.5, 0.2, 0.0),
    WIND: Psi(0.6, 0.2, 0.0),
    CRANE: Psi(1.0, 1.0, 1.0),
}
_UK_PSI = _PSI | {ROOF: Psi(0.7, 0.0, 0.0), WIND: Psi(0.5, 0.2, 0.0)}
_VARIABLE = (LIVE, ROOF, SNOW, CRANE, WIND)


def psi_of(case: LoadCase, standard: Standard) -> Psi | None:
    """Return the ψ factors of a variable load under EN 1990."""
    table = _UK_PSI if standard.annex else _PSI
    return (case.psi or table[case.kind]) if case.kind in _VARIABLE else None


class _Cases:
    def __init__(self, cases: Mapping[str, LoadCase]) -> None:
        self.cases = cases

    def acting(self, kind: CaseKind, factor: float | Mapping[str, float]) -> Choices:
        """Return each way in which this kind can act. There is none without such a case."""
        names = [name for name, case in self.cases.items() if case.kind is kind]
        sets: Iterable[Sequence[str]] = ([name] for name in names)
        if kind is DEAD:
            sets = [names]
        elif kind is LIVE:
            sets = (some for size in range(len(names), 0, -1) for some in combinations(names, size))
        return [
            {name: factor[name] if isinstance(factor, Mapping) else factor for name in some}
            for some in sets
        ]

    def optional(self, kind: CaseKind, factor: float | Mapping[str, float]) -> Choices:
        return _ABSENT + self.acting(kind, factor)

    def has_both(self, factors: Factors, one: CaseKind, others: Sequence[CaseKind]) -> bool:
        kinds = {self.cases[name].kind for name, factor in factors.items() if factor}
        return one in kinds and not kinds.isdisjoint(others)


def _sums(*terms: Choices) -> Iterator[Factors]:
    """Yield each sum of one choice from every term."""
    for picked in product(*terms):
        yield {name: factor for term in picked for name, factor in term.items()}


def _en1990(cases: _Cases, standard: Standard) -> Iterator[Factors]:
    """Yield (6.10), or (6.10a) and (6.10b), with Table A1.2(B); then (6.12b) for an earthquake.

    γG is 1.35 or 1, γQ is 1.5, and ξ is 0.85, or 0.925 in the UK.
    """
    psi = {name: own for name, case in cases.cases.items() if (own := psi_of(case, standard))}
    reduced = {name: 1.5 * factors.combination for name, factors in psi.items()}
    accompanying = {kind: cases.optional(kind, reduced) for kind in _VARIABLE}
    xi = 0.925 if standard.annex else 0.85  # reduces the dead load in (6.10b)
    if standard.equation == "6.10":
        xi = 1.0
    found = list(_sums(cases.acting(DEAD, 1.35)))
    if xi < 1:
        found += _sums(cases.acting(DEAD, 1.35), *accompanying.values())
    for dead, leading in product((1.35 * xi, 1.0), _VARIABLE):
        others = (choices for kind, choices in accompanying.items() if kind is not leading)
        found += _sums(cases.acting(DEAD, dead), cases.acting(leading, 1.5), *others)
    # EN 1991-1-1 3.3.2(1): the imposed load on a roof never acts with snow or wind.
    yield from (factors for factors in found if not cases.has_both(factors, ROOF, (SNOW, WIND)))
    lasting = {name: factors.lasting for name, factors in psi.items()}
    beside = (cases.optional(kind, lasting) for kind in _VARIABLE)
    yield from _sums(cases.acting(DEAD, 1.0), cases.acting(SEISMIC, 1.0), *beside)


def _asce7(cases: _Cases, standard: Standard) -> Iterator[Factors]:
    """Yield the strength combinations of 2.3.1 and 2.3.6. A crane is a live load (4.9).

    Snow is at strength level in the 2022 edition, so its factors are lower.
    """
    leading_snow, some_snow, seismic_snow = (
        (1.0, 0.3, 0.15) if standard.name == "asce7-22" else (1.6, 0.5, 0.2)
    )

    def live(factor: float) -> Choices:
        return list(_sums(cases.optional(LIVE, factor), cases.optional(CRANE, factor)))

    def shaken(dead: float, vertical: float) -> Choices:
        """Return each earthquake with the dead load, and Ev = 0.2 SDS D of 12.4.2.2 in that."""
        found: Choices = []
        for quake in cases.acting(SEISMIC, 1.0):
            (name,) = quake
            factor = dead + vertical * (cases.cases[name].sds or 0.0)
            found += _sums(cases.acting(DEAD, factor), [quake])
        return found

    heavy, light = cases.acting(DEAD, 1.2), cases.acting(DEAD, 0.9)
    wind = cases.acting(WIND, 1.0)
    some_roof = cases.optional(ROOF, 0.5) + cases.acting(SNOW, some_snow)
    full_roof = cases.acting(ROOF, 1.6) + cases.acting(SNOW, leading_snow)
    yield from _sums(cases.acting(DEAD, 1.4))
    yield from _sums(heavy, live(1.6)[1:], some_roof)
    yield from _sums(heavy, full_roof, live(1.0) + cases.acting(WIND, 0.5))
    yield from _sums(heavy, wind, live(1.0), some_roof)
    yield from _sums(light, wind)
    yield from _sums(shaken(1.2, 0.2), live(1.0), cases.optional(SNOW, seismic_snow))
    yield from _sums(shaken(0.9, -0.2))
    for factors in shaken(0.9, -0.2):  # Ev is taken from 0.9D, so a case that holds it is reversed
        pressing = [name for name in factors if cases.cases[name].presses_down]
        if pressing:
            yield factors | dict.fromkeys(pressing, -1.0)


def _is800(cases: _Cases, standard: Standard) -> Iterator[Factors]:
    """Yield the rows of Table 4. Floor, roof, snow and crane loads are all imposed loads, and snow
    takes the place of the imposed load on a roof.
    """

    def imposed(leading: float, accompanying: float) -> Choices:
        kinds = (LIVE, ROOF, SNOW, CRANE)
        found: Choices = []
        for first in kinds:
            others = (cases.optional(kind, accompanying) for kind in kinds if kind is not first)
            found += _sums(cases.acting(first, leading), *others)
        return [factors for factors in found if not cases.has_both(factors, ROOF, (SNOW,))]

    def lateral(factor: float) -> Choices:
        return cases.acting(WIND, factor) + cases.acting(SEISMIC, factor)

    yield from _sums(cases.acting(DEAD, 1.5), _ABSENT + imposed(1.5, 1.05))
    yield from _sums(cases.acting(DEAD, 1.2), imposed(1.2, 1.05), lateral(0.6))
    yield from _sums(cases.acting(DEAD, 1.2), imposed(1.2, 0.53), lateral(1.2))
    yield from _sums(cases.acting(DEAD, 1.5) + cases.acting(DEAD, 0.9), lateral(1.5))


_RULES = {"en1990": _en1990, "asce7-16": _asce7, "asce7-22": _asce7, "is800": _is800}


def generated(standard: Standard, cases: Mapping[str, LoadCase]) -> list[Factors]:
    """Return a standard's combinations, each once."""
    distinct: dict[frozenset[tuple[str, float]], Factors] = {}
    for found in _RULES[standard.name](_Cases(cases), standard):
        if factors := {name: round(factor, _FIGURES) for name, factor in found.items() if factor}:
            distinct.setdefault(frozenset(factors.items()), factors)
    return list(distinct.values())


def dead_cases_in_equilibrium(
    standard: Standard, cases: Mapping[str, LoadCase], factors: Factors
) -> list[str]:
    """Return a combination's dead cases, if static equilibrium is to be tested beside it.

    EN 1990 Table A1.2(A) has the variable loads of each combination whose dead load is at 1, and
    also the dead load alone.
    """
    dead = [name for name in factors if cases[name].kind is DEAD]
    has_earthquake = any(cases[name].kind is SEISMIC for name in factors)
    if standard.name != "en1990" or has_earthquake:
        return []
    is_favourable = all(factors[name] == 1 for name in dead)
    return dead if is_favourable or len(dead) == len(factors) else []
