"""6.3: the buckling resistance of columns, beams and beam-columns.

`gamma` is γM1. As in the code, y here is the major axis and z the minor.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from plasticalc.codes.base import ColumnStrengths
from plasticalc.codes.checks import COMPACT, SLENDER, Check, Resistance, SectionClass
from plasticalc.codes.en1993.classification import effective_area
from plasticalc.codes.en1993.cross_sections import modulus
from plasticalc.codes.loading import BeamColumn, Flexure
from plasticalc.codes.shapes.elastic_buckling import (
    Column,
    UnbracedSegment,
    critical_moment,
    euler_load,
    torsional_load,
)
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import (
    IMPERFECTIONS,
    LEAST_CM,
    column_curve,
    is_hollow,
    lateral_reduction_factor,
    reduction_factor,
)
from plasticalc.codes.terms import ONE, ZERO, Term, given, greatest, least, sqrt, total

# Table 6.2 for rolled I sections: the curves for y and z in other steels, and then in S460.
_S460_CURVES = {("a", "b"): "a0", ("b", "c"): "a", ("d", "d"): "c"}
# The curves for lateral-torsional buckling, with h / b up to 2, up to 3.1, and above that.
_TABLE_6_4 = {"rolled": ("a", "b", "b"), "welded": ("c", "d", "d")}
_TABLE_6_5 = {"rolled": ("b", "c", "c"), "welded": ("c", "d", "d")}
_UK_ANNEX = {"rolled": ("b", "c", "d"), "welded": ("c", "d", None)}
_LEAST_KC = 0.6  # the lowest in Table 6.6


class ColumnMode(NamedTuple):
    """A column has this non-dimensional slenderness and reduction factor in one mode."""

    slenderness: Term
    chi: Term


def buckling_curve(major: Girder, about_major: bool) -> str:
    """Return the buckling curve of Table 6.2, from a0 to d."""
    is_s460 = major.grade == "S460"
    if is_hollow(major):
        if major.hot_finished:
            return "a0" if is_s460 else "a"
        return "c"
    if is_s460 and major.shape == "i" and major.rolled:
        curves = column_curve(major, about_major=True), column_curve(major, about_major=False)
        return _S460_CURVES[curves]
    return column_curve(major, about_major)


def _mode(major: Girder, area: Term, critical: Term, curve: str, suffix: str) -> ColumnMode:
    """Return λ = √(A fy / Ncr) and χ, for a `critical` force in N: (6.49) to (6.53)."""
    slenderness = sqrt(area * major.fy / critical).named(f"λ_{suffix}")
    return ColumnMode(slenderness, reduction_factor(slenderness, curve, suffix))


@lru_cache(maxsize=64)  # the interaction of a beam-column asks for these again
def flexural_mode(column: Column, g: Girder, area: Term) -> ColumnMode | None:
    """Return λ and χ about the girder's axis by 6.3.1.3, or None if it is braced."""
    if not (length := column.length(g)):
        return None
    curve = buckling_curve(column.major, about_major=g.axis == column.major.axis)
    return _mode(g, area, euler_load(g, length), curve, g.axis)


@lru_cache(maxsize=64)
def torsional_mode(column: Column, area: Term) -> ColumnMode | None:
    """Return λT and χ of an open section by 6.3.1.4, on the curve of its minor axis."""
    if not (column.major.is_open and column.length_torsion):
        return None
    curve = buckling_curve(column.major, about_major=False)
    return _mode(column.major, area, torsional_load(column), curve, "T")


def column_strengths(column: Column, gamma: Term) -> ColumnStrengths:
    """Return Nb,Rd = χ Aeff fy / γM1 in N for each mode: (6.47) and (6.48)."""
    area, fy = effective_area(column.major), column.major.fy

    def strength(mode: ColumnMode | None, suffix: str, clause: str) -> Resistance | None:
        if mode is None:
            return None
        return Resistance((mode.chi * area * fy / gamma).named(f"Nb_Rd_{suffix}", "force"), clause)

    return ColumnStrengths(
        major=strength(flexural_mode(column, column.major, area), column.major.axis, "6.3.1"),
        minor=strength(flexural_mode(column, column.minor, area), column.minor.axis, "6.3.1"),
        torsional=strength(torsional_mode(column, area), "T", "6.3.1.4"),
    )


