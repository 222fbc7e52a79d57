"""The buckling checks of a structure's member, through the same clauses as a member of a list.

Where the places of its restraints are known, each bay takes Mcr and Ncr from the analysis. Where
only their spacing is, the code's own formulas apply, and the analysis can only lower them.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from plasticalc.codes.checks import Bracing, Demand, Kind, MemberReport, Resistance, compare
from plasticalc.codes.members.member_check import check_stability
from plasticalc.codes.shapes.description import thin_walled
from plasticalc.codes.structure.bays import SIDES, Bay
from plasticalc.codes.structure.critical_loads import AnalysedBay, check_analysed
from plasticalc.codes.structure.demands import LoadingStage, MemberSetting
from plasticalc.codes.structure.haunches import stations
from plasticalc.codes.structure.hinge_restraint import HingeRestraints
from plasticalc.codes.structure.moment_gradient import MomentProfile
from plasticalc.codes.structure.out_of_plane import BuckledShape, BucklingForces
from plasticalc.codes.terms import given
from plasticalc.frames.elastic.lateral_supports import SAME_LENGTH
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.tolerances import STILL
from plasticalc.sections.section import Section

_WHOLE = 0.999  # of a run; a typed length that is this near is the run's own
_CM_IN_SWAY = 0.9  # the note to EN 1993-1-1 Table B.3, and to IS 800 Table 18
_WINDOWS = 4  # in each unbraced length, where the places of the restraints are not known
_TOPPLES = 1e-3  # a lower factor is that of a mechanism
_LOOSE = "nothing stops it from falling over out of the plane; list the nodes that are held"


class _Point(NamedTuple):
    """This is a cross-section that may govern, with the moment that compresses the flange in
    question.
    """

    section: Section
    moment: float
    is_plain: bool = True


class BayChecks:
    """The checks of one member, for each bay of each flange and each stage of the loading."""

    def __init__(
        self, setting: MemberSetting, section: Section, stages: Sequence[LoadingStage]
    ) -> None:
        self.setting, self._section, self.stages = setting, section, stages
        self._lateral, self._placed = setting.lateral, setting.placed
        structure, index = setting.structure, setting.number
        self._top = structure.haunch_underside(index)  # a column is not checked above this
        self._plain = structure.plain_length(index)
        self.restraints = HingeRestraints(setting, section)
        self.length_x = setting.in_plane.length
        self._run_cm = cache(self._cm)

    def changed(self, setting: MemberSetting) -> "BayChecks":
        """Return the same member under the same forces, held in another way."""
        return BayChecks(setting, self._section, self.stages)

    @property
    def spacing(self) -> float | None:
        """Return the length for the code's own formulas. None where the analysis alone decides."""
        setting, member = self.setting, self.setting.member
        if member.unbraced_length is not None:
            return member.unbraced_length
        if setting.is_taken_as_braced:
            return 0.0
        if member.cb not in (None, 1.0) or not self._lateral.frame.sections(setting.number):
            return max((bay.length for bay in self.bays()), default=0.0)
        return None

    def span_of(self, bay: Bay) -> tuple[float, float]:
        """Return the part of a bay that is in this member, by distances along the member."""
        start, end = sorted(map(self._placed.on_member, (bay.start, bay.end)))
        return max(start, 0.0), min(end, self.setting.structure.length(self.setting.number))

    def _overlaps(self, bay: Bay) -> bool:
        start, end = self.span_of(bay)
        return min(end, self._top) - start > STILL * self._top

    def bays(self) -> list[Bay]:
        """Return those of both flanges that the member is part of."""
        every = (
            bay for side in SIDES for bay in self._lateral.layout.bays(self.setting.line, side)
        )
        return list(filter(self._overlaps, every))

    def _whole_member(self, side: float) -> Bay:
        length = self.setting.structure.length(self.setting.number)
        return Bay(self.setting.line, side, *sorted(map(self._placed.on_line, (0.0, length))))

    def _cm(self, diagrams: Diagrams) -> float:
        """Return Cm in the plane, which is 1 unless the run is uniform."""
        holding, members = self.setting.in_plane, self.setting.structure.members
        run = (members[placed.member] for placed in holding.placed_members)
        if not all(member.is_prismatic for member in run):
            return 1.0
        start, end = holding.ends
        if self.setting.member.under_haunches:
            end = min(end, self._top)
        return MomentProfile.of_run(diagrams, holding.placed_members).between(start, end).cm()

    def _moment(self, stage: LoadingStage, sign: float, start: float, end: float) -> float:
        """Return the greatest of this sign, in the plain part of a length of the member."""
        whole = stage.extremes.sagging if sign > 0 else stage.extremes.hogging
        if not whole or (start <= self._plain[0] and end >= self._plain[1]):
            return whole
        start, end = max(start, self._plain[0]), min(end, self._plain[1])
        diagrams = stage.loading.diagrams
        moment = diagrams.highest(diagrams.m, self.setting.number, start, end, sign)
        return moment if moment > STILL * whole else 0.0

    def _points(
        self, stage: LoadingStage, bay: Bay, clear_of_hinges: float = 0.0
    ) -> Iterator[_Point]:
        """Yield the plain section at its greatest moment, and each station of a haunch or taper."""
        setting, sign = self.setting, bay.side * self._placed.sense
        diagrams, (start, end) = stage.loading.diagrams, self.span_of(bay)
        hinges = self.restraints.hinges if clear_of_hinges else ()
        places = sorted(self._placed.on_member(hinge.at) for hinge in hinges)
        gaps = [at + way * clear_of_hinges for at in places for way in (-1, 1)]
        marks = [min(max(at, start), end) for at in (start, *gaps, end)]
        lengths = list(zip(marks[::2], marks[1::2], strict=True))
        if min(end, self._plain[1]) > max(start, self._plain[0]):
            moment = max(self._moment(stage, sign, *ends) for ends in lengths)
            yield _Point(self._section, sign * moment)
        for station in stations(setting.structure, setting.number, diagrams, start, end):
            moment = max(sign * diagrams.moment(setting.number, station.at), 0.0)
            is_clear = any(low <= station.at <= high for low, high in lengths)
            if is_clear and (moment or not station.haunch):
                yield _Point(station.equivalent, sign * moment, is_plain=False)

    def _in_plane(self, stage: LoadingStage, at_hinge: bool = False) -> Bracing:
        """Return the bracing of a member that is held all along, out of the plane."""
        setting = self.setting
        is_amplified = setting.is_second_order and setting.code.amplifies_moments and not at_hinge
        has_cm = stage.compression and not is_amplified
        cm = self._run_cm(stage.loading.diagrams) if has_cm else None
        if cm and setting.in_plane.sways and not setting.code.amplifies_moments:
            cm = max(cm, _CM_IN_SWAY)
        reverses = bool(stage.extremes.sagging and stage.extremes.hogging)
        return Bracing(self.length_x, cm=cm, reverses=reverses)

    @staticmethod
    def _demands(stage: LoadingStage, moment: float) -> list[Demand]:
        forces = [force for force in (-stage.compression, stage.extremes.tension) if force]
        return [Demand(moment=moment, axial=force) for force in forces or [0.0] if moment or force]

    def _by_formula(
        self, stage: LoadingStage, point: _Point, bracing: Bracing, at_hinge: bool = False
    ) -> Iterator[MemberReport]:
        for demand in self._demands(stage, point.moment):
            yield check_stability(self.setting.code, point.section, demand, bracing, at_hinge)

    def _by_analysis(
        self, stage: LoadingStage, point: _Point, analysed: AnalysedBay, bracing: Bracing
    ) -> Iterator[MemberReport]:
        code, peak = self.setting.code, stage.extremes.moment
        for demand in self._demands(stage, point.moment):
            yield check_analysed(code, point.section, demand, bracing, analysed, peak)

    def bay_reports(self, bay: Bay) -> Iterator[MemberReport]:
        """Yield the checks of one bay by the analysis. Beside a hinge, stable lengths govern."""
        beside, report = [], MemberReport()
        hinges = self.restraints.touching(bay) if self.spacing is None else []
        with report.unless_uncovered():
            beside = [check for hinge in hinges for check in self.restraints.beside(hinge, bay)]
        report.checks += filter(None, beside)
        yield report
        for stage in self.stages:
            analysed = AnalysedBay(self._lateral, bay, stage.loading)
            bracing = self._in_plane(stage)
            if self.setting.is_taken_as_braced:  # as a beam, but a post is still a post
                yield from self._by_analysis(stage, _Point(self._section, 0.0), analysed, bracing)
                continue
            for point in self._points(stage, bay) if hinges else ():
                beside_hinge = analysed._replace(at_hinge=True)
                yield from self._by_analysis(
                    stage, point, beside_hinge, self._in_plane(stage, True)
                )
            if not hinges or None in beside:
                for point in self._points(stage, bay, self.restraints.reach if hinges else 0.0):
                    yield from self._by_analysis(stage, point, analysed, bracing)

    def _sheeted_reports(self, side: float) -> Iterator[MemberReport]:
        """Yield the checks in the plane for a flange that is held all along."""
        whole = self._whole_member(side)
        at_hinge = bool(self.restraints.touching(whole))
        for stage in self.stages:
            for point in self._points(stage, whole):
                bracing = self._in_plane(stage, at_hinge)
                yield from self._by_formula(stage, point, bracing, at_hinge)

    def _windows(self, side: float, spacing: float) -> list[Bay]:
        """Return equal bays, if the spacing makes a whole number; otherwise, a bay anywhere."""
        line, whole = self.setting.line, self._whole_member(side)
        for low, high in ((0.0, line.length), (whole.start, whole.end)):
            count = round((high - low) / spacing)
            if count and abs(count * spacing / (high - low) - 1) < SAME_LENGTH:
                ends = list(pairwise(np.linspace(low, high, count + 1).tolist()))
                break
        else:
            size = min(spacing, line.length)
            count = math.ceil(_WINDOWS * line.length / spacing) if size == spacing else 1
            ends = [(at, at + size) for at in np.linspace(0, line.length - size, count).tolist()]
        return list(filter(self._overlaps, (Bay(line, side, *pair) for pair in ends)))

    def _is_uniform(self, bay: Bay) -> bool:
        """Return whether a bay has this member's plain section all along it."""
        structure = self.setting.structure
        for index, start, end in self._lateral.layout.pieces(bay):
            member = structure.members[index]
            first, last = (start, end) if member.is_prismatic else structure.plain_length(index)
            hair = STILL * end
            is_plain = first - hair <= start and end <= last + hair
            if not (is_plain and member.capacity.section is self._section):
                return False
        return True

    def _suits_cb(self, stage: LoadingStage) -> bool:
        """Return whether (F1-1) may serve. It is not for unequal flanges in reverse curvature."""
        walls = thin_walled(self._section)
        reverses = stage.extremes.sagging and stage.extremes.hogging
        return not (self.setting.code.has_own_cb and reverses and walls and walls.wagner)

    def _has_tip(self, bay: Bay) -> bool:
        line, is_tip = bay.line, self._lateral.lines.is_tip
        at_end = bay.end >= line.length * (1 - STILL)
        return (bay.start <= 0 and is_tip(line.nodes[0])) or (at_end and is_tip(line.nodes[-1]))

    def _spaced_reports(
        self, stage: LoadingStage, bay: Bay, spacing: float
    ) -> Iterator[MemberReport]:
        """Yield the checks by the code's formulas, with both flanges held at each hinge too."""
        setting = self.setting
        length_y = self.length_x if setting.member.tension_only else spacing
        bracing = self._in_plane(stage)._replace(length_y=length_y, unbraced_length=spacing)
        has_hinges = any(hinge.member == setting.number for hinge in self.restraints.hinges)
        for point in self._points(stage, bay) if has_hinges else ():
            if point.is_plain:
                in_plane = self._in_plane(stage, at_hinge=True)._replace(length_y=length_y)
                yield from self._by_formula(stage, point, in_plane, at_hinge=True)
        if has_hinges and not spacing:
            return
        window = AnalysedBay(self._lateral, bay, stage.loading, is_window=True)
        has_gradient = self._follows_moments(spacing) and not self._has_tip(bay)
        is_bent = stage.extremes.sagging or stage.extremes.hogging
        for point in self._points(stage, bay, spacing if has_hinges else 0.0):
            if point.is_plain and is_bent and not (point.moment or has_hinges):
                continue  # the other flange is held alike, and has more to carry
            if has_gradient and not (self._is_uniform(bay) and self._suits_cb(stage)):
                yield from self._by_analysis(stage, point, window, bracing)
            elif has_gradient:
                cb, cm = window.gradient_factors(setting.code)
                yield from self._by_formula(stage, point, bracing._replace(cb=cb, cm_lateral=cm))
            elif point.is_plain:
                yield from self._by_formula(stage, point, self._as_given(stage, bracing))
            else:
                yield from self._by_formula(stage, point, bracing)

    def _follows_moments(self, spacing: float) -> bool:
        """Return whether `cb: auto` applies."""
        setting = self.setting
        is_plain = self._lateral.frame.sections(setting.number) is not None
        shortest = SAME_LENGTH * setting.structure.length(setting.number)
        fits = shortest < spacing < setting.line.length * (1 + SAME_LENGTH)
        return setting.member.cb is None and is_plain and fits

    def _as_given(self, stage: LoadingStage, bracing: Bracing) -> Bracing:
        is_whole = bracing.unbraced_length >= self.setting.in_plane.length * _WHOLE
        cm = self._run_cm(stage.loading.diagrams) if is_whole and stage.compression else 1.0
        return bracing._replace(cb=self.setting.member.cb or 1.0, cm_lateral=cm)

    def _raised_reports(self, bay: Bay, spacing: float) -> Iterator[MemberReport]:
        """Yield the checks by the analysis of a window, for what its loads' heights take away."""
        for stage in self.stages:
            window = AnalysedBay(self._lateral, bay, stage.loading, is_window=True)
            bracing = self._in_plane(stage)._replace(length_y=spacing)
            for point in self._points(stage, bay, spacing):
                if point.moment and window.is_harmed_by_height():
                    yield from self._by_analysis(stage, point, window, bracing)

    def _located(self, bay: Bay, reports: Iterator[MemberReport]) -> Iterator[MemberReport]:
        """Yield the reports with each check's place, and a note of anything not covered."""
        with (gaps := MemberReport()).unless_uncovered():
            for report in reports:
                report.checks = [c._replace(stretch=self.span_of(bay)) for c in report.checks]
                yield report
        yield gaps

    def _formula_reports(self, side: float, spacing: float) -> Iterator[MemberReport]:
        whole = self._whole_member(side)
        if self._follows_moments(spacing):
            for bay in self._windows(side, spacing):
                for stage in self.stages:
                    yield from self._located(bay, self._spaced_reports(stage, bay, spacing))
        else:
            for stage in self.stages:
                yield from self._spaced_reports(stage, whole, spacing)
        if not spacing:
            return
        raised = self._lateral.raised
        if any(placed.member in raised for placed in self.setting.line.members):
            for bay in self._windows(side, max(spacing, SAME_LENGTH * whole.length)):
                yield from self._located(bay, self._raised_reports(bay, spacing))
        for hinge in self.restraints.touching(whole):
            with (report := MemberReport()).unless_uncovered():
                if hinge.member == self.setting.number:
                    report.checks += filter(None, [self.restraints.at_spacing(hinge, spacing)])
            yield report

    def analysed_bays(self) -> list[Bay]:
        """Return every bay, or under a spacing only those with a free end."""
        setting = self.setting
        if self.spacing is None:
            return self.bays()
        is_beam = setting.is_taken_as_braced and not setting.compression
        has_shape = self._lateral.frame.sections(setting.number)
        if is_beam or setting.member.tension_only or not has_shape:
            return []
        return list(filter(self._lateral.layout.hangs, self.bays()))

    def _system_report(self) -> MemberReport:
        """Bending and axial force together must not buckle it elastically."""
        with (report := MemberReport()).unless_uncovered():
            factor = min(
                self._lateral.system_factor(self.setting.number, BucklingForces.BOTH, stage.loading)
                for stage in self.stages
            )
            limit = Resistance(given("α_cr_op", factor), self.setting.code.stability_clause)
            name = "elastic buckling out of the plane"
            report.conditions.append(
                compare(Kind.OUT_OF_PLANE, name, given("λ_design", 1.0), limit)
            )
            if factor < _TOPPLES:
                report.warnings.append(_LOOSE)
        return report

    def reports(self) -> Iterator[MemberReport]:
        """Yield every check. Each says which part of the member it is of."""
        setting, spacing = self.setting, self.spacing
        restraints = self._lateral.frame.restraints[setting.number]
        for side in SIDES:
            if spacing is not None:
                yield from self._formula_reports(side, spacing)
            elif restraints.against(side * self._placed.sense).continuous:
                yield from self._sheeted_reports(side)
        bays = self.analysed_bays()
        for bay in bays:
            yield from self._located(bay, self.bay_reports(bay))
        is_loaded = any(stage.compression or stage.extremes.moment for stage in self.stages)
        if bays and is_loaded and not setting.is_taken_as_braced:
            yield self._system_report()
        for hinge in self.restraints.hinges:
            if hinge.member == setting.number and (check := self.restraints.at_hinge(hinge)):
                at = self._placed.on_member(hinge.at)
                yield MemberReport(conditions=[check._replace(stretch=(at, at))])

    def buckled_shape(self) -> BuckledShape | None:
        """Return the shape of the bay that fails by most, if it fails for want of restraint."""
        uses = {}
        for bay in self.bays() if self.spacing else self.analysed_bays():
            checks = (check for report in self.bay_reports(bay) for check in report.checks)
            uses[bay] = max((c.utilisation for c in checks if c.basis), default=0.0)
        if not uses or max(uses.values()) <= 1:
            return None
        worst = max(uses, key=uses.__getitem__)
        shapes = (
            self._lateral.buckled_shape(worst, self.setting.number, s.loading) for s in self.stages
        )
        return min(shapes, key=lambda shape: shape.factor)
