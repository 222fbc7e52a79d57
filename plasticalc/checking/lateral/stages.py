"""A member at one stage of its loading: the sections that may govern, and its bracing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from plasticalc.checking.ceilings import is_bounded, stability_ceiling
from plasticalc.checking.lateral.bays import Bay
from plasticalc.checking.lateral.critical_loads import AnalysedBay, analysed_ceiling, check_analysed
from plasticalc.checking.lateral.moment_gradient import MomentProfile
from plasticalc.checking.lateral.out_of_plane import BayLoading
from plasticalc.checking.lateral.setting import MemberSetting
from plasticalc.checking.sections.demands import ForceExtremes
from plasticalc.checking.sections.haunches import stations
from plasticalc.codes.checks import Bracing, Demand, MemberReport
from plasticalc.codes.members.member_check import check_stability
from plasticalc.numerics.tolerances import TRACE_OF_FORCE
from plasticalc.sections.section import Section

_CM_IN_SWAY = 0.9  # the note to EN 1993-1-1 Table B.3, and to IS 800 Table 18


class BentSection(NamedTuple):
    """A cross-section that may govern, with the moment that compresses the flange in question."""

    section: Section
    moment: float
    is_plain: bool = True


@dataclass(frozen=True, eq=False)
class LoadingStage:
    """A member at one point on the way to the design loads.

    Attributes:
        compression: The greatest in its run.
    """

    setting: MemberSetting
    loading: BayLoading
    extremes: ForceExtremes
    compression: float

    @cached_property
    def cm(self) -> float:
        """Return Cm in the plane, which is 1 unless the run is uniform."""
        setting, held = self.setting, self.setting.in_plane
        if not all(setting.structure.members[k].is_prismatic for k in held.run.members):
            return 1.0
        start, end = held.ends
        if setting.member.under_haunches:
            end = min(end, setting.top)
        profile = MomentProfile.of_run(self.loading.diagrams, held.placed_members)
        return profile.between(start, end).cm()

    @property
    def reverses(self) -> bool:
        return bool(self.extremes.sagging and self.extremes.hogging)

    def in_plane_bracing(self, at_hinge: bool = False) -> Bracing:
        """Return the bracing of a member that is held all along, out of the plane."""
        setting, code = self.setting, self.setting.code
        is_amplified = setting.forces.is_second_order and code.amplifies_moments and not at_hinge
        cm = None
        if self.compression and not is_amplified:
            cm = self.cm
            if setting.in_plane.sways and not code.amplifies_moments:
                cm = max(cm, _CM_IN_SWAY)
        return Bracing(setting.in_plane.length, cm=cm, reverses=self.reverses)

    def _moment(self, sign: float, start: float, end: float) -> float:
        """Return the greatest of this sign, in the plain part of a length of the member."""
        whole = self.extremes.sagging if sign > 0 else self.extremes.hogging
        first, last = self.setting.plain_length
        if not whole or (start <= first and end >= last):
            return whole
        diagrams, member = self.loading.diagrams, self.setting.number
        moment = diagrams.highest(diagrams.m, member, max(start, first), min(end, last), sign)
        return moment if moment > TRACE_OF_FORCE * whole else 0.0

    def sections_in(
        self, bay: Bay, left_out: Sequence[tuple[float, float]] = ()
    ) -> Iterator[BentSection]:
        """Yield the plain section at its greatest moment, and each station of a haunch or taper.

        `left_out` are lengths of the member, in order, that the rules for hinges cover.
        """
        setting, diagrams = self.setting, self.loading.diagrams
        sign = bay.side * setting.placed.sense
        start, end = setting.span_of(bay)
        marks = [min(max(at, start), end) for at in (start, *chain(*left_out), end)]
        lengths = list(zip(marks[::2], marks[1::2], strict=True))
        first, last = setting.plain_length
        if min(end, last) > max(start, first):
            moment = max(self._moment(sign, *ends) for ends in lengths)
            yield BentSection(setting.section, sign * moment)
        for station in stations(setting.structure, setting.number, diagrams, start, end):
            moment = max(sign * diagrams.moment(setting.number, station.at), 0.0)
            is_clear = any(low <= station.at <= high for low, high in lengths)
            if is_clear and (moment or not station.haunch):
                yield BentSection(station.equivalent, sign * moment, is_plain=False)

    def _demands(self, moment: float) -> list[Demand]:
        forces = [force for force in (-self.compression, self.extremes.tension) if force]
        return [Demand(moment=moment, axial=force) for force in forces or [0.0] if moment or force]

    def checked_by_formula(
        self, bent: BentSection, bracing: Bracing, at_hinge: bool = False
    ) -> Iterator[MemberReport]:
        """Yield a section's stability checks, with the lengths and factors as they are given."""
        code, enough = self.setting.code, self.setting.enough
        for demand in self._demands(bent.moment):
            if enough and not at_hinge:
                ceiling = stability_ceiling(code, bent.section, demand, bracing)
                if ceiling < enough:
                    yield MemberReport(ceiling=ceiling)
                    continue
            yield check_stability(code, bent.section, demand, bracing, at_hinge)

    def left_out_in_bay(
        self, bent: BentSection, bracing: Bracing, analysed: AnalysedBay
    ) -> MemberReport | None:
        """Return a report of no checks, if none of a section's can be above what is enough."""
        code, enough = self.setting.code, self.setting.enough
        if not enough or analysed.at_hinge or not is_bounded(bent.section):
            return None
        ceiling = 0.0
        for demand in self._demands(bent.moment):
            ceiling = max(
                ceiling, analysed_ceiling(code, bent.section, demand, bracing, analysed, enough)
            )
        return MemberReport(ceiling=ceiling) if ceiling < enough else None

    def checked_in_bay(
        self, bent: BentSection, bracing: Bracing, analysed: AnalysedBay
    ) -> Iterator[MemberReport]:
        """Yield a section's stability checks, with the Mcr and Ncr of an analysed bay."""
        if left_out := self.left_out_in_bay(bent, bracing, analysed):
            yield left_out
            return
        code, peak = self.setting.code, self.extremes.moment
        for demand in self._demands(bent.moment):
            yield check_analysed(code, bent.section, demand, bracing, analysed, peak)


def loading_stages(setting: MemberSetting) -> list[LoadingStage]:
    """Return the design loads, and each earlier stage at which some force was greatest."""
    demands, run = setting.forces.demands, setting.in_plane.run
    return [
        LoadingStage(
            setting,
            BayLoading(diagrams, demands.is_final(number)),
            extremes,
            demands.compression(number, run.members),
        )
        for number, diagrams, extremes in demands.stages(setting.number)
    ]


def located(
    setting: MemberSetting, bay: Bay, reports: Iterator[MemberReport]
) -> Iterator[MemberReport]:
    """Yield a bay's reports with each check's place, and a note of anything not covered."""
    gaps, stretch = MemberReport(), setting.span_of(bay)
    with gaps.unless_uncovered():
        for report in reports:
            report.checks = [check._replace(stretch=stretch) for check in report.checks]
            yield report
    yield gaps
