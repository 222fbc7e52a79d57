"""The check of a member's stability: as a beam, as a column, and as both together."""

import math
from contextlib import suppress
from functools import lru_cache

from plasticalc.codes.code import Code, ColumnStrengths
from plasticalc.codes.elastic_buckling import Column, Segment, segment_of
from plasticalc.codes.girder import Girder
from plasticalc.codes.loading import BeamColumn, Flexure
from plasticalc.codes.records import Bracing, Kind, NotCoveredError, Resistance, compare
from plasticalc.codes.section_check import LoadedSection
from plasticalc.codes.shared_rules import with_rupture
from plasticalc.codes.strut_modes import FLEXURAL
from plasticalc.codes.terms import ZERO, Term, least

_CACHED = 8192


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
