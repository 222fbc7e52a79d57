"""The check of one member. A row of a list and a member of a structure both come through here."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from plasticalc.codes.base import Code, ColumnStrengths
from plasticalc.codes.checks import (
    Bracing,
    Check,
    Demand,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    worst_of_each,
)
from plasticalc.codes.loading import BeamColumn, Flexure
from plasticalc.codes.members.angle_check import LoadedAngle
from plasticalc.codes.members.section_check import (
    LoadedSection,
    check_rupture,
    known_rupture_load,
    yield_check,
)
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.elastic_buckling import FLEXURAL, Column, Segment, segment_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.codes.shared_rules import with_rupture
from plasticalc.codes.terms import ZERO, Term, least
from plasticalc.numerics.tolerances import ADEQUATE
from plasticalc.sections.section import Section

_CACHED = 8192
_LONG_PANEL = 5  # depths; stiffeners this far apart add next to nothing
_PANEL_SLIP = (
    "stiffener_spacing is more than 5 depths; a bare number is a length, in m or ft, so check its "
    "unit"
)


@lru_cache(maxsize=_CACHED)
def _buckling_moment(code: Code, g: Girder, rank: int, segment: Segment) -> Resistance:
    return code.buckling_moment(g, rank, segment)


@lru_cache(maxsize=_CACHED)
def _column_strengths(code: Code, column: Column) -> ColumnStrengths:
    return code.column_strengths(column)


def _flexure(section: LoadedSection, g: Girder, bracing: Bracing) -> Flexure | None:
    """With the check of lateral-torsional buckling. None if there is no moment."""
    moment, report = section.moments[g.axis], section.report
    plain = member = section.moment_strength(g.axis).term
    if bracing.unbraced_length and g.can_buckle_sideways:
        buckling = _buckling_moment(section.code, g, section.ranks[g.axis], segment_of(g, bracing))
        member = buckling.term
        if member > plain:
            member = least(member, plain).named("M_LT", "moment")
        if moment or g.axis == "x":
            limit = Resistance(member, buckling.clause)
            report.checks.append(
                compare(
                    Kind.LATERAL_TORSIONAL_BUCKLING, "lateral-torsional buckling", moment, limit
                )
            )
        report.moment_capacities[g.axis] = min(
            report.moment_capacities.get(g.axis, math.inf), member.value
        )
    return Flexure(g, moment, plain, member) if moment else None


def _check_column(section: LoadedSection, column: Column) -> Term:
    """Returns the least strength in compression."""
    code, report = section.code, section.report
    strengths = _column_strengths(code, column)
    modes = (
        (*FLEXURAL[column.major.axis], strengths.major),
        (*FLEXURAL[column.minor.axis], strengths.minor),
        (Kind.TORSIONAL_BUCKLING, "torsional buckling", strengths.torsional),
    )
    limits = [section.squash_load().term]
    for kind, name, strength in modes:
        if strength:
            report.checks.append(compare(kind, name, section.axial, strength))
            limits.append(strength.term)
    if len(limits) > 1:
        report.assumptions += code.column_assumptions(column.major)
    weakest = min(limits)
    report.axial_capacity = weakest.value
    return weakest


def check_buckling(section: LoadedSection, bracing: Bracing, at_hinge: bool = False) -> None:
    """Under the member's greatest forces. For `at_hinge`, see `BeamColumn`."""
    code, demand, report = section.code, section.demand, section.report
    lengths = {"x": bracing.length_x, "y": bracing.length_y}
    major, minor = section.major, section.minor
    column = Column(major, minor, lengths[major.axis], lengths[minor.axis], bracing.twist_length)
    report.conditions += code.slenderness(column, demand, bracing)
    flexures = {}
    for g in (major, minor):
        with report.unless_uncovered() if section.moments[g.axis] else suppress(NotCoveredError):
            flexures[g.axis] = _flexure(section, g, bracing)
    with report.unless_uncovered():
        strength = _check_column(section, column) if demand.compression else None
        bent = [axis for axis, moment in section.moments.items() if moment]
        if len(bent) + bool(demand.axial) < 2 or not all(axis in flexures for axis in bent):
            return
        member = BeamColumn(
            column=column,
            bracing=bracing,
            rank=section.rank,
            compression=section.axial if demand.compression else ZERO,
            tension=ZERO if demand.compression else section.axial,
            axial_strength=strength or with_rupture(section.squash_load().term, section.rupture),
            major=flexures.get(major.axis),
            minor=flexures.get(minor.axis),
            at_hinge=at_hinge,
        )
        if checks := list(code.member_interaction(member)):
            report.checks.append(max(checks, key=lambda check: check.utilisation))


class Scope(NamedTuple):
    not_checked: list[str]
    warnings: list[str]
    conditions: list[Check]


def _thinnest_plate(section: Section) -> float:
    forms = (section.form for section in (section, *section.pieces))
    sizes = (size for form in forms if form for size in (form.tw, form.tf, form.tf_bottom))
    return min(filter(None, sizes), default=math.inf)


