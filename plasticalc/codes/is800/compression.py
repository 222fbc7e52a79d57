"""Section 7: members in compression. `gamma` is γm0."""

from functools import lru_cache
from typing import NamedTuple

from plasticalc.codes.code import ColumnStrengths
from plasticalc.codes.elastic_buckling import Column, euler_load, torsional_load
from plasticalc.codes.girder import Girder
from plasticalc.codes.is800.classification import strips, strut_plates
from plasticalc.codes.records import NotCoveredError, Resistance
from plasticalc.codes.shared_rules import column_curve, is_hollow, reduction_factor
from plasticalc.codes.terms import Term, sqrt, total


class Strut(NamedTuple):
    """One way for a column to buckle."""

    slenderness: Term
    strength: Term  # Pd


@lru_cache(maxsize=4096)
def effective_area(g: Girder) -> Term:
    """7.3.2 and 3.7.2: a slender plate loses the width beyond its semi-compact limit."""
    plates = strut_plates(g)
    if not any(own.rank == 3 for own in plates):
        return g.area
    if g.shape == "tube":
        raise NotCoveredError("compression of a slender tube")
    lost = total(
        strip.number * (own.ratio - own.limits[-1]) * strip.thickness**2
        for strip, own in zip(strips(g), plates, strict=True)
        if own.rank == 3
    )
    return (g.area - lost).named("Ae", "area")


def buckling_class(major: Girder, about_major: bool) -> str:
    """Table 10."""
    if is_hollow(major):
        return "a" if major.hot_finished else "b"
    return "c" if major.is_plated else column_curve(major, about_major)


def _strut(major: Girder, critical: Term, curve: str, suffix: str, gamma: Term) -> Strut:
    """7.1.2 and 7.1.2.1."""
    slenderness = sqrt(major.area * major.fy / critical).named(f"λ_{suffix}")
    stress = reduction_factor(slenderness, curve, suffix) * major.fy / gamma
    force = effective_area(major) * stress.named(f"fcd_{suffix}", "stress")
    return Strut(slenderness, force.named(f"Pd_{suffix}", "force"))


def flexural_buckling(column: Column, g: Girder, gamma: Term) -> Strut | None:
    """About one axis; None if it is braced."""
    if not (length := column.length(g)):
        return None
    curve = buckling_class(column.major, about_major=g.axis == column.major.axis)
    return _strut(column.major, euler_load(g, length), curve, g.axis, gamma)


def torsional_buckling(column: Column, gamma: Term) -> Strut | None:
    """The code has no rule for it, so a singly symmetric section's elastic load goes into 7.1.2."""
    g = column.major
    if g.is_doubly_symmetric or not column.length_torsion:
        return None
    return _strut(g, torsional_load(column), buckling_class(g, about_major=False), "T", gamma)


def column_strengths(column: Column, gamma: Term) -> ColumnStrengths:
    """Pd in each mode."""
    struts = (
        flexural_buckling(column, column.major, gamma),
        flexural_buckling(column, column.minor, gamma),
        torsional_buckling(column, gamma),
    )
    return ColumnStrengths(*(own and Resistance(own.strength, "7.1.2") for own in struts))
