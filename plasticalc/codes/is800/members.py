"""Sections 7 and 8: members in compression and in bending. `gamma` is γm0."""

from functools import lru_cache
from typing import NamedTuple

from plasticalc.codes.base import ColumnStrengths
from plasticalc.codes.checks import (
    SEMI_COMPACT,
    SLENDER,
    NotCoveredError,
    Resistance,
    SectionClass,
    worst_class,
)
from plasticalc.codes.is800.classification import plates, strips, strut_plates
from plasticalc.codes.is800.webs import buckles_in_shear, post_critical_stress, slender_modulus
from plasticalc.codes.shapes.elastic_buckling import (
    Column,
    UnbracedSegment,
    critical_moment,
    euler_load,
    torsional_load,
)
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import (
    column_curve,
    is_hollow,
    lateral_reduction_factor,
    reduction_factor,
)
from plasticalc.codes.terms import ONE, PI, Term, least, sqrt, total


class Strut(NamedTuple):
    """A column has this non-dimensional slenderness and design strength in one mode."""

    slenderness: Term
    strength: Term  # Pd


@lru_cache(maxsize=4096)
def effective_area(g: Girder) -> Term:
    """Return Ae in mm². A slender plate loses the width beyond its limit: 7.3.2 and 3.7.2."""
    plates = strut_plates(g)
    if not any(plate.is_slender for plate in plates):
        return g.area
    if g.shape == "tube":
        raise NotCoveredError("compression of a slender tube")
    lost = total(
        strip.number * (plate.ratio - plate.limits[-1]) * strip.thickness**2
        for strip, plate in zip(strips(g), plates, strict=True)
        if plate.is_slender
    )
    return (g.area - lost).named("Ae", "area")


def buckling_class(major: Girder, about_major: bool) -> str:
    """Return the buckling class of Table 10, from a to d."""
    if is_hollow(major):
        return "a" if major.hot_finished else "b"
    return "c" if major.is_plated else column_curve(major, about_major)


def _strut(major: Girder, critical: Term, curve: str, suffix: str, gamma: Term) -> Strut:
    """Return λ, and Pd = Ae fcd in N, for a `critical` force in N: 7.1.2 and 7.1.2.1."""
    slenderness = sqrt(major.area * major.fy / critical).named(f"λ_{suffix}")
    stress = reduction_factor(slenderness, curve, suffix) * major.fy / gamma
    force = effective_area(major) * stress.named(f"fcd_{suffix}", "stress")
    return Strut(slenderness, force.named(f"Pd_{suffix}", "force"))


def flexural_buckling(column: Column, g: Girder, gamma: Term) -> Strut | None:
    """Return the strut about the girder's axis, or None if it is braced."""
    if not (length := column.length(g)):
        return None
    curve = buckling_class(column.major, about_major=g.axis == column.major.axis)
    return _strut(column.major, euler_load(g, length), curve, g.axis, gamma)


def torsional_buckling(column: Column, gamma: Term) -> Strut | None:
    """Return the strut for twisting, if the section is singly symmetric.

    The code has no rule for it, so its elastic critical load goes into 7.1.2.
    """
    g = column.major
    if g.is_doubly_symmetric or not column.length_torsion:
        return None
    return _strut(g, torsional_load(column), buckling_class(g, about_major=False), "T", gamma)


def column_strengths(column: Column, gamma: Term) -> ColumnStrengths:
    """Return Pd in N for each mode."""
    struts = (
        flexural_buckling(column, column.major, gamma),
        flexural_buckling(column, column.minor, gamma),
        torsional_buckling(column, gamma),
    )
    return ColumnStrengths(*(strut and Resistance(strut.strength, "7.1.2") for strut in struts))


def bending_class(g: Girder, section_class: SectionClass) -> SectionClass:
    """Return the class for bending. A web that only compression makes slender loses
    area instead.
    """
    if section_class is not SLENDER:
        return section_class
    return max(SEMI_COMPACT, worst_class(plates(g, 0.0, g.fy)))


def modulus(g: Girder, section_class: SectionClass) -> Term:
    """Return βb Zp in mm³, 8.2.1.2."""
    if section_class is SLENDER:
        return slender_modulus(g)
    return g.ze if section_class is SEMI_COMPACT else g.zp


def capped_modulus(g: Girder, section_class: SectionClass, cap: Term) -> Term:
    """Return βb Zp, at most `cap` times Ze so that it does not yield under service loads."""
    return least(modulus(g, section_class), cap * g.ze)


def bending_strength(g: Girder, section_class: SectionClass, cap: Term, gamma: Term) -> Resistance:
    """Return Md = βb Zp fy / γm0 in N·mm, 8.2.1.2."""
    moment = capped_modulus(g, section_class, cap) * g.fy / gamma
    return Resistance(
        moment.named(f"Md_{g.axis}", "moment"), "8.2.1.1" if section_class is SLENDER else "8.2.1.2"
    )


def lateral_slenderness(g: Girder, section_class: SectionClass, segment: UnbracedSegment) -> Term:
    """Return λLT of 8.2.2, in which βb Zp is at most 1.2 Ze."""
    moment = least(modulus(g, section_class), 1.2 * g.ze) * g.fy
    return sqrt(moment / critical_moment(g, segment)).named("λ_LT")


def lateral_torsional_buckling(
    g: Girder, section_class: SectionClass, segment: UnbracedSegment, gamma: Term
) -> Resistance:
    """Return Md in N·mm by 8.2.2, which exempts hollow sections but not a welded box (8.8)."""
    chi = ONE
    if not is_hollow(g):
        curve = "a" if g.rolled else "c"
        chi = lateral_reduction_factor(lateral_slenderness(g, section_class, segment), curve)
    return Resistance(
        (chi * modulus(g, section_class) * g.fy / gamma).named("Md_LT", "moment"), "8.2.2"
    )


def shear_area(g: Girder) -> Term:
    """Return Av in mm², 8.4.1.1."""
    if g.is_solid:
        return g.area
    if g.shape == "tube":
        return 2 * g.area / PI
    if g.minor:
        return g.flange_shear_area
    if g.shape == "box" and g.tw.value == g.tf.value:
        return g.area * g.d / (g.b + g.d)
    return g.web_thickness * (g.d if g.rolled and g.is_open else g.web_depth)


def shear_strength(g: Girder, gamma: Term) -> Resistance:
    """Return Vd in N by 8.4.1, or by 8.4.2 where the web buckles first."""
    if g.shape == "tube" and plates(g, 0.0, g.fy)[0].is_slender:
        raise NotCoveredError("shear buckling of a slender tube")
    area = shear_area(g).named(f"Av_{g.axis}", "area")
    if buckles_in_shear(g):
        force = area * post_critical_stress(g) / gamma
        clause = "8.4.2.2"
    else:
        force = area * g.fy / sqrt(3) / gamma
        clause = "8.4.1"
    return Resistance(force.named(f"Vd_{g.axis}", "force"), clause)