@lru_cache(maxsize=8192)
def scope_of(code: Code, section: Section) -> Scope:
    """Whether the steel is within the code. A thin catalogue section is a known product."""
    found = MemberReport()
    for steel in dict.fromkeys(part.steel for part in section.parts):
        with found.unless_uncovered():
            found.conditions += code.steel_conditions(steel)
    scope = Scope(found.not_checked, list(code.advice(section)), worst_of_each(found.conditions))
    if (fy := max(layer.fy for layer in section.x.layers)) > code.greatest_fy * ADEQUATE:
        scope.not_checked.append(
            f"steel with fy = {fy:.4g} MPa, since {code.title} stops at {code.greatest_fy:g} MPa"
        )
    if (thinnest := _thinnest_plate(section)) * ADEQUATE < code.least_thickness:
        thin = (
            f"a plate {thinnest:.3g} mm thick, since {code.title} is not meant for less than "
            f"{code.least_thickness:g} mm"
        )
        if section.published:
            scope.warnings.append(f"the checks may not hold for {thin}")
        else:
            scope.not_checked.append(thin)
    if (section.detailing.stiffener_spacing or 0.0) > _LONG_PANEL * section.box.depth:
        scope.warnings.append(_PANEL_SLIP)
    return scope


def _girder_pairs(section: Section, demand: Demand) -> list[dict[str, Girder]]:
    """One for each flange that might be the compressed one."""
    x = girder_of(section, demand.moment >= 0)
    y = girder_of(section, True, "y")
    pairs = [{"x": x, "y": y}]
    if not x.has_equal_flanges and x.minor:  # the sign of a moment about y does not say
        pairs.append({"x": x, "y": girder_of(section, False, "y")})
    elif not x.has_equal_flanges and demand.compression and not demand.moment:
        pairs.append({"x": girder_of(section, False), "y": y})
    return pairs


def _uncovered_shape(code: Code, section: Section, demand: Demand, reason: str) -> MemberReport:
    report = MemberReport()
    if demand.axial:
        report.checks.append(yield_check(code, section, demand.axial))
    if demand.axial > 0:
        report.axial_capacity = report.checks[0].capacity
    if demand.moment or demand.moment_y or demand.shear or demand.shear_y or not demand.axial:
        report.not_checked.append(f"class, bending and shear: {reason}")
    if demand.compression:
        report.not_checked.append(f"column buckling: {reason}")
    return report


def _severity(report: MemberReport) -> tuple[float, int]:
    return report.utilisation, len(report.not_checked)


class _Asked(NamedTuple):
    """Which halves of the check to make."""

    of_section: bool
    bracing: Bracing | None = None
    at_hinge: bool = False


def _reports(code: Code, section: Section, demand: Demand, asked: _Asked) -> Iterator[MemberReport]:
    rupture = (
        known_rupture_load(code, section) if demand.axial > 0 and code.combines_rupture else None
    )
    if shape := tee_or_angle(section):
        angle = LoadedAngle(code, shape, demand, report := MemberReport(), rupture)
        if asked.of_section:
            angle.check()
        if asked.bracing:
            angle.check_buckling(asked.bracing)
        yield report
        return
    try:
        pairs = _girder_pairs(section, demand)
    except NotCoveredError as gap:
        yield _uncovered_shape(code, section, demand, str(gap))
        return
    for girders in pairs:
        loaded = LoadedSection(code, girders, demand, MemberReport(), rupture)
        if asked.of_section:
            loaded.check()
        if asked.bracing:
            check_buckling(loaded, asked.bracing, asked.at_hinge)
        yield loaded.report


def _slenderness(section: Section, bracing: Bracing) -> float:
    if (shape := tee_or_angle(section)) and shape.shape == "angle":
        return max(bracing.length_x, bracing.length_y) / shape.least_radius.value
    axes = (bracing.length_x, section.x), (bracing.length_y, section.y)
    return max(length / math.sqrt(axis.moduli.i / axis.area) for length, axis in axes)


def _checked(code: Code, section: Section, demand: Demand, asked: _Asked) -> MemberReport:
    reports = list(_reports(code, section, demand, asked))
    scope = scope_of(code, section)
    worst = max(reports, key=_severity) if len(reports) > 1 else reports[0]
    gaps = chain(*(report.not_checked for report in reports), scope.not_checked)
    worst.not_checked = list(dict.fromkeys(gaps))
    worst.conditions += scope.conditions
    worst.warnings += scope.warnings
    if asked.of_section and demand.axial > 0:
        check_rupture(code, section, demand.axial, worst)
    most = code.advised_slenderness
    if asked.bracing and demand.compression and _slenderness(section, asked.bracing) > most:
        worst.warnings.append(f"the slenderness is above {most:g}, which the code advises against")
    return worst


def check_section(code: Code, section: Section, demand: Demand) -> MemberReport:
    """The first half of `check_member`, for the forces at one point."""
    return _checked(code, section, demand, _Asked(of_section=True))


def check_stability(
    code: Code, section: Section, demand: Demand, bracing: Bracing, at_hinge: bool = False
) -> MemberReport:
    """The second half, for the greatest forces along the member."""
    return _checked(code, section, demand, _Asked(False, bracing, at_hinge))


def check_member(code: Code, section: Section, demand: Demand, bracing: Bracing) -> MemberReport:
    """With all the forces acting together."""
    return _checked(code, section, demand, _Asked(True, bracing))