class RolledCurve(NamedTuple):
    """These are the national parameters of 6.3.2.3(1)."""

    curve: str
    plateau: float = 0.4  # λLT,0
    beta: float = 0.75


def _depth_band(g: Girder) -> int:
    """Return the column of the tables of curves that the section's h / b falls in."""
    return bisect_left((2.0, 3.1), g.d.value / min(g.b.value, g.b_tension.value))


def _make(g: Girder) -> str:
    return "rolled" if g.rolled else "welded"


def general_curve(g: Girder) -> str:
    """Return the curve of Table 6.4, for the general case."""
    if g.shape != "i":
        return "d"
    return _TABLE_6_4[_make(g)][_depth_band(g)]


def recommended_curve(g: Girder) -> RolledCurve | None:
    """Return the curve of Table 6.5, for rolled I sections and their welded equivalents."""
    if g.shape != "i" or not g.has_equal_flanges or g.is_plated:
        return None
    return RolledCurve(_TABLE_6_5[_make(g)][_depth_band(g)])


def british_curve(g: Girder) -> RolledCurve | None:
    """Return the curve of NA.2.17 of the UK annex, or None where it gives none."""
    if g.shape == "channel":
        return RolledCurve("d") if g.rolled else None
    if g.is_solid or g.is_plated or not g.has_equal_flanges:
        return None
    is_cold_formed = is_hollow(g) and not g.hot_finished
    if (curve := _UK_ANNEX["welded" if is_cold_formed else _make(g)][_depth_band(g)]) is None:
        return None
    return RolledCurve(curve) if g.rolled else RolledCurve(curve, plateau=0.2, beta=1.0)


def rolled_factor(slenderness: Term, c1: Term, curve: RolledCurve) -> Term:
    """Return χLT,mod of (6.57) and (6.58), which is at most 1 and 1 / λLT².

    kc is 1 / √C1, and at least 0.6.
    """
    if slenderness <= curve.plateau:
        return ONE.resting_on(slenderness).named("χ_LT")
    alpha = given("α_LT", IMPERFECTIONS[curve.curve])
    square = curve.beta * slenderness**2
    phi = (0.5 * (1 + alpha * (slenderness - curve.plateau) + square)).named("Φ_LT")
    ceiling = 1, 1 / slenderness**2
    chi = least(1 / (phi + sqrt(phi**2 - square)), *ceiling).named("χ_LT")
    if c1 <= 1:
        return chi
    kc = greatest(1 / sqrt(c1), _LEAST_KC).named("kc")
    f = least(1 - 0.5 * (1 - kc) * (1 - 2 * (slenderness - 0.8) ** 2), 1).named("f")
    return least(chi / f, *ceiling).named("χ_LT_mod")


def lateral_torsional_buckling(
    g: Girder,
    section_class: SectionClass,
    segment: UnbracedSegment,
    gamma: Term,
    curve: RolledCurve | None,
    waived: bool,
) -> Resistance:
    """Return Mb,Rd = χLT W fy / γM1 in N·mm, (6.55).

    It follows 6.3.2.3 if there is a `curve` for it, and otherwise the general case. `waived` is
    whether 6.3.2.2(4) lets the general case ignore a slenderness up to 0.4.
    """
    characteristic = modulus(g, section_class) * g.fy
    slenderness = sqrt(characteristic / critical_moment(g, segment)).named("λ_LT")
    if curve:
        chi = rolled_factor(slenderness, segment.cb, curve)
    elif waived:
        chi = lateral_reduction_factor(slenderness, general_curve(g))
    else:
        chi = reduction_factor(slenderness, general_curve(g), "LT")
    moment = (chi * characteristic / gamma).named("Mb_Rd", "moment")
    return Resistance(moment, "6.3.2.3" if curve else "6.3.2.2")


class _AxisUse(NamedTuple):
    slenderness: Term
    n: Term  # NEd / (χ NRk / γM1)


