"""The cross-sections of a structure's member, through the same clauses as a member of a list."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

from plasticalc.checking.ceilings import section_ceiling
from plasticalc.checking.sections.demands import CaseForces
from plasticalc.checking.sections.haunch_check import haunch_section
from plasticalc.checking.sections.haunches import ASSUMPTION, HaunchStation, stations
from plasticalc.checking.sections.hinges import MemberHinge
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Demand, Kind, MemberReport, merged
from plasticalc.codes.members.member_check import check_section
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.statics.segments import Diagrams, SectionForces
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.sections.section import Section

# At a hinge these are at their limits by construction, and the collapse check stands for them.
SECTION_STRENGTHS = {Kind.BENDING, Kind.BENDING_WITH_SHEAR, Kind.SECTION_INTERACTION}
_WHOLE_TIE = 1.01  # EN 1993-1-1 6.2.3 asks no more than yield of a tie with no holes


@lru_cache(maxsize=8192)
def _high_shear(code: Code, section: Section) -> float:
    """Return the shear above which the section's moment may be lowered."""
    strength = check_section(code, section, Demand()).shear_capacity
    if strength is None or tee_or_angle(section):
        return strength / 2 if strength else math.inf
    return strength * code.shear_threshold(girder_of(section))


def _is_met_by_a_hinge(
    check: Check, section: Section, hinges: Sequence[MemberHinge], error: float
) -> bool:
    is_stretched = any(hinge.axial for hinge in hinges)
    if check.kind is Kind.RUPTURE:
        is_whole = section.detailing.net_area is None
        return is_stretched and is_whole and check.utilisation <= _WHOLE_TIE
    yields_in_tension = check.kind is Kind.TENSION and is_stretched
    is_at_limit = yields_in_tension or (bool(hinges) and check.kind in SECTION_STRENGTHS)
    return is_at_limit and check.utilisation <= 1 + error


def _at_each_point(
    code: Code, section: Section, forces: CaseForces, member: int
) -> Iterator[tuple[Demand, MemberReport]]:
    hinges, high_shear = forces.hinges_in(member), _high_shear(code, section)
    for stage, _, _ in forces.demands.stages(member):
        for demand in forces.demands.at_points(stage, member, high_shear):
            report = check_section(code, section, demand)
            report.checks = [
                check
                for check in report.checks
                if not _is_met_by_a_hinge(check, section, hinges, forces.error)
            ]
            yield demand, report


def check_sections(
    code: Code, section: Section, forces: CaseForces, member: int, enough: float = 0.0
) -> MemberReport:
    """Check each point of a member's plain length, under the forces that act together there."""
    if enough and not forces.hinges_in(member):
        ceiling = section_ceiling(code, section, forces.demands.greatest(member))
        if ceiling < enough:
            return MemberReport(ceiling=ceiling)
    return merged(report for _, report in _at_each_point(code, section, forces, member))


def overstraining_shear(code: Code, section: Section, forces: CaseForces, member: int) -> float:
    """Return the greatest shear that takes a section beyond its N-M curve, or 0."""
    high_shear, found = _high_shear(code, section), 0.0
    if forces.demands.greatest(member).shear <= high_shear:
        return found
    for demand, report in _at_each_point(code, section, forces, member):
        failing = {check.kind for check in report.checks if check.fails}
        is_overstrained = failing & SECTION_STRENGTHS and Kind.SHEAR not in failing
        if is_overstrained and abs(demand.shear) > high_shear:
            found = max(found, abs(demand.shear))
    return found


def _forces_at(diagrams: Diagrams, member: int, at: float) -> list[SectionForces]:
    """Return the forces at a point, on each side of it if a load or a cut is there."""
    segment, t = diagrams.cuts.locate(member, at)
    found = [diagrams.at(segment, t)]
    if t >= 1 - ROUND_OFF and segment + 1 in diagrams.cuts.segments(member):
        found.append(diagrams.at(segment + 1, 0.0))
    return found


def _check_station(
    code: Code,
    structure: Structure,
    member: int,
    station: HaunchStation,
    acting: SectionForces,
    enough: float,
) -> MemberReport:
    taper = structure.taper(member)
    if not (taper and station.haunch):
        return check_section(code, station.plain, Demand(acting.m, acting.v, acting.n))
    section = haunch_section(code, taper, structure.members[member].capacity, station)
    if enough and (ceiling := section.ceiling(acting)) < enough:
        return MemberReport(ceiling=ceiling)
    return section.check(acting)


def check_varying_sections(
    code: Code, structure: Structure, forces: CaseForces, member: int, enough: float
) -> Iterator[MemberReport]:
    """Yield the checks at each station of a member's haunches or taper."""
    for _, diagrams, _ in forces.demands.stages(member):
        for station in stations(structure, member, diagrams):
            for acting in _forces_at(diagrams, member, station.at):
                report = _check_station(code, structure, member, station, acting, enough)
                stretch = station.at, station.at
                report.checks = [check._replace(stretch=stretch) for check in report.checks]
                report.assumptions.append(ASSUMPTION)
                yield report
