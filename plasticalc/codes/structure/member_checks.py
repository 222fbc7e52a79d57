"""The checks of one member of a structure, through the same code as a member of a list."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Demand, Kind, MemberReport, NotCoveredError, merged
from plasticalc.codes.members.member_check import check_section
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.tee_or_angle import tee_or_angle
from plasticalc.codes.structure.bay_checks import BayChecks
from plasticalc.codes.structure.demands import Demands, LoadingStage, MemberSetting
from plasticalc.codes.structure.haunches import ASSUMPTION, HaunchSection, stations
from plasticalc.codes.structure.hinges import hinge_rules
from plasticalc.codes.structure.out_of_plane import BayLoading, BuckledShape, LateralAnalysis
from plasticalc.codes.structure.suggested_restraints import SuggestedRestraint, suggest_restraints
from plasticalc.numerics.tolerances import ROUND_OFF
from plasticalc.sections.section import Section

# At a hinge these are at their limits by construction, and the collapse check stands for them.
SECTION_STRENGTHS = {Kind.BENDING, Kind.BENDING_WITH_SHEAR, Kind.SECTION_INTERACTION}
_WHOLE_TIE = 1.01  # EN 1993-1-1 6.2.3 asks no more than yield of a tie with no holes


def _while_covered(reports: Iterator[MemberReport]) -> Iterator[MemberReport]:
    with suppress(NotCoveredError):  # the checks of the member's sections have said so
        yield from reports


class StructureMember:
    """This gathers the worst check of each kind, over every point and every stage."""

    def __init__(self, setting: MemberSetting, demands: Demands, error: float = 0.0) -> None:
        """`error` is the share by which the analysis may leave a hinge beyond its strength."""
        self.setting, self._demands, self._error = setting, demands, error
        self._code, self._structure, self._index = setting.code, setting.structure, setting.number
        self._member = self._structure.members[self._index]
        self._found: list[MemberReport] = []
        self.overstrained_by_shear = 0.0  # the shear at which a section is beyond its N-M curve

    def _is_met_by_a_hinge(self, check: Check) -> bool:
        hinges = self.setting.hinges
        is_stretched = any(hinge.axial for hinge in hinges)
        if check.kind is Kind.RUPTURE:
            section = self._member.capacity.section
            is_whole = section is not None and section.detailing.net_area is None
            return is_stretched and is_whole and check.utilisation <= _WHOLE_TIE
        yields_in_tension = check.kind is Kind.TENSION and is_stretched
        is_at_limit = yields_in_tension or (bool(hinges) and check.kind in SECTION_STRENGTHS)
        return is_at_limit and check.utilisation <= 1 + self._error

    def check_sections(self) -> None:
        """Check each point of the plain length, under the forces that act together there."""
        if (section := self._member.capacity.section) is None:
            return
        high_shear = _high_shear(self._code, section)
        for stage, _, _ in self._demands.stages(self._index):
            for demand in self._demands.at_points(stage, self._index, high_shear):
                found = check_section(self._code, section, demand)
                found.checks = [
                    check for check in found.checks if not self._is_met_by_a_hinge(check)
                ]
                kinds = {check.kind for check in found.checks if check.fails}
                if (
                    abs(demand.shear) > high_shear
                    and kinds & SECTION_STRENGTHS
                    and Kind.SHEAR not in kinds
                ):
                    self.overstrained_by_shear = max(self.overstrained_by_shear, abs(demand.shear))
                self._found.append(found)

    def _end_panels(self, section: Section) -> Iterator[MemberReport]:
        """Yield the check of shear with no tension field, in each panel where the web ends."""
        if not (section.detailing.tension_field and (panel := section.detailing.stiffener_spacing)):
            return
        index, length = self._index, self._structure.length(self._index)
        for end, (low, high) in enumerate([(0.0, panel), (length - panel, length)]):
            if self.setting.lateral.lines.is_continuous((index, end)):
                continue
            for _, diagrams, _ in self._demands.stages(index):
                shear = max(
                    diagrams.highest(diagrams.v, index, low, high, sign) for sign in (1, -1)
                )
                found = check_section(self._code, _in_end_panel(section), Demand(shear=shear))
                yield MemberReport(
                    [
                        check._replace(name="shear in an end panel")
                        for check in found.checks
                        if check.kind is Kind.SHEAR
                    ]
                )

    def _varying_sections(self) -> Iterator[MemberReport]:
        for _, diagrams, _ in self._demands.stages(self._index):
            for station in stations(self._structure, self._index, diagrams):
                segment, t = diagrams.cuts.locate(self._index, station.at)
                sides = [(segment, t)]
                if t >= 1 - ROUND_OFF and segment + 1 in diagrams.cuts.segments(self._index):
                    sides.append((segment + 1, 0.0))
                for forces in (diagrams.at(*side) for side in sides):
                    if station.haunch:
                        found = HaunchSection(
                            self._code, self._structure, self._index, station
                        ).check(forces)
                    else:
                        found = check_section(
                            self._code, station.plain, Demand(forces.m, forces.v, forces.n)
                        )
                        found.assumptions.append(ASSUMPTION)
                    found.checks = [
                        check._replace(stretch=(station.at,) * 2) for check in found.checks
                    ]
                    yield found

    def _hinge_rules(self, section: Section, length: float) -> Iterator[MemberReport]:
        for at, diagrams, _ in self.setting.hinges:
            g = girder_of(section, diagrams.moment(self._index, at) >= 0)
            yield MemberReport(
                conditions=list(hinge_rules(self._code, g, self.setting.compression, length))
            )

    def _ideal(self) -> MemberReport:
        extremes = self._demands.greatest(self._index)
        report = MemberReport()
        if extremes.moment:
            report.not_checked.append("class and shear: an ideal section has no shape")
        if extremes.compression:
            report.not_checked.append("column buckling: an ideal section has no shape")
        return report

    def _bays(self, section: Section) -> BayChecks:
        run, demands = self.setting.in_plane.run, self._demands
        stages = [
            LoadingStage(
                BayLoading(diagrams, demands.is_final(number)),
                extremes,
                demands.compression(number, run.members),
            )
            for number, diagrams, extremes in demands.stages(self._index)
        ]
        return BayChecks(self.setting, section, stages)

    def finish(self) -> MemberReport:
        """Make the rest of the checks, once `check_sections` has shown that the analysis stands."""
        if (section := self._member.capacity.section) is None:
            return self._ideal()
        bays = self._bays(section)
        parts = (
            self._varying_sections(),
            self._end_panels(section),
            bays.reports(),
            self._hinge_rules(section, bays.length_x),
        )
        return self._labelled(merged(chain(self._found, *map(_while_covered, parts))))

    def _labelled(self, report: MemberReport) -> MemberReport:
        for checks in (report.checks, report.conditions):
            checks[:] = [
                check._replace(member=self._member.name) for check in checks if check.demand
            ]
        return report

    def held_otherwise(self, lateral: LateralAnalysis) -> MemberReport:
        """Return its buckling checks under the same forces, with other restraints or heights."""
        if (section := self._member.capacity.section) is None:
            return MemberReport()
        bays = self._bays(section).changed(self.setting._replace(lateral=lateral))
        return self._labelled(merged(_while_covered(bays.reports())))

    def suggested_restraints(
        self, earlier: Sequence[SuggestedRestraint]
    ) -> list[SuggestedRestraint]:
        """Return the restraints that would make its bays pass, beside the `earlier` ones."""
        section = self._member.capacity.section
        return suggest_restraints(self._bays(section), earlier) if section else []

    def buckled_shape(self) -> BuckledShape | None:
        """Return the shape of its worst bay, if that fails by buckling out of the plane."""
        with suppress(NotCoveredError):
            if section := self._member.capacity.section:
                return self._bays(section).buckled_shape()
        return None

    @property
    def is_assumed_braced(self) -> bool:
        """Return whether this is a compressed column with no restraint given, which is taken as
        braced.
        """
        setting = self.setting
        return (
            setting.in_plane.run.column and setting.compression > 0 and setting.is_taken_as_braced
        )


@lru_cache(maxsize=8192)
def _high_shear(code: Code, section: Section) -> float:
    """Return the shear above which the section's moment may be lowered."""
    strength = check_section(code, section, Demand()).shear_capacity
    if strength is None or tee_or_angle(section):
        return strength / 2 if strength else math.inf
    return strength * code.shear_threshold(girder_of(section))


@lru_cache(maxsize=256)
def _in_end_panel(section: Section) -> Section:
    """Return the section with no tension field, which nothing anchors at the end of a web."""
    return replace(section, detailing=section.detailing._replace(tension_field=False))