def k_yy(y: _AxisUse, cm: Term, is_plastic: bool) -> Term:
    """Return kyy of Table B.1. `is_plastic` is true in classes 1 and 2."""
    growth = least(y.slenderness - 0.2, 0.8) if is_plastic else least(0.6 * y.slenderness, 0.6)
    return (cm * (1 + growth * y.n)).named("kyy")


def k_zz(z: _AxisUse, cm: Term, is_plastic: bool, is_open: bool) -> Term:
    """Return kzz of Table B.1, for an open section or a hollow one."""
    if not is_plastic:
        growth = least(0.6 * z.slenderness, 0.6)
    elif is_open:
        growth = least(2 * z.slenderness - 0.6, 1.4)
    else:
        growth = least(z.slenderness - 0.2, 0.8)
    return (cm * (1 + growth * z.n)).named("kzz")


def k_zy(z: _AxisUse, cm_lt: Term, is_plastic: bool) -> Term:
    """Return kzy of Table B.2, for a member that can twist."""
    relief = (0.1 if is_plastic else 0.05) * least(z.slenderness, 1) * z.n / (cm_lt - 0.25)
    k = least(0.6 + z.slenderness, 1 - relief) if is_plastic and z.slenderness < 0.4 else 1 - relief
    return greatest(k, 0).named("kzy")


def _axes(member: BeamColumn, gamma: Term) -> tuple[_AxisUse, _AxisUse]:
    """Return λ and n for y and z. Twisting counts with z, and in a channel with y too."""
    column, g = member.column, member.column.major
    area = effective_area(g) if member.section_class is SLENDER and member.compression else g.area
    twisting = torsional_mode(column, area)
    axes = []
    for girder, twists in ((column.major, g.shape == "channel"), (column.minor, True)):
        mode = flexural_mode(column, girder, area) or ColumnMode(slenderness=ZERO, chi=ONE)
        chi = least(mode.chi, twisting.chi) if twisting and twists else mode.chi
        n = member.compression / (chi * area * g.fy / gamma)
        axes.append(_AxisUse(mode.slenderness, n.named(f"n_{girder.axis}")))
    return axes[0], axes[1]


def _ratio(member: BeamColumn, flexure: Flexure | None, gamma: Term) -> Term:
    """Return MEd / (χLT MRk / γM1)."""
    if flexure is None:
        return ZERO
    limit = modulus(flexure.girder, member.section_class) * flexure.girder.fy / gamma
    if flexure is member.major and member.can_twist:
        limit = least(limit, flexure.member)
    return (flexure.moment / limit).named(f"m_{flexure.girder.axis}")


def member_interaction(member: BeamColumn, gamma: Term) -> Iterator[Check]:
    """Yield the checks (6.61) and (6.62), with the factors of Annex B. Tension is no help."""
    if not member.can_buckle:
        return
    g, is_plastic = member.column.major, member.section_class <= COMPACT
    y, z = _axes(member, gamma)
    kyy = k_yy(y, member.cm(g), is_plastic)
    kzz = k_zz(z, member.cm(member.column.minor), is_plastic, g.is_open)
    kyz = (0.6 * kzz if is_plastic else kzz).named("kyz")
    is_free = member.can_twist or member.column.length_torsion > 0
    if is_free and g.can_buckle_sideways and (g.is_open or g.is_solid):
        cm_lt = given("CmLT", max(member.bracing.cm_lateral, LEAST_CM))
        kzy = k_zy(z, cm_lt, is_plastic) if member.compression else ONE
    else:
        kzy = ((0.6 if is_plastic else 0.8) * kyy).named("kzy")
    major, minor = _ratio(member, member.major, gamma), _ratio(member, member.minor, gamma)

    def ratios(n: Term, on_major: Term, on_minor: Term) -> Term:
        return total([n, *(k * m for k, m in ((on_major, major), (on_minor, minor)) if m)])

    yield member.check(ratios(y.n, kyy, kyz), "6.3.3 (6.61)")
    if not member.is_held_by_hinge_rules:
        yield member.check(ratios(z.n, kzy, kzz), "6.3.3 (6.62)")
